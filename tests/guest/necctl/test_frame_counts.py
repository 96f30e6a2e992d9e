# SPDX-License-Identifier: GPL-2.0
"""necctl sends the frames that a job needs, and saving the others loses nothing."""

import re

from harness import jobs, wire
from harness.cases.necctl import NecctlCase
from harness.codes import POWER_STATUS, SELECT_SENSOR
from harness.runner import time_limit
from harness.waiting import MEDIUM_MS, TIMEOUT


class FrameCounts(NecctlCase):
    def test_each_job_on_nine_displays(self):
        self.sim, self.bus = self.make_bus("1-9")
        more = [("-m 1-9 set power_led off", 2), ("-m 1-9 set volume +1", 3),
                ("-m 1-9 set volume 5 --save", 3), ("-m 1-9 set volume 6 --no-verify", 1),
                ("-m all wall off", 2),
                ("-m all get backlight model", 1), ("-m all schedule", 7),
                ("-m all schedule 1 --on 7:30", 3), ("-m all asset Hall", 3), ("-m all asset", 1),
                ("-m all channel", 1), ("-m all power", 1), ("doctor", 6), ("list", 0),
                ("metrics", 0)]
        for job in jobs.jobs(9) + [jobs.Job(line, line, 9 * each) for line, each in more]:
            with self.subTest(job.name), self.short_timeout(2 * MEDIUM_MS):
                self.cli(job.line, input=job.input)
                self.assertEqual(len(self.sim.requests()), job.needed)

    def test_attach_and_scan_ask_each_thing_once(self):
        self.sim = self.simulate("1-9")
        self.addCleanup(self.detach)
        self.cli(f"attach {self.sim.path} --ids 1-9")
        # The power mode, the model and the serial number; then the groups and the sensors.
        self.sim.wait_for_request(wire.get(9, SELECT_SENSOR))
        self.assertEqual([len(self.sim.requests()), len(set(self.sim.requests()))], [45, 45])

        self.sim.add(9, "V422")
        self.cli("scan 1-9")
        self.sim.wait_for_request(wire.get(9, SELECT_SENSOR))
        self.assertEqual([len(self.sim.requests()), len(set(self.sim.requests()))], [29, 29])

    def test_a_dump_asks_for_the_power_mode_only_after_a_run_of_refusals(self):
        self.sim, self.bus = self.make_bus(1, "2:X461UNV", "3:X651UHD")
        for monitor_id in 1, 2, 3:
            for option, settings in ("", jobs.DUMPED), ("--quick", jobs.DUMPED_QUICKLY):
                self.cli(f"-m {monitor_id} dump {option}")
                if monitor_id == 3 and not option:
                    settings = jobs.DUMPED_ON_UHD
                self.assertEqual(jobs.asked(self.sim.requests()), settings)
                self.assertLessEqual(len(self.sim.requests()), 1.06 * settings)


class NothingIsLost(NecctlCase):
    def test_a_display_that_goes_off_during_a_dump_leaves_a_gap(self):
        self.sim, self.bus = self.make_bus(1)
        for standby, name, opcode in [("answer", "volume", 0x0062), ("null", "volume", 0x0062),
                                      ("answer", "cm_auto_shutdown", 0x11b7)]:
            with self.subTest(standby, name=name):
                self.sim.set(1, "standby", standby)
                self.sim.set(1, "power", "on")
                self.sim.clear_log()
                self.sim.fault("silence", request=f"C{opcode:04X}")
                dump = self.start("necctl", "dump")
                self.sim.wait_for_request(wire.get(1, opcode))
                self.sim.set(1, "power", "off")
                self.sim.send(wire.reply(1, "D", f"01 {opcode:04X} 00 0000 0000"))
                profile, _ = dump.communicate(timeout=TIMEOUT)
                self.assertEqual(dump.returncode, 4)
                self.assertRegex(profile, "INCOMPLETE.* lacks .* off or in standby")
                if name == "volume":
                    self.assertIn("lacks volume and", profile)

    @time_limit(300)
    def test_each_display_of_a_wall_is_asked_for_everything(self):
        self.sim, self.bus = self.make_bus("1-4", "5:V422", "6-8:X651UHD")
        self.sim.set("1-2", "contrast.supported", 0)
        self.sim.set(4, "picture_mode", 8)
        self.sim.set("3-5", "gain_red.supported", 1)
        together = self.cli("dump")
        counts = [jobs.asked(frame for frame in self.sim.requests() if wire.parse(frame).id == n)
                  for n in range(1, 9)]
        self.assertEqual(counts, [jobs.DUMPED] * 5 + [jobs.DUMPED_ON_UHD] * 3)
        for monitor_id in 3, 4, 5:
            section = re.search(r"\[monitor .*\n\n", self.cli(f"-m {monitor_id} dump"), re.S)[0]
            self.assertIn(section, together)
            self.assertIn("\ncontrast = ", section)
            self.assertIn("\ngain_red = ", section)

    def test_a_wall_that_is_too_wide_for_a_display_is_reported(self):
        self.sim, self.bus = self.make_bus("1-3")
        self.sim.set(1, "tile_columns.reported", 2)
        self.sim.set(2, "tile_columns.max", 2)
        self.assertRegex(self.cli_stderr(2, "-m all wall 3x1"),
                         r"\Anecctl: display 2 .*3 is above this display's maximum of 2\n\Z")
        self.assertEqual(self.each_display("tile_enable"), [2, 1, 2])

    def test_a_display_that_came_on_a_moment_ago_is_restored(self):
        self.sim, self.bus = self.make_bus(1, cache_ms=60000)
        self.sim.set(1, "power", "off")
        self.cli("power --fresh")
        self.sim.set(1, "power", "on")
        self.cli("restore -", input="[all]\nvolume=3")
        self.assertEqual(self.sim.get(1, "volume"), 3)
        self.cli("power")
        self.cli("restore -", input="[all]\nvolume=3")
        self.assertNotIn(wire.command(1, POWER_STATUS), self.sim.requests())
