# SPDX-License-Identifier: GPL-2.0
"""necctl auto-id and wall --auto."""

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.waiting import MEDIUM_MS, TIMEOUT


class Chains(NecctlCase):
    def start_chain(self, *displays):
        self.sim, self.bus = self.make_bus(*displays)
        self.serials = [serial.decode() for serial in self.each_display("serial")]
        self.bus.set(timeout_ms=MEDIUM_MS)

    def assertListed(self, rows, ids):
        self.assertEqual([(row["id"], row["serial"], row["online"]) for row in rows],
                         [(n, serial, True) for n, serial in zip(ids, self.serials, strict=True)])
        self.assertEqual(self.bus.ids(), list(ids))

    def test_auto_id_with_each_form_of_the_notice(self):
        self.start_chain("2:V554", "3:V554", "7:X651UHD")
        for form, answers in ("manual", 1), ("plain", 2), ("sdk", 2):
            self.sim.set(2, "notice", form)
            self.assertListed(self.cli_json("auto-id"), [1, 2, 3])
            self.assertEqual(self.sim.get(1, "notice_answers"), answers)
            self.assertEqual(self.sim.requests().count(wire.command(2, "CA0A01")), 1)
            self.cli("auto-id reset --force")
            self.cli("scan 7")

    def test_without_a_count_the_scan_ends_at_the_first_gap(self):
        self.start_chain("1:V554")
        self.sim.set(1, "notice", "sdk")
        self.assertListed(self.cli_json("auto-id"), [1])
        self.assertLess(max(wire.parse(frame).id for frame in self.sim.requests()), 50)

    def test_a_display_that_misses_its_probe_is_asked_again_and_then_named(self):
        self.start_chain("1:V554")
        self.sim.add("8-9", "V554")
        self.sim.fault("silence", id=2)
        self.sim.fault("silence", id=3, count=0)
        self.assertIn("3 displays were numbered, but none answers at 3",
                      self.cli_stderr(0, "auto-id"))
        self.assertEqual(self.bus.ids(), [1, 2])

    def test_the_m751_is_polled_and_keeps_its_plan(self):
        self.start_chain("5-7:M751")
        plan = "assign both network 198.51.100 first 11"
        self.cli("-m 5 set auto_id_plan", plan)
        self.assertListed(self.cli_json("auto-id"), [1, 2, 3])
        self.assertEqual(self.sim.get(1, "ip"), bytes([192, 0, 2, 5]))
        self.assertEqual(self.cli("-m 1 get auto_id_plan"), plan + "\n")
        self.assertListed(self.cli_json("auto-id plan"), [11, 12, 13])
        self.assertEqual(self.sim.get(13, "ip"), bytes([198, 51, 100, 13]))

    def test_the_plan_is_put_back_after_a_signal(self):
        self.start_chain("5-7:M751")
        self.cli("-m 5 set auto_id_plan assign both network 198.51.100 first 11")
        plan = self.sim.get(5, "auto_id_plan")
        self.sim.set(5, "notice_delay", 20000)
        job = self.start("necctl", "auto-id")
        self.sim.wait_for_request(wire.command(5, "CA0A07"))
        self.assertNotEqual(self.sim.get(5, "auto_id_plan"), plan)
        job.terminate()
        job.wait(TIMEOUT)
        self.assertEqual(self.sim.get(5, "auto_id_plan"), plan)

    def test_wall(self):
        for model in "V554", "M751":
            with self.subTest(model):
                self.start_chain(f"3-7:{model}")
                self.sim.set(3, "input", 0x0f)
                self.cli(f"-b {self.bus.index} wall 2x2 --auto --verify --save")
                self.assertListed(self.cli_json(f"-b {self.bus.index} list"), range(1, 6))
                self.assertEqual(self.each_display("tile_position")[:4], [1, 2, 3, 4])
                self.assertEqual(self.each_display("saves"), [1, 1, 1, 1, 0])
                self.cli(f"-b {self.bus.index} wall off --auto --verify")
                self.assertEqual(self.each_display("tile_enable"), [1] * 5)

    def test_a_failure_is_reported_and_older_displays_are_passed_over(self):
        self.start_chain("1:P402", "4-5:V554", "8:M751")
        self.assertIn("reports that it has failed", self.cli_stderr(1, "auto-id"))
        self.assertIn(wire.command(4, "CA0A01"), self.sim.requests())
        self.assertIn("enough displays", self.cli_stderr(1, "wall 3x3 --auto"))
        self.assertIn("auto ID has failed", self.cli_stderr(1, "-m 8 auto-id"))
        self.assertListed(self.cli_json("list"), [1, 4, 5, 8])

    def test_a_watchdog_is_not_renumbered_unasked(self):
        self.start_chain("2:V554")
        self.bus.set(watchdog_id=2)
        for line in "auto-id", "wall 1x1 --auto":
            self.assertIn("add --force", self.cli_stderr(2, line))
        self.assertEqual(list(self.sim.displays()), [2])
