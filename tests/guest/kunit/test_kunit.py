# SPDX-License-Identifier: GPL-2.0
"""Run tests/kunit, and count each of its cases as a test."""

import os
import re
import unittest
from pathlib import Path

from harness import kernel
from harness.paths import TESTS
from harness.runner import time_limit

# A case's line, and the comments and parameter lines that lead up to it.
CASE = re.compile(r"(.*?)^    (ok|not ok) \d+ (?:- )?(\w+)([^\n]*)\n", re.M | re.S)
reported = unittest.TestSuite()


def as_test(name, passed, log):
    class Case(unittest.TestCase):
        def id(self):
            return f"kunit.{name}"

        def runTest(self):
            self.assertTrue(passed, log)

    return Case()


class KUnit(unittest.TestCase):
    @time_limit(600)
    def test_every_case_is_reported(self):
        kernel.load("necmon_kunit", seeds=os.environ.get("NECMON_TEST_SEEDS", 4))
        self.addCleanup(kernel.unload, "necmon_kunit")
        suites = sorted(Path("/sys/kernel/debug/kunit").glob("necmon_*/results"))
        self.assertEqual(len(suites), len(list(TESTS.glob("kunit/*_test.c"))))
        for suite in suites:
            text = suite.read_text(errors="replace")
            cases = CASE.findall(text)
            for log, verdict, name, directive in cases:
                passed = verdict == "ok" and "# SKIP" not in log + directive
                reported.addTest(as_test(f"{suite.parent.name}.{name}", passed, log + directive))
            self.assertIn(f"\n    1..{len(cases)}\n", text)
            self.assertTrue(cases, text)


def load_tests(loader, tests, pattern):
    return unittest.TestSuite([tests, reported])
