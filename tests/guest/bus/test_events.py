# SPDX-License-Identifier: GPL-2.0
"""Each change is reported once: as a uevent, to poll() on its file, and by netlink."""

import errno
import os
import select
import time

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import POWER_STATUS
from harness.fdio import ask, poll
from harness.waiting import SHORT_MS, TIMEOUT, wait_until

FILES = dict(power="power_mode", input="input", diagnosis="diagnosis", online="online",
             identity="serial")
POLL_MS = 10


def variables(event):
    return {name.removeprefix("NECMON_"): value for name, value in event.items()
            if name.startswith("NECMON_")}


class Hotplug(DriverCase):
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
        self.assertIn("NECMON_MODEL=V423", bus.monitor(5).read("uevent").splitlines())

        bus.detach()
        self.assertEqual([(event["ACTION"], event["NAME"]) for event in events.take()],
                         [("remove", "necmon0-5"), ("remove", "necmon0")])
        received = iter(lambda: netlink.event(0), None)
        self.assertEqual([(name, attributes["bus"], attributes.get("model")) for name,
                          attributes in received],
                         [("bus-add-ntf", 0, None), ("monitor-add-ntf", 0, "V423"),
                          ("monitor-del-ntf", 0, "V423"), ("bus-del-ntf", 0, None)])

    def test_polling_finds_a_display_that_gets_mains_later(self):
        events, sim = self.uevents(), self.simulate(2)
        sim.set(2, "mains", "off")
        bus = self.attach(sim.path, scan=2, timeout_ms=SHORT_MS, poll_ms=POLL_MS)
        sim.wait_for_request(wire.command(2, POWER_STATUS), 2)
        self.assertEqual(bus.ids(), [])
        bus.write("timeout_ms", 20000)
        sim.set(2, "mains", "on")
        self.assertEqual(events.wait(ACTION="add", NAME="necmon0-2")["NECMON_MODEL"], "P402")


class Changes(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1, cache_ms=3600000)
        self.monitor = self.bus.monitor(1)
        self.files = {event: self.open(self.monitor.path / name, os.O_RDONLY)
                      for event, name in FILES.items()}
        for fd in self.files.values():
            os.read(fd, 100)
        self.events, self.group = self.uevents(), self.netlink(events=True)

    def assertEvent(self, event, **expected):
        """Check the uevent, the sysfs file and the netlink notification, and return the last."""
        received = variables(self.events.wait(ACTION="change", NECMON_EVENT=event))
        self.assertEqual(received, received | dict(ID="1", **expected))
        self.assertEqual({"MODEL", "SERIAL", "ONLINE"} - set(received), set())

        fd = self.files[event]
        self.assertTrue(poll(fd, select.POLLPRI, TIMEOUT) & select.POLLPRI)
        self.assertEqual(os.pread(fd, 100, 0).decode().strip(), list(expected.values())[0])
        name, notification = self.group.event()
        self.assertEqual((name, notification["id"], notification["event"]),
                         ("monitor-change-ntf", 1, event))
        return notification

    def assertNoMoreEvents(self):
        """Two whole rounds of polling cause no event."""
        with self.bus.tuned(poll_ms=POLL_MS):
            self.sim.clear_log()
            self.sim.wait_for_request(wire.command(1, POWER_STATUS), 3)
        self.assertEqual(self.events.take(), [])
        self.assertIsNone(self.group.event(0))
        self.assertEqual([event for event, fd in self.files.items() if poll(fd, select.POLLPRI)],
                         [])

    def test_polling_reports_changes_by_remote_control(self):
        self.bus.write("poll_ms", POLL_MS)
        self.sim.set(1, "input", 0x11)
        self.assertEqual(self.assertEvent("input", INPUT="hdmi", POWER="on")["input"], 0x11)
        for codes, text in (b"\x80\xb0", "fan1 no_signal"), (b"\0", "ok"):
            self.sim.set(1, "diagnosis", codes)
            self.assertEqual(self.assertEvent("diagnosis", DIAGNOSIS=text)["diagnosis"], text)

        self.assertEqual(self.monitor.read("backlight"), "70")
        self.sim.set(1, "power", "off")
        self.assertEqual(self.assertEvent("power", POWER="off")["power"], 4)
        with self.assertErrno(errno.EHOSTDOWN):
            self.monitor.read("backlight")
        self.assertNoMoreEvents()
        self.sim.set(1, "backlight", 33)
        self.sim.set(1, "power", "on")
        self.assertEqual(self.assertEvent("power", POWER="on")["power"], 1)
        self.assertEqual(self.monitor.read("backlight"), "33")
        self.assertNoMoreEvents()

    def test_own_writes_are_reported_without_polling(self):
        self.monitor.write("input", "vga")
        self.assertEvent("input", INPUT="vga")
        self.monitor.set(input="vga", backlight=5, power_mode="on")
        # The P402 lacks this input but acknowledges the write, which must cause no event.
        with self.assertErrno(errno.EIO):
            self.monitor.write("input", "displayport2")
        self.monitor.write("power_mode", "off")
        self.assertEvent("power", POWER="off")
        ask(self.open(self.bus.device), wire.command(1, "C203D6 0001"))
        self.assertEvent("power", POWER="on")
        with self.bus.tuned(timeout_ms=100):
            self.bus.write("all/input", "hdmi")
        self.assertEvent("input", INPUT="hdmi")
        self.assertNoMoreEvents()

    def test_a_replaced_display_is_reported(self):
        self.take_offline(self.sim, self.bus, 1)
        self.assertEqual(self.assertEvent("online", ONLINE="0")["online"], 0)
        self.sim.add(1, "V422")
        self.sim.set(1, "serial", "SPARE")
        self.bus.write("poll_ms", POLL_MS)
        self.assertEvent("online", ONLINE="1")
        self.assertEvent("identity", SERIAL="SPARE", MODEL="V422")
        wait_until(lambda: len(list(self.monitor.path.glob("hwmon*/**/temp*_input"))) == 2,
                   "the sensors of the new display")
        self.assertNoMoreEvents()

    def test_polling_can_be_slowed_and_turned_off(self):
        self.sim.clear_log()
        started = time.monotonic()
        self.bus.write("poll_ms", 150)
        self.sim.wait_for_request(wire.command(1, POWER_STATUS), 3)
        self.assertGreater(time.monotonic() - started, 0.29)

        self.bus.write("poll_ms", 0)
        self.monitor.read("timing")
        self.sim.clear_log()
        self.sim.set(1, "power", "off")
        self.assertIsNone(self.group.event(0.4))
        self.assertEqual(self.sim.requests(), [])
