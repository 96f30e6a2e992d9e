# SPDX-License-Identifier: GPL-2.0
"""necctl reports what the displays really did, names the likeliest cause, and loses no change."""

import signal
import time

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.runner import time_limit
from harness.waiting import MEDIUM_MS, TIMEOUT

CHANGES = ["set volume 7", "set volume +1", "set input hdmi", "set 00-12 9", "set groups A",
           "-m all set volume 7", "wall 1x1", "power off", "-m all power off", "asset Hall",
           "clock set 2031-01-01 10:00", "schedule 1 --on 07:30"]
OF_MODEL = {
    "P402": ["channel 7.1"],
    "V554": ["set event.3 off 14:00", "holiday add 12-25", "set weekend fri", "playlog start",
             "playlog erase", "set input_name Menu", "set summer_time on", "set fan_mode on",
             "set tile_layout.1 columns 2 rows 2 position 3", "set power_save_mode off"],
    "M751": ["set time_zone +05:30", "set time_server ntp.example.org",
             "set key_locks target remote mode custom input locked"],
}


class FalseSuccess(NecctlCase):
    @time_limit(400)
    def test_every_change_fails_if_the_display_ignores_it(self):
        for model, lines in OF_MODEL.items():
            self.sim, self.bus = self.make_bus(f"1:{model}")
            self.bus.set(timeout_ms=MEDIUM_MS // 4)
            self.sim.set(1, "playlog", 3)
            self.sim.fault("ignore", count=0)
            for line in (CHANGES if model != "M751" else []) + lines:
                with self.subTest(model, line=line):
                    self.assertIn("display 1", self.cli_stderr(1, line))
            self.cli("set volume 7 --no-verify")
            self.assertIn("'9' but kept '40'", self.cli_stderr(1, "set volume 9"))
            self.sim.clear_faults()
            for line in lines:
                self.cli(line)
            self.bus.detach()

    def test_an_event_is_not_overwritten_unless_its_copy_was_stored(self):
        self.sim, self.bus = self.make_bus("1:V554")
        self.cli("set event.1 off 14:00 date 2026-12-24")
        before = self.sim.get(1, "event1")
        self.sim.fault("ignore")
        self.cli_stderr(1, "schedule 1 --on 07:30")
        self.assertEqual(self.sim.get(1, "event1"), before)

    def test_a_display_that_is_off_fails_a_broadcast_and_the_others_are_saved(self):
        self.sim, self.bus = self.make_bus("1-3")
        self.sim.set(2, "power", "off")
        with self.short_timeout(MEDIUM_MS // 4):
            self.assertRegex(self.cli_stderr(4, "-m all set backlight 20 --save"),
                             r"\Anecctl: display 2 .*off or in standby.*\n\Z")
        self.assertEqual([self.each_display("backlight"), self.each_display("saves")],
                         [[20, 70, 20], [1, 0, 1]])

    def test_a_display_that_is_deaf_in_the_morning_no_longer_counts_as_off(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.bus.set(timeout_ms=MEDIUM_MS // 4)
        self.sim.set(2, "standby", "deaf")
        off = 'necmon_monitor_power{bus="0",id="2",mode="off"} 1'
        self.cli("-m all power off")
        self.assertIn(off, self.cli("metrics"))
        self.assertIn("display 2", self.cli_stderr(5, "-m all power on"))
        self.assertEqual(self.each_display("power"), ["on", "off"])
        metrics = self.cli("metrics")
        self.assertNotIn(off, metrics)
        self.assertIn('necmon_monitor_up{bus="0",id="2"} 0', metrics)


class FalseFailure(NecctlCase):
    def test_power_on_waits_out_a_delay(self):
        self.sim, self.bus = self.make_bus("1-2", settle_ms=1000)
        self.bus.set(timeout_ms=MEDIUM_MS)
        self.cli("-m all set power_on_delay 20")
        for line in "-m 1 power on", "-m all power on":
            self.cli("-m all power off")
            started = time.monotonic()
            self.cli(line)
            self.assertGreater(time.monotonic() - started, 20)
            self.assertEqual(self.cli("-m 1 power"), "on\n")

    def test_each_message_names_the_likeliest_cause(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.bus.set(timeout_ms=MEDIUM_MS // 4)
        self.sim.set(1, "has_clock", 0)
        for status, line, words in [(2, "set input hdmi3", "has no input hdmi3"),
                                    (3, "holiday add 12-25", "has no holidays"),
                                    (3, "clock", "has no clock")]:
            self.assertIn(words, self.cli_stderr(status, "-m 1 " + line))
        self.sim.set(2, "mains", "off")
        message = self.cli_stderr(5, "-m 2 get volume")
        self.assertIn("mains", message)
        self.assertNotIn("cable", message)
        self.sim.set(1, "mode", "sharp")
        self.assertRegex(self.cli_stderr(5, "-m 1 get volume"), "Command Format.*bit rate")


class Turns(NecctlCase):
    def at_once(self, *lines):
        with self.sim.paused():
            jobs = [self.start("necctl", *line.split()) for line in lines]
            time.sleep(2)
        self.assertEqual([job.wait(TIMEOUT) for job in jobs], [0] * len(lines))

    def test_jobs_that_read_and_then_write_all_take_effect(self):
        self.sim, self.bus = self.make_bus("1:V554")
        before = self.sim.get(1, "volume")
        self.at_once(*["set volume +1"] * 5, "holiday add 12-25", "holiday add 01-01",
                     "schedule 1 --on 08:00", "schedule 1 --off 23:00")
        self.assertEqual(self.sim.get(1, "volume"), before + 5)
        self.assertEqual(sorted(row["value"] for row in self.cli_json("holiday")[0]["holidays"]),
                         ["01-01", "12-25"])
        self.assertIn("on 08:00 off 23:00", self.cli("schedule 1"))

    def test_a_job_that_is_killed_gives_the_display_back(self):
        self.sim, self.bus = self.make_bus(1)
        self.sim.fault("late", ms=MEDIUM_MS)
        job = self.start("necctl", "set", "volume", "+1")
        self.sim.wait_for_request(wire.get(1, 0x0062))
        job.send_signal(signal.SIGKILL)
        self.cli("set volume +2")
        self.assertEqual(self.sim.get(1, "volume"), 42)


class LostData(NecctlCase):
    def test_a_dump_has_each_numbered_setting_and_no_passing_state(self):
        self.sim, self.bus = self.make_bus(1, "2:M751")
        self.sim.set(1, "fan_mode2", 2)
        self.sim.set(2, "has_weekend", 1)
        self.sim.set("all", "screen_mute", 1)
        for value, shown in (1, "off"), (2, "low"), (3, "medium"), (4, "high"):
            self.sim.set(2, "local_dimming", value)
            self.assertEqual(self.cli("-m 2 get local_dimming"), f"{shown}\n")
        profile = self.cli("dump")
        self.assertRegex(profile, "fan_mode.1 = auto\nfan_mode.2 = on\nfan_mode.3 = auto\n")
        self.assertIn("\nweekend = ", profile)
        self.assertNotIn("screen_mute", profile)
        self.sim.set(1, "fan_mode2", 1)
        self.sim.set(2, "local_dimming", 1)
        self.cli("restore -", input=profile)
        self.assertEqual([self.sim.get(1, "fan_mode2"), self.sim.get(2, "local_dimming")], [2, 4])

    def test_a_switch_in_an_unknown_position_is_not_taken_for_off(self):
        self.sim, self.bus = self.make_bus(1)
        self.sim.set(1, "power_led.max", 7)
        self.sim.set(1, "power_led", 7)
        self.assertEqual(self.cli("get power_led"), "7\n")
        profile = self.cli("dump --quick")
        self.sim.set(1, "power_led", 1)
        self.cli("restore -", input=profile)
        self.assertEqual(self.sim.get(1, "power_led"), 7)

    def test_a_swapped_display_is_asked_afresh(self):
        self.sim, self.bus = self.make_bus("1:V554")
        for number, line in enumerate(["info", "dump --quick", "playlog --json"]):
            self.sim.add(1, "M751")
            self.sim.set(1, "serial", f"SPARE{number}")
            self.assertIn(f"SPARE{number}", self.cli(line))
