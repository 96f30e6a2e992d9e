# SPDX-License-Identifier: GPL-2.0
"""Run tests/kunit as a program, under ASan and UBSan."""

import subprocess
import unittest

from harness import builds, kunit
from harness.runner import time_limit

load_tests = kunit.load_tests


class KUnit(unittest.TestCase):
    @time_limit(600)
    def test_every_case_is_reported(self):
        done = subprocess.run([builds.build("logic") / "kunit"], stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, errors="replace")
        kunit.report(self, done.stdout)
        self.assertEqual(done.returncode, 0, done.stdout[-4000:])
