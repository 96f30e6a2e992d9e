# SPDX-License-Identifier: GPL-2.0
"""The stress tests at length. NECMON_TEST_SEED, _REQUESTS, _CYCLES and _KILLS apply."""

import time

from harness import memory
from harness.cases import stress
from harness.cases.nullmodem import NullModemCase
from harness.cases.stress import setting
from harness.runner import time_limit

ROUNDS = 5
# At the default sizes, this catches a leak of 4 bytes a request, or 330 bytes a cycle.
GROWTH_MAX = 256 * 1024


class Endurance:
    def endure(self, work, total, unit):
        """The first round fills the kernel's caches; the others must not add to them."""
        used = []
        started = time.monotonic()
        for done in range(1, ROUNDS + 1):
            work(total // ROUNDS)
            used.append(memory.in_use())
            print(f"     {total * done // ROUNDS} {unit} in {time.monotonic() - started:.0f} s,",
                  f"kernel memory {(used[-1] - used[0]) // 1024:+} KiB", flush=True)
        self.assertLess(used[-1] - used[0], GROWTH_MAX, used)


@time_limit(3600)
class FaultyLine(Endurance, stress.FaultyLine):
    def test_no_client_gets_a_wrong_answer(self):
        self.prepare(displays=64, timeout_ms=10)
        self.endure(self.request, setting("REQUESTS", 100000), "requests")
        print("    ", dict(self.clients.outcomes()))
        self.assertMostSucceeded()


@time_limit(3600)
class AttachCycles(Endurance, stress.AttachCycles):
    def test_attach_and_detach_under_load(self):
        self.prepare()
        self.endure(self.cycle, setting("CYCLES", 1000), "cycles")


@time_limit(3600)
class NoCarrier(Endurance, NullModemCase):
    def test_attach_kill_and_attach_again(self):
        self.endure(lambda times: self.attach_and_kill(self.hold_with_necctl, times),
                    setting("KILLS", 100), "holders")
