# SPDX-License-Identifier: GPL-2.0
"""How long it takes to look at a whole wall."""

import statistics
import time

from harness import prometheus
from harness.cases.bench import BenchCase, spread, timed


class Monitoring(BenchCase):
    def measure(self, count):
        """Returns the median time of each way to look at the wall."""
        sim, bus = self.make_bus(f"1-{count}", uart=0, interval_ms=0)
        self.execute("sensors")
        prometheus.start_exporter(self)
        sim.config(baud=9600, latency=20)
        bus.set(pacing="auto")
        # By now every reading is old enough to be refreshed.
        time.sleep(3)

        def scrape():
            page = prometheus.get(prometheus.EXPORTER_PORT, "/metrics")
            self.assertEqual(page.count("\nnode_hwmon_temp_celsius{"), 3 * count)

        medians = []
        for name, work in [("sensors", lambda: self.execute("sensors")), ("a scrape", scrape),
                           ("necctl metrics", lambda: self.necctl("metrics"))]:
            times = [timed(work) for _ in range(9)]
            self.report(name, spread(times, "ms"))
            medians.append(statistics.median(times))
        return medians

    def test_nine_displays(self):
        self.at_most("seconds", max(self.measure(9)), 1)

    def test_ninety_displays(self):
        # Prometheus gives up after so long.
        self.at_most("seconds", max(self.measure(90)), 10)
