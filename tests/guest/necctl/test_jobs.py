# SPDX-License-Identifier: GPL-2.0
"""necctl: a job for several displays reaches them all, or names those that it did not."""

import json

from harness.cases.necctl import NecctlCase
from harness.waiting import MEDIUM_MS, TIMEOUT


class RunningScan(NecctlCase):
    """Display 1 has been found, and display 12 has not."""

    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1)
        self.sim.add(12)
        self.bus.set(timeout_ms=MEDIUM_MS)

    def during_scan(self, line, **options):
        if self.bus.monitor(12).exists():
            self.bus.write("remove", 12)
        self.bus.write("scan", "2-100")
        job = self.start("necctl", *line.split())
        job.stdin.write(options.get("input", ""))
        job.stdin.close()
        self.assertIn("waiting for the scan", job.stderr.readline())
        self.bus.write("scan", 12)
        output = job.stdout.read()
        self.assertEqual(job.wait(TIMEOUT), 0, job.stderr.read())
        return output

    def test_a_job_for_every_display_waits_and_says_so(self):
        self.during_scan("restore -", input="[all]\nvolume = 7\n")
        self.assertEqual(self.each_display("volume"), [7, 7])
        self.during_scan("-m all clock set 2030-01-01 10:00")
        self.assertEqual([clock[:4] for clock in self.each_display("clock")], ["2030"] * 2)
        self.assertIn("[monitor 12]", self.during_scan("dump --quick"))
        self.assertEqual(self.during_scan("-m serial:3Z00012NA get volume"), "7\n")

    def test_list_status_and_get_do_not_wait_but_mention_the_scan(self):
        self.bus.write("scan", "20-100")
        for line in "list", "status", "-m all status --json", "get volume":
            self.assertIn("still being scanned", self.cli_stderr(0, line))
        self.assertRegex(self.cli_stderr(0, "scan 12"), r"replaces a scan .* \d+-100")
        self.assertEqual(self.cli_stderr(0, "list"), "")


class UnreachableDisplay(NecctlCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2", retries=0)
        self.bus.set(timeout_ms=MEDIUM_MS // 2)

    def test_a_display_that_was_gone_before_power_off_does_not_count_as_off(self):
        self.sim.set(2, "mode", "silent")
        self.cli_stderr(5, "-m 2 get volume")
        for _ in range(2):
            done = self.necctl("--json", "-m", "all", "power", "off", status=5)
            self.assertRegex(done.stderr, "display 2 .*no answer")
            self.assertEqual([row.get("errno") for row in json.loads(done.stdout)],
                             [None, "ETIMEDOUT"])
        self.assertEqual(self.each_display("power"), ["off", "on"])
        self.assertIn("display 2 is offline", self.cli_stderr(0, "-m all set volume 1 --no-verify"))


class Renumbered(NecctlCase):
    def test_a_scan_shows_a_display_that_was_swapped(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.sim.add(2, "V423")
        self.sim.set(2, "serial", "NEW")
        # Delay the identity, so that a scan which only waited for the probe would miss it.
        self.sim.config(latency=400)
        self.assertEqual([self.cli_json("scan 2")[1][key] for key in ("model", "serial")],
                         ["V423", "NEW"])

    def test_the_old_id_is_skipped_and_can_be_removed(self):
        self.sim, self.bus = self.make_bus("1-2", retries=0)
        self.cli("-m 1 set monitor_id 5 --force")
        self.cli("scan 5")
        self.bus.set(timeout_ms=MEDIUM_MS)
        self.assertEqual(self.cli_json("-m serial:3Z00001NA get volume")[0]["id"], 5)
        self.assertIn("necmon0-1 is left out", self.cli_stderr(0, "-m all set volume 3 --verify"))
        self.assertEqual([row["id"] for row in self.cli_json("list")], [1, 2, 5])
        advice = self.doctor(status=0).split("to forget the old ID, run '")[1].split("'")[0]
        self.execute("sh", "-c", advice.replace("sudo ", ""))
        self.assertEqual([row["id"] for row in self.cli_json("list")], [2, 5])
