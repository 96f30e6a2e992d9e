# SPDX-License-Identifier: GPL-2.0
"""How long it takes to find displays."""

import statistics
import time

from harness import machine, wire
from harness.cases.bench import BenchCase, spread
from harness.waiting import wait_until


class Discovery(BenchCase):
    def test_display_1_is_usable(self):
        pair = machine.uart_pair(0)
        self.simulate("1-4", port=pair.far, paced=True)
        times = []
        for _ in range(5):
            start = time.monotonic()
            bus = self.attach(pair.near)
            bus.wait_for(1)
            bus.monitor(1).read("backlight")
            times.append(time.monotonic() - start)
            bus.detach()
        self.report("from attach to the first value read", spread(times, "s"))
        self.at_most("seconds", statistics.median(times), 5)

    def test_a_scan_of_100_empty_ids(self):
        pair = machine.uart_pair(0)
        sim = self.simulate(1, port=pair.far, paced=True)
        sim.remove(1)
        start = time.monotonic()
        bus = self.attach(pair.near)
        wait_until(lambda: time.sleep(0.1) or not bus.read("scan"), "the scan", 120)
        seconds = time.monotonic() - start
        self.assertEqual({wire.parse(data).id for data in sim.requests()}, set(range(1, 101)))
        self.at_most("seconds", seconds, 65)
