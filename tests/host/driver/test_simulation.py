# SPDX-License-Identifier: GPL-2.0
"""The first seeds of the simulation, and what it promises about replaying one."""

import re
import unittest

from harness import builds
from harness.runner import time_limit

SEEDS, SANITIZED_SEEDS = 100, 15


@time_limit(600)
class Simulation(unittest.TestCase):
    def simulate(self, build, *options, status=0):
        return builds.run(builds.build(build) / "simulation", *map(str, options), status=status)

    def run_seeds(self, build, count):
        *_, tallies, total = self.simulate(build, "--seeds", count).splitlines()
        self.assertEqual(total, f"{count} passed, 0 failed")
        self.assertNotRegex(tallies, r"\b0 ")

    def test_every_promise_is_kept(self):
        self.run_seeds("logic-fast", SEEDS)

    def test_the_sanitizers_find_nothing(self):
        self.run_seeds("logic", SANITIZED_SEEDS)

    def test_a_seed_gives_the_same_trace_however_the_program_was_built(self):
        sanitized, fast, other = (self.simulate(build, "--seed", seed, "--trace") for build, seed in
                                  [("logic", 1), ("logic-fast", 1), ("logic-fast", 2)])
        self.assertGreater(len(re.findall(" -> ", fast)), 1000)
        self.assertTrue(sanitized == fast != other)

    def test_bad_options_run_nothing(self):
        for options in "--seeds 0", "--seed x", "--days 1 --seeds 2", "--trace --days 1", "7":
            with self.subTest(options):
                self.assertNotIn("passed", self.simulate("logic", *options.split(), status=2))
