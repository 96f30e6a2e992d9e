# SPDX-License-Identifier: GPL-2.0
"""necctl on the computer that a display holds: attach --watchdog, doctor, profiles, the clock."""

import ctypes
import os
import re
import struct
import time
from datetime import datetime, timezone

from harness import kernel, sysfs, wire
from harness.cases.necctl import NecctlCase
from harness.cases.watchdog import WatchdogCase
from harness.waiting import SHORT_MS
from harness.watchdog import ARMED, GRACE, OFF, ON, PERIOD, is_armed


class Watchdog(NecctlCase, WatchdogCase):
    def test_attach_returns_once_the_device_is_there(self):
        self.sim = self.simulate("1-2:V554")
        self.assertIn("display 2 is the watchdog /dev/watchdog0",
                      self.cli("attach --scan 1-2 --watchdog 2", self.sim.path))
        self.open("/dev/watchdog0", os.O_WRONLY)
        self.assertTrue(is_armed(self.sim, 2))
        self.detach()
        self.assertFalse(is_armed(self.sim, 2))

    def arm_on_lan(self):
        """Returns the holder."""
        self.sim, self.bus = self.simulate("1:V554", port="tcp"), sysfs.Bus(0)
        holder = self.start_holder("tcp://" + self.sim.path)
        self.opt_in()
        self.dog.open()
        return holder

    def test_detach_disarms_it_over_the_lan_or_else_leaves_the_bus(self):
        self.arm_on_lan()
        self.sim.set(1, "mode", "silent")
        with self.short_timeout():
            self.assertIn("cannot disarm", self.cli_stderr(5, "detach"))
        self.sim.set(1, "mode", "normal")
        with kernel.Log() as log:
            self.detach()
            self.assertNotIn("no reply confirms", "".join(log.read()))
        self.assertFalse(is_armed(self.sim, 1))

    def test_a_lan_holder_that_is_ended_disarms_it_even_with_nowayout(self):
        for nowayout in 0, 1:
            self.load(**self.parameters, nowayout=nowayout)
            holder = self.arm_on_lan()
            holder.terminate()
            self.assertEqual(holder.wait(), 0)
            self.assertFalse(is_armed(self.sim, 1))

    def test_a_holder_that_cannot_disarm_it_fails(self):
        holder = self.arm_on_lan()
        self.sim.set(1, "mode", "silent")
        self.bus.write("timeout_ms", SHORT_MS)
        holder.terminate()
        self.assertEqual(holder.wait(), 5)
        self.assertIn("cannot disarm", holder.stderr.read())

    def test_attach_and_doctor_name_a_model_that_lacks_it(self):
        self.sim = self.simulate()
        self.assertIn("display 1 is no watchdog so far: unsupported",
                      self.cli_stderr(0, "attach --ids 1 --watchdog 1", self.sim.path))
        self.assertIn("problem: necmon0-1 (P402) is to be the watchdog, but has none",
                      self.doctor())
        self.detach()

    def test_attach_refuses_a_bad_id(self):
        self.sim = self.simulate()
        for options, message in [("--watchdog 101", "no monitor ID"), ("--watchdog x", "no number"),
                                 ("--ids 2 --watchdog 1", "not among --ids")]:
            self.assertIn(message, self.cli_stderr(2, f"attach {options}", self.sim.path))
        self.assertEqual(sysfs.devices(), [])

    def test_doctor_gives_commands_that_mend_each_setting(self):
        self.arm()
        for name, value in dict(cm_may_control=OFF, cm_shutdown_signal=OFF, cm_off_delay=0,
                                cm_watchdog_grace=3, cm_watchdog_period=2,
                                cm_fan_mode=OFF).items():
            self.sim.set(1, name, value)
        findings = re.findall(r"^(?:warning|problem): necmon0-1 .*", self.doctor(), re.M)
        self.assertEqual(wire.of_type("E", self.sim.requests()), [])
        self.assertEqual(len(findings), 6, findings)
        for finding in findings:
            self.execute(*finding.split("run '")[1].rstrip("'").split())
        report = self.doctor(status=0)
        self.assertNotIn("warning: necmon", report)
        for text in "monitor control on", "gives the shutdown signal", "a period of 60 s":
            self.assertIn(text, report)

    def test_doctor_is_silent_about_a_fan_that_the_model_lacks(self):
        self.sim, self.bus = self.make_bus("1:M551")
        self.opt_in()
        self.assertNotIn("fan", self.doctor(status=0))

    def test_doctor_tells_whether_it_is_fed(self):
        self.start_bus()
        self.sim.set(1, GRACE, 30)
        self.assertNotIn("watchdog", self.doctor(status=0))
        self.opt_in()
        self.assertIn("not armed because no program feeds it", self.doctor(status=0))
        self.dog.open()
        self.sim.set(1, ARMED, OFF)
        self.assertIn("switched off behind it", self.doctor())

    def test_profiles_leave_its_state_alone(self):
        self.arm()
        profile = self.cli("-m 1 dump")
        self.assertIn("cm_watchdog_grace", profile)
        self.assertNotRegex(profile, r"cm_watchdog(_period)? ")
        done = self.necctl("restore", "-", input="[monitor 1]\ncm_watchdog = 0\n"
                           "cm_watchdog_period = 10\ncm_watchdog_grace = 200\n")
        self.assertIn("cm_watchdog_period is left out", done.stderr)
        self.assertEqual([self.sim.get(1, name) for name in (ARMED, PERIOD, GRACE)], [ON, 6, 20])
        self.assertIn("will not know", self.cli_stderr(0, "-m 1 set cm_watchdog_period 90"))


