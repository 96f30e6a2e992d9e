# SPDX-License-Identifier: GPL-2.0
"""A short run of the tests in guest/endurance. NECMON_TEST_SEED, _REQUESTS and _CYCLES apply."""

from harness.cases import stress
from harness.cases.stress import setting


class FaultyLine(stress.FaultyLine):
    def test_no_client_gets_a_wrong_answer(self):
        self.prepare(displays=16, timeout_ms=40)
        self.request(setting("REQUESTS", 700))
        self.assertMostSucceeded()


class AttachCycles(stress.AttachCycles):
    def test_attach_and_detach_under_load(self):
        self.prepare()
        self.cycle(setting("CYCLES", 10))
        self.assertIn("ENODEV", self.clients.outcomes())
