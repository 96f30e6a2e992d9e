# SPDX-License-Identifier: GPL-2.0
"""Run tests/kunit in the kernel."""

import os
import unittest
from pathlib import Path

from harness import kernel, kunit
from harness.runner import time_limit

load_tests = kunit.load_tests


class KUnit(unittest.TestCase):
    @time_limit(600)
    def test_every_case_is_reported(self):
        kernel.load("necmon_kunit", seeds=os.environ.get("NECMON_TEST_SEEDS", 4))
        self.addCleanup(kernel.unload, "necmon_kunit")
        suites = sorted(Path("/sys/kernel/debug/kunit").glob("necmon_*/results"))
        kunit.report(self, "".join(suite.read_text(errors="replace") for suite in suites))
