# SPDX-License-Identifier: GPL-2.0
"""Each change is told once: as a uevent, to poll() on its file, and to the netlink group."""

import errno
import os
import select
import time

from harness import wire
from harness.cases.driver import (POWER_STATUS, SILENCE_MS, DriverCase, ask, poll, tuned,
                                  wait_for_request)
from harness.waiting import PATIENCE, wait_until

FILES = dict(power="power_mode", input="input", diagnosis="diagnosis", online="online",
             identity="serial")
POLL_MS = 10


def variables(event):
    return {name.removeprefix("NECMON_"): value for name, value in event.items()
            if name.startswith("NECMON_")}


class Arrivals(DriverCase):
    def test_add_and_remove(self):
        events, netlink, sim = self.uevents(), self.netlink(events=True), self.simulate("5:V423")
        bus = self.attach(sim.path, scan=5)
        self.assertEqual(events.wait(ACTION="add", NAME="necmon0")["DEVTYPE"], "bus")
        added = events.wait(ACTION="add", NAME="necmon0-5")
        self.assertLessEqual({"model", "power_mode", "backlight", "save"},
                             set(os.listdir(f"/sys{added['DEVPATH']}")))
        self.assertEqual(added["DEVTYPE"], "monitor")
        self.assertEqual(variables(added),
                         dict(ID="5", MODEL="V423", SERIAL="3Z00005NA", ONLINE="1", POWER="on"))
        self.assertIn("NECMON_MODEL=V423", bus.display(5).read("uevent").splitlines())

        bus.detach()
        self.assertEqual([(event["ACTION"], event["NAME"]) for event in events.take()],
                         [("remove", "necmon0-5"), ("remove", "necmon0")])
        told = iter(lambda: netlink.event(0), None)
        self.assertEqual([(name, about["bus"], about.get("model")) for name, about in told],
                         [("bus-add-ntf", 0, None), ("monitor-add-ntf", 0, "V423"),
                          ("monitor-del-ntf", 0, "V423"), ("bus-del-ntf", 0, None)])

    def test_polling_finds_a_display_that_gets_mains_later(self):
        events, sim = self.uevents(), self.simulate(2)
        sim.set(2, "mains", "off")
        bus = self.attach(sim.path, scan=2, timeout_ms=SILENCE_MS, poll_ms=POLL_MS)
        wait_for_request(sim, wire.command(2, POWER_STATUS), 2)
        self.assertEqual(bus.ids(), [])
        bus.write("timeout_ms", 20000)
        sim.set(2, "mains", "on")
        self.assertEqual(events.wait(ACTION="add", NAME="necmon0-2")["NECMON_MODEL"], "P402")


class Changes(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.chain(1, cache_ms=3600000)
        self.display = self.bus.display(1)
        self.files = {event: self.open(self.display.path / name, os.O_RDONLY)
                      for event, name in FILES.items()}
        for fd in self.files.values():
            os.read(fd, 100)
        self.events, self.group = self.uevents(), self.netlink(events=True)

    def assertTold(self, event, **expected):
        """Returns the netlink notification."""
        told = variables(self.events.wait(ACTION="change", NECMON_EVENT=event))
        self.assertEqual(told, told | dict(ID="1", **expected))
        self.assertEqual({"MODEL", "SERIAL", "ONLINE"} - set(told), set())

        fd = self.files[event]
        self.assertTrue(poll(fd, select.POLLPRI, PATIENCE) & select.POLLPRI)
        self.assertEqual(os.pread(fd, 100, 0).decode().strip(), list(expected.values())[0])
        name, notification = self.group.event()
        self.assertEqual((name, notification["id"], notification["event"]),
                         ("monitor-change-ntf", 1, event))
        return notification

    def assertNoMore(self):
        """Two whole rounds of polling bring no news."""
        with tuned(self.bus, poll_ms=POLL_MS):
            self.sim.clear_log()
            wait_for_request(self.sim, wire.command(1, POWER_STATUS), 3)
        self.assertEqual(self.events.take(), [])
        self.assertIsNone(self.group.event(0))
        self.assertEqual([event for event, fd in self.files.items() if poll(fd, select.POLLPRI)],
                         [])

    def test_by_remote_control(self):
        self.bus.write("poll_ms", POLL_MS)
        self.sim.set(1, "input", 0x11)
        self.assertEqual(self.assertTold("input", INPUT="hdmi", POWER="on")["input"], 0x11)
        for codes, text in (b"\x80\xb0", "fan1 no_signal"), (b"\0", "ok"):
            self.sim.set(1, "diagnosis", codes)
            self.assertEqual(self.assertTold("diagnosis", DIAGNOSIS=text)["diagnosis"], text)

        self.assertEqual(self.display.read("backlight"), "70")
        self.sim.set(1, "power", "off")
        self.assertEqual(self.assertTold("power", POWER="off")["power"], 4)
        with self.assertErrno(errno.EHOSTDOWN):
            self.display.read("backlight")
        self.assertNoMore()
        self.sim.set(1, "backlight", 33)
        self.sim.set(1, "power", "on")
        self.assertEqual(self.assertTold("power", POWER="on")["power"], 1)
        self.assertEqual(self.display.read("backlight"), "33")
        self.assertNoMore()

    def test_by_us_with_polling_off(self):
        self.display.write("input", "vga")
        self.assertTold("input", INPUT="vga")
        self.display.set(input="vga", backlight=5, power_mode="on")
        # The P402 has no such socket, and acknowledges it all the same.
        self.display.write("input", "displayport2")
        self.display.write("power_mode", "off")
        self.assertTold("power", POWER="off")
        ask(self.open(self.bus.device), wire.command(1, "C203D6 0001"))
        self.assertTold("power", POWER="on")
        with tuned(self.bus, timeout_ms=100):
            self.bus.write("all/input", "hdmi")
        self.assertTold("input", INPUT="hdmi")
        self.assertNoMore()

    def test_a_display_goes_away_and_another_takes_its_place(self):
        self.take_offline(self.sim, self.bus, 1)
        self.assertEqual(self.assertTold("online", ONLINE="0")["online"], 0)
        self.sim.add(1, "V422")
        self.sim.set(1, "serial", "SPARE")
        self.bus.write("poll_ms", POLL_MS)
        self.assertTold("online", ONLINE="1")
        self.assertTold("identity", SERIAL="SPARE", MODEL="V422")
        wait_until(lambda: len(list(self.display.path.glob("hwmon*/**/temp*_input"))) == 2,
                   "the sensors of the new display")
        self.assertNoMore()

    def test_polling_can_be_slowed_and_turned_off(self):
        self.sim.clear_log()
        started = time.monotonic()
        self.bus.write("poll_ms", 150)
        wait_for_request(self.sim, wire.command(1, POWER_STATUS), 3)
        self.assertGreater(time.monotonic() - started, 0.29)

        self.bus.write("poll_ms", 0)
        self.display.read("timing")
        self.sim.clear_log()
        self.sim.set(1, "power", "off")
        self.assertIsNone(self.group.event(0.4))
        self.assertEqual(self.sim.requests(), [])
