# SPDX-License-Identifier: GPL-2.0
"""The long waits, at full length and with the default settings, on several buses at once."""

import errno
import os
import select
import time

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import INPUT, POWER_ON, VOLUME
from harness.fdio import poll
from harness.waiting import TIMEOUT, background, wait_until


class LongWaits(DriverCase):
    parameters = {}

    def make_paced_bus(self, displays):
        """Discover the displays at full speed, then restore the default interval and polling."""
        sim, bus = self.make_bus(displays, paced=True, interval_ms=0, poll_ms=0)
        bus.set(interval_ms=600, poll_ms=30000)
        return sim, bus

    def slow_start(self, sim, bus):
        sim.set(1, "power", "off")
        sim.config(busy_silent=5000, busy_null=25000, interval=600)
        bus.monitor(1).write("power_mode", "on")
        writer = background(bus.monitor(1).write, "input", "hdmi")
        for level in range(4):
            bus.monitor(2).write("volume", level)
        self.assertFalse(writer.done())

        writer.result(30 + TIMEOUT)
        self.assertEqual([sim.get(1, "power"), sim.get(1, "input")], ["on", 0x11])
        self.assertEqual([sim.requests().count(frame) for frame in
                          (wire.command(1, POWER_ON), wire.set(1, INPUT, 0x11))], [1, 1])
        self.assertEqual(sim.short_gaps(), [])

    def dead_displays(self, sim, bus):
        """Only checks the error; the benchmark measures how long it takes."""
        bus.write("poll_ms", 0)
        sim.set("all", "mains", "off")
        for monitor_id in bus.ids():
            with self.assertErrno(errno.ETIMEDOUT):
                bus.monitor(monitor_id).read("volume")

    def silent_while_off(self, sim, bus):
        """A nightly "power off --verify" succeeds even if a display is off and silent already."""
        sim.set(2, "standby", "silent")
        for _ in range(2):
            self.necctl("-b", bus.index, "-m", "all", "power", "off", "--verify")
        self.assertEqual([sim.get(n, "power") for n in (1, 2)], ["off", "off"])
        self.assertEqual(bus.monitor(2).read("online"), "0")

    def unread_reply(self, sim, bus):
        fd = self.open(bus.device)
        started = time.monotonic()
        os.write(fd, wire.get(1, VOLUME))
        self.assertTrue(poll(fd, select.POLLIN, TIMEOUT))
        wait_until(lambda: not poll(fd, select.POLLIN), "the reply to expire", 20 + TIMEOUT)
        self.assertGreaterEqual(time.monotonic() - started, 30)
        self.assertEqual(bus.number("statistics/raw_unread_replies"), 1)

    def test_all_scenarios_in_parallel(self):
        scenarios = {self.slow_start: "1-2", self.unread_reply: "1", self.dead_displays: "1-5",
                     self.silent_while_off: "1-2"}
        runs = {scenario: background(scenario, *self.make_paced_bus(displays))
                for scenario, displays in scenarios.items()}
        for scenario, run in runs.items():
            with self.subTest(scenario.__name__):
                run.result(timeout=None)
