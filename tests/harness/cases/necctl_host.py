# SPDX-License-Identifier: GPL-2.0
"""Running necctl where there is no driver."""

import subprocess
import unittest

from harness import sim

NECCTL = sim.program().with_name("necctl")


class HostNecctlCase(unittest.TestCase):
    maxDiff = None

    def necctl(self, *argv, status=0, input=b""):
        done = subprocess.run([NECCTL, *argv], input=input, capture_output=True, timeout=60)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        self.assertEqual(done.returncode, status, f"{argv}\n{done.stdout}{done.stderr}")
        self.assertNotIn("Sanitizer", done.stderr)
        return done

    def refused(self, *argv, **options):
        """Expect a usage error, which necctl finds without a driver. Returns standard error."""
        done = self.necctl(*argv, status=2, **options)
        self.assertEqual(done.stdout, "")
        return done.stderr
