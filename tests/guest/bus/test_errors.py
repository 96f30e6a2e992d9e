# SPDX-License-Identifier: GPL-2.0
"""Each cause of failure has its own error."""

import errno

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT
from harness.waiting import MEDIUM_MS, SHORT_MS

NOT_VALUES = {
    "backlight": [b"\n", "bright", "-1", "8 0", "80%", "1.5", "0x", "1e2", b"8\x000", "80\n90"],
    "input": ["hdmi9", "hdm", "hdmi dvi", "0"],
    "power_mode": ["standby", "suspend", "2", "0", "onn"],
    "color_temperature": ["2500", "6550", "39"],
    "mute": ["2"],
    "tile_columns": ["0"],
    "save": ["0", "2"],
}
# The X461UNV's maxima, plus one step; and numbers that wrap round to 80.
TOO_HIGH = {
    "backlight": [101, 2**16 + 80, 2**32 + 80, 2**64 + 80],
    "black_level": [64],
    "color_temperature": [10100],
    "input": ["hdmi2"],
    "aspect": ["dynamic"],
    "tile_position": [2],
}


class Errors(DriverCase):
    def assertFails(self, error, monitor, name="backlight"):
        with self.assertErrno(error):
            monitor.read(name)
        with self.assertErrno(error):
            monitor.write(name, 1)

    def test_a_wrong_value_sends_no_set(self):
        sim, bus = self.make_bus("1:X461UNV")
        for name, texts in NOT_VALUES.items():
            for text in texts:
                for directory, path in (bus.monitor(1), name), (bus, f"all/{name}"):
                    with self.subTest(path, text=text), self.assertErrno(errno.EINVAL):
                        directory.write(path, text)
        self.assertEqual(sim.requests(), [])

        for name, texts in TOO_HIGH.items():
            for text in texts:
                with self.subTest(name, text=text), self.assertErrno(errno.ERANGE):
                    bus.monitor(1).write(name, text)
        self.assertEqual(wire.of_type("C", sim.requests()), sim.requests())

        sim.set(1, "backlight.max", 101)
        bus.monitor(1).write("backlight", 101)
        self.assertEqual(sim.get(1, "backlight"), 101)

    def test_unsupported_and_switched_off_are_different_errors(self):
        sim, bus = self.make_bus("1:X461UNV")
        monitor = bus.monitor(1)
        self.assertFails(errno.EOPNOTSUPP, monitor, "screen_mute")
        with self.assertErrno(errno.EOPNOTSUPP):
            monitor.read("operating_hours")

        for power, standby in ("off", "answer"), ("standby", "answer"), ("suspend", "null"):
            with self.subTest(power, standby=standby):
                sim.set(1, "standby", standby)
                sim.set(1, "power", power)
                self.assertFails(errno.EHOSTDOWN, monitor)
                with self.assertErrno(errno.EHOSTDOWN):
                    monitor.hwmon().read("temp1_input")
                self.assertEqual(monitor.read("power_mode"), power)

        sim.set(1, "power", "on")
        self.assertFails(errno.EOPNOTSUPP, monitor, "screen_mute")
        self.assertEqual(monitor.read("backlight"), "70")

    def test_null_damage_and_silence_are_retried_and_then_reported(self):
        sim, bus = self.make_bus("1-3", retries=1)
        sim.set(1, "mode", "null")
        sim.fault("corrupt", id=2, count=0)
        sim.set(3, "mode", "silent")
        for monitor_id, error, timeout, counter, online in [
            (1, errno.EBUSY, 20000, dict(rx_nulls=3), "1"),
            (2, errno.EBADMSG, MEDIUM_MS, dict(rx_errors=2), "1"),
            (3, errno.ETIMEDOUT, SHORT_MS, dict(timeouts=2, retries=0), "0"),
        ]:
            with self.subTest(errno.errorcode[error]), bus.tuned(timeout_ms=timeout):
                with self.assertCounts(bus, **dict(retries=1) | counter), self.assertErrno(error):
                    bus.monitor(monitor_id).read("backlight")
                self.assertEqual(bus.monitor(monitor_id).read("online"), online)
        self.assertEqual(wire.of_type("C", sim.take_requests())[:4],
                         [wire.get(n, BACKLIGHT) for n in (1, 1, 2, 2)])
