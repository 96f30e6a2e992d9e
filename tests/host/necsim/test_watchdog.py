# SPDX-License-Identifier: GPL-2.0
"""The watchdog of a display that holds a Compute Module."""

from harness.cases.necsim import SimCase
from harness.waiting import wait_until

ARM = "E 119B 0002 > F 00 119B 00 0002 0002"
KEEP_ALIVE = "E 119E 0001 > F 00 119E 00 0002 0001"


class Watchdog(SimCase):
    def expiries(self):
        return [entry for entry in self.sim.log() if entry.kind == "watchdog_expired"]

    def test_keep_alives_are_taken_only_while_it_is_armed(self):
        self.start("1:V554")
        self.check_script(f"""C 119E      > D 00 119E 00 0002 0000
                              E 119E 0001 > F 01 119E 00 0000 0000
                              {ARM}
                              C 119E      > D 00 119E 00 0002 0001
                              E 119E 0002 > F 00 119E 00 0002 0002
                              C 119E      > D 00 119E 00 0002 0002
                              {KEEP_ALIVE}
                              C 119E      > D 00 119E 00 0002 0001
                              E 119B 0001 > F 00 119B 00 0002 0001
                              E 119E 0001 > F 01 119E 00 0000 0000""")

    def test_it_expires_after_the_period_and_then_after_each_start_up_time(self):
        self.start("7:V554")
        self.sim.set(7, "watchdog_step", 10)
        self.check_script(f"""E 119D 0002 > F 00 119D 00 001E 0002
                              E 119C 001E > F 00 119C 00 001E 001E
                              {ARM}""", 7)
        wait_until(lambda: self.sim.get(7, "watchdog_expiries") >= 2, "two expiries")
        first, second = self.expiries()[:2]
        self.assertEqual(first.data, b"\x07")
        self.assertGreater(first.end - first.start, 0.019)
        self.assertGreater(second.end - second.start, 0.299)

    def test_a_keep_alive_restarts_the_timer(self):
        self.start("1:V554")
        self.check_script(f"{ARM}\n{KEEP_ALIVE}")
        wait_until(lambda: self.check_script(KEEP_ALIVE) or self.sim.get(1, "watchdog_gap") >= 20,
                   "a gap")
        last = [entry for entry in self.sim.log() if entry.direction == "rx"][-1]
        self.sim.set(1, "watchdog_step", 1)
        self.assertGreaterEqual(wait_until(self.expiries, "the expiry")[0].start, last.start)

    def test_one_that_is_stopped_or_disarmed_does_not_expire(self):
        self.start("1-3:V554")
        for monitor_id, line in enumerate(["E 119E 0002 > F 00 119E 00 0002 0002",
                                           "E 119B 0001 > F 00 119B 00 0002 0001", KEEP_ALIVE], 1):
            self.check_script(f"{ARM}\n{line}", monitor_id)
        self.sim.set("all", "watchdog_step", 1)
        wait_until(self.expiries, "the expiry of the third")
        self.assertEqual({entry.data for entry in self.expiries()}, {b"\x03"})