def tell_kernel(status, max_error_us):
    """As an NTP client does: adjtimex() with ADJ_STATUS and ADJ_MAXERROR."""
    timex = struct.pack("i4xqqqqi", 0x14, 0, 0, max_error_us, 0, status).ljust(208, b"\0")
    assert ctypes.CDLL(None).adjtimex(ctypes.create_string_buffer(timex)) >= 0


STA_UNSYNC, UNKNOWN_US = 0x40, 16000000


class ClockToSystem(NecctlCase, WatchdogCase):
    def setUp(self):
        super().setUp()
        self.restore_clock_afterwards()
        self.addCleanup(tell_kernel, STA_UNSYNC, UNKNOWN_US)
        self.sim, self.bus = self.make_bus(1, "2:V554")
        self.sim.set(1, "clock", "2031-01-15 09:30")
        self.sim.set(2, "clock", "2032-01-15 09:30")

    def to_system(self, options="", zone="UTC0"):
        """Returns the system's time afterwards, in UTC and to the ten minutes."""
        self.cli(f"{options} clock to-system", env=os.environ | dict(TZ=zone))
        return datetime.now(timezone.utc).strftime("%Y-%m-%d %H:%M")[:-1] + "0"

    def test_it_takes_the_display_that_holds_it_or_else_the_first(self):
        self.assertEqual(self.to_system(), "2031-01-15 09:30")
        self.assertCommands(1, "C211")
        self.bus.write("watchdog_id", 2)
        self.assertEqual(self.to_system(), "2032-01-15 09:30")
        self.assertEqual(self.cli_json("-m 1 clock to-system")[0]["system_clock_set"], True)
        self.assertIn("one display", self.cli_stderr(2, "-m all clock to-system"))

    def test_the_display_keeps_local_time(self):
        zone = "CET-1CEST,M3.5.0,M10.5.0/3"
        for shown, summer, utc in [("2031-07-01 12:00", 1, "2031-07-01 10:00"),
                                   ("2031-07-02 12:00", 0, "2031-07-02 10:00"),
                                   ("2031-03-30 02:30", 0, "2031-03-30 01:30"),
                                   ("2031-10-26 02:30", 1, "2031-10-26 00:30"),
                                   ("2031-10-26 02:30", 0, "2031-10-26 01:30")]:
            self.sim.set(1, "clock", shown)
            self.sim.set(1, "dst", summer)
            self.assertEqual(self.to_system(zone=zone), utc, shown)

    def test_a_clock_that_was_never_set_is_refused(self):
        for shown in "2000-01-01 00:07", "2019-01-03 17:00":
            self.sim.set(1, "clock", shown)
            self.assertIn("never set", self.cli_stderr(1, "clock to-system"))
        self.assertGreater(time.gmtime().tm_year, 2019)

    def test_a_synchronized_clock_is_left_alone(self):
        for status, max_error_us in (0, 1000), (STA_UNSYNC, 1000):
            tell_kernel(status, max_error_us)
            self.assertIn("left alone", self.cli("clock to-system"))
            self.assertSent()

    def test_it_needs_the_privilege(self):
        self.assertIn("use sudo", self.cli_stderr(6, "clock to-system", groups=["video"]))
