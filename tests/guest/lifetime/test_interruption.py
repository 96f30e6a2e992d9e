# SPDX-License-Identifier: GPL-2.0
"""The bus stays, but its users are interrupted in the middle of their requests, or leave."""

import errno
import os
import signal
import sys

from guest.lifetime.test_removal import Lifetime
from harness import kernel, sleepers, sysfs, wire
from harness.sleepers import Sleeper, Users, frozen
from harness.waiting import PATIENCE

POWER = sysfs.Directory("/sys/power")
BACKLIGHT, VOLUME = 0x10, 0x62


class Signals(Lifetime):
    def setUp(self):
        super().setUp()
        self.addCleanup(signal.signal, signal.SIGUSR1, signal.signal(signal.SIGUSR1, lambda *_: 0))
        self.sim = self.simulate()
        self.bus = self.bus_on(self.sim, self.sim.path)

    def test_every_wait_ends_and_takes_its_request_back(self):
        with frozen(self.sim):
            users = Users(self, self.bus, self.bus.tty)
            users.add_writer("broadcast", self.bus.path / "all/volume", b"7")
            users.add_writer("add", self.bus.path / "add", b"9")
            names = users.sleepers.keys() - {"device poll"}
            for name in names:
                users.sleepers[name].interrupt()
            self.assertEqual(users.results(names), dict.fromkeys(names, "EINTR"))

        others = ["netlink read", "netlink write", "device poll"]
        self.assertEqual(users.results(others), {name: Users.ANSWERS[name] for name in others})
        # The files are as good as before, and a raw frame is answered all the same.
        for name in "sysfs read", "hwmon read", "device read", "tty read":
            self.assertEqual(sleepers.read(users.files[name]), Users.ANSWERS[name], name)
        self.assertEqual([self.sim.get(1, f"{name}.sets") for name in ("volume", "backlight")],
                         [0, 0])

    def test_those_who_shared_a_frame_get_its_answer(self):
        path = self.bus.display(1).path / "contrast"
        with frozen(self.sim):
            first, second = (Sleeper(name, sleepers.read, self.open(path, os.O_RDONLY))
                             for name in ("first", "second"))
            first.interrupt()
            self.assertEqual(first.result(), "EINTR")
        self.assertEqual(second.result(), Users.ANSWERS["sysfs read"])
        self.assertEqual(self.sim.requests(), [Users.FRAME])

    def test_a_reader_of_a_sensor_holds_up_no_other_file_of_the_chip(self):
        """Newer hwmon cores have a mutex for each chip, and no signal ends a wait for that."""
        chip = self.bus.display(1).hwmon()
        names = "temp2_input", "temp2_input", "temp1_input", "fan1_fault"
        with frozen(self.sim):
            first, *others = (Sleeper(name, sleepers.read, self.open(chip.path / name, os.O_RDONLY))
                              for name in names)
            self.assertEqual([chip.read("temp1_label"), chip.read("update_interval")],
                             ["Sensor 1", "0"])
            for reader in others:
                reader.interrupt()
                self.assertEqual(reader.result(), "EINTR", reader.name)
        self.assertEqual(first.result(), Users.ANSWERS["hwmon read"])

    def test_a_closed_socket_takes_its_requests_back(self):
        leaves, stays = self.netlink(), self.netlink()
        target = dict(bus=0, id=1, flags=["unchecked"])
        with frozen(self.sim):
            for value in range(10):
                leaves.send("param-set", opcode=VOLUME, value=value, **target)
                leaves.send("param-get", bus=0, id=1, opcode=VOLUME)
            request = stays.send("param-set", opcode=BACKLIGHT, value=80, **target)
            leaves.close()
            # It may well get the same port ID.
            heir = self.netlink()
        self.assertEqual(stays.replies(request)[0]["value"], 80)
        self.assertEqual(self.bus.display(1).read("contrast"), "44")
        self.assertEqual(self.sim.requests(),
                         [wire.set(1, VOLUME, 0), wire.set(1, BACKLIGHT, 80), Users.FRAME])
        self.assertEqual([heir.receive(sequence, 0) for sequence in range(22)], [None] * 22)


class Timers(Lifetime):
    """The reply takes several ticks. The kernel restarts the call, or else Python does."""

    PROGRAM = """import os, signal, sys
signal.signal(signal.SIGALRM, lambda *_: None)
signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)
for interrupts in False, True:
    signal.siginterrupt(signal.SIGALRM, interrupts)
    os.write(os.open(sys.argv[1], os.O_WRONLY), b"1")
    for path in sys.argv[2:]:
        print(int(os.read(os.open(path, os.O_RDONLY), 99)))
signal.setitimer(signal.ITIMER_REAL, 0)"""

    def test_a_timer_neither_repeats_a_write_nor_starves_a_read(self):
        sim = self.simulate()
        bus = self.bus_on(sim, sim.path)
        display = bus.display(1)
        sim.fault("late", ms=250, count=0)
        program = self.start(sys.executable, "-SIc", self.PROGRAM, display.path / "save",
                             display.hwmon().path / "temp2_input", display.path / "contrast",
                             Users.backlight(bus).path / "actual_brightness")
        self.assertEqual(program.communicate(timeout=PATIENCE)[0].split(), ["36500", "44", "3"] * 2)
        self.assertEqual(sim.get(1, "saves"), 2)


class Suspend(Lifetime):
    """Tasks are frozen; the USB adapter and the bus are suspended, and then resumed."""

    def setUp(self):
        super().setUp()
        for name in "pm_async", "sync_on_suspend":
            self.addCleanup(POWER.write, name, POWER.read(name))
            POWER.write(name, 0)
        adapter = self.adapter()
        # The USB controller has to be older than insomnia, and the adapter younger.
        adapter.plug()
        adapter.pull()
        kernel.load("insomnia")
        self.addCleanup(kernel.unload, "insomnia")
        self.sim = self.simulate(port=adapter.far)
        self.bus = self.bus_on(self.sim, adapter.plug())

    def suspend(self):
        with self.assertErrno(errno.ECANCELED):
            POWER.write("state", "freeze")

    def test_requests_are_answered_afterwards_and_nothing_is_remembered(self):
        with frozen(self.sim):
            users = Users(self, self.bus, self.bus.tty)
            self.suspend()
        self.assertEqual(users.results(), Users.ANSWERS)
        self.assertEqual({name: self.sim.get(1, name) for name in Users.WRITTEN}, Users.WRITTEN)

        display = self.bus.display(1)
        self.bus.set(cache_ms=600000)
        self.assertEqual(display.number("contrast"), 44)
        self.sim.set(1, "contrast", 55)
        self.assertEqual(display.number("contrast"), 44)
        self.suspend()
        self.assertEqual(display.number("contrast"), 55)
