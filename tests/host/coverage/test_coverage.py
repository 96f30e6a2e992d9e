# SPDX-License-Identifier: GPL-2.0
"""How many of the driver's lines the KUnit suites and the first seeds of the simulation run."""

import json
import subprocess
import unittest
from pathlib import Path

from harness import builds
from harness.runner import time_limit

SEEDS = 100
MINIMUM_PERCENT = 90


@time_limit(900)
class Coverage(unittest.TestCase):
    def test_nine_lines_in_ten_run(self):
        out = builds.build("logic-coverage")
        for counts in out.rglob("*.gcda"):
            counts.unlink()
        builds.run(out / "kunit")
        builds.run(out / "simulation", "--seeds", str(SEEDS))
        for folder in "codec", "transport", "core", "watchdog":
            objects = sorted((out / "obj/driver" / folder).glob("*.o"))
            # It complains of files that hold only tables.
            reports = subprocess.check_output(["gcov", "--json-format", "--stdout", *objects],
                                              stderr=subprocess.DEVNULL).splitlines()
            counts = [line["count"] for report in reports for file in json.loads(report)["files"]
                      if Path(file["file"]).match(f"{folder}/*.c") for line in file["lines"]]
            percent = 100 * sum(map(bool, counts)) / len(counts)
            print(f"     {folder}/: {percent:.1f}% of {len(counts)} lines", flush=True)
            with self.subTest(folder):
                self.assertGreaterEqual(percent, MINIMUM_PERCENT)
