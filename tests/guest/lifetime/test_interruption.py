# SPDX-License-Identifier: GPL-2.0
"""Clients that get a signal, or close their socket, in the middle of a request."""

import signal
import sys

from harness import wire
from harness.blocked_clients import BlockedClients
from harness.cases.lifetime import LifetimeCase
from harness.codes import BACKLIGHT, VOLUME
from harness.fdio import try_read
from harness.waiting import TIMEOUT


class Signals(LifetimeCase):
    def setUp(self):
        super().setUp()
        self.addCleanup(signal.signal, signal.SIGUSR1, signal.signal(signal.SIGUSR1, lambda *_: 0))
        self.sim = self.simulate()
        self.bus = self.attach_with_monitor(self.sim, self.sim.path)

    def test_a_signal_ends_every_wait_and_cancels_its_request(self):
        with self.sim.paused():
            clients = self.block_clients(self.bus, self.bus.tty)
            names = clients.calls.keys() - {"device poll"}
            for name in names:
                clients.calls[name].interrupt()
            self.assertEqual(clients.results(names), dict.fromkeys(names, "EINTR"))

        others = ["netlink read", "netlink write", "device poll"]
        self.assertEqual(clients.results(others),
                         {name: BlockedClients.ANSWERS[name] for name in others})
        # The files still work, and the raw frames that were written still get their replies.
        for name in "sysfs read", "hwmon read", "device read", "tty read":
            self.assertEqual(try_read(clients.files[name]),
                             BlockedClients.ANSWERS[name], name)
        self.assertEqual([self.sim.get(1, f"{name}.sets") for name in ("volume", "backlight")],
                         [0, 0])

    def test_a_shared_read_survives_a_signal_to_its_first_reader(self):
        path = self.bus.monitor(1).path / "contrast"
        with self.sim.paused():
            first, second = self.blocked_reader(path), self.blocked_reader(path)
            first.interrupt()
            self.assertEqual(first.result(), "EINTR")
        self.assertEqual(second.result(), BlockedClients.ANSWERS["sysfs read"])
        self.assertEqual(self.sim.requests(), [BlockedClients.FRAME])

    def test_a_reader_of_a_sensor_blocks_no_other_file_of_the_chip(self):
        """Newer hwmon cores have a mutex for each chip, and a signal cannot end a wait for it."""
        chip = self.bus.monitor(1).hwmon()
        names = "temp2_input", "temp2_input", "temp1_input", "fan1_fault"
        with self.sim.paused():
            first, *others = (self.blocked_reader(chip.path / name) for name in names)
            self.assertEqual([chip.read("temp1_label"), chip.read("update_interval")],
                             ["Sensor 1", "0"])
            for name, reader in zip(names[1:], others):
                reader.interrupt()
                self.assertEqual(reader.result(), "EINTR", name)
        self.assertEqual(first.result(), BlockedClients.ANSWERS["hwmon read"])

    def test_closing_a_socket_cancels_its_requests(self):
        closing, other = self.netlink(), self.netlink()
        target = dict(bus=0, id=1, flags=["unchecked"])
        with self.sim.paused():
            for value in range(10):
                closing.send("param-set", opcode=VOLUME, value=value, **target)
                closing.send("param-get", bus=0, id=1, opcode=VOLUME)
            request = other.send("param-set", opcode=BACKLIGHT, value=80, **target)
            closing.close()
            # A new socket may get the same netlink port ID, but must not get the old replies.
            reopened = self.netlink()
        self.assertEqual(other.replies(request)[0]["value"], 80)
        self.assertEqual(self.bus.monitor(1).read("contrast"), "44")
        self.assertEqual(self.sim.requests(),
                         [wire.set(1, VOLUME, 0), wire.set(1, BACKLIGHT, 80),
                          wire.get(1, BACKLIGHT), BlockedClients.FRAME])
        self.assertEqual([reopened.receive(sequence, 0) for sequence in range(22)], [None] * 22)


class SyscallRestart(LifetimeCase):
    """A timer fires several times before each reply. The kernel or Python restarts the call."""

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
        bus = self.attach_with_monitor(sim, sim.path)
        monitor = bus.monitor(1)
        sim.fault("late", ms=250, count=0)
        program = self.start(sys.executable, "-SIc", self.PROGRAM, monitor.path / "save",
                             monitor.hwmon().path / "temp2_input", monitor.path / "contrast",
                             monitor.backlight().path / "actual_brightness")
        self.assertEqual(program.communicate(timeout=TIMEOUT)[0].split(), ["36500", "44", "3"] * 2)
        self.assertEqual(sim.get(1, "saves"), 2)
