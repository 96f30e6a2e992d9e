# SPDX-License-Identifier: GPL-2.0
"""KUnit's results as tests, one for each case, whether it ran in a kernel or on the host."""

import re
import unittest

from harness.paths import TESTS

SUITE = re.compile(r"^    # Subtest: (\w+)\n(.*?)^(?:not )?ok \d+ (?:- )?\1\b", re.M | re.S)
# A case's line, and the comments and parameter lines that lead up to it.
CASE = re.compile(r"(.*?)^    (ok|not ok) \d+ (?:- )?(\w+)([^\n]*)\n", re.M | re.S)
reported = unittest.TestSuite()


def _as_test(name, passed, log):
    class Case(unittest.TestCase):
        def id(self):
            return f"kunit.{name}"

        def runTest(self):
            self.assertTrue(passed, log)

    return Case()


def report(test, results):
    """Add the cases in this KTAP text to the file's tests. Fails the test if any is missing."""
    suites = SUITE.findall(results)
    for suite, text in suites:
        cases = CASE.findall(text)
        for log, verdict, name, directive in cases:
            passed = verdict == "ok" and "# SKIP" not in log + directive
            reported.addTest(_as_test(f"{suite}.{name}", passed, log + directive))
        test.assertRegex(text, rf"(?m)^    1\.\.{len(cases)}$")
        test.assertTrue(cases, text)
    test.assertEqual(len(suites), len(list(TESTS.glob("kunit/*_test.c"))), results[-4000:])


def load_tests(loader, tests, pattern):
    """Import this into the file that calls report()."""
    return unittest.TestSuite([tests, reported])
