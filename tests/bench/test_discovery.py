# SPDX-License-Identifier: GPL-2.0
"""How long it takes to find displays."""

import statistics
import time

from harness import machine, wire
from harness.cases.bench import BenchCase, spread
from harness.codes import MONITOR_ID, POWER_STATUS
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

    def test_a_lone_display_with_any_id_is_usable(self):
        pair = machine.uart_pair(0)
        self.simulate(77, port=pair.far, paced=True)
        self.addCleanup(self.necctl, "detach", status=None)
        listed, read = [], []
        for _ in range(5):
            start = time.monotonic()
            self.assertIn("3Z00077NA", self.necctl("attach", pair.near).stdout)
            listed.append(time.monotonic() - start)
            self.assertEqual(self.necctl("get", "backlight").stdout, "70\n")
            read.append(time.monotonic() - start)
            self.necctl("detach")
        self.report("necctl attach, which lists display 77", spread(listed, "s"))
        self.report("that and necctl get", spread(read, "s"))
        self.at_most("seconds", statistics.median(read), 5)

    def test_a_scan_of_100_empty_ids(self):
        pair = machine.uart_pair(0)
        sim = self.simulate(1, port=pair.far, paced=True)
        sim.remove(1)
        start = time.monotonic()
        bus = self.attach(pair.near)
        wait_until(lambda: time.sleep(0.1) or not bus.read("scan"), "the scan", 120)
        seconds = time.monotonic() - start
        probes = [data for data in sim.requests() if data != wire.get("*", MONITOR_ID)]
        # A sweep follows the scan, and may have begun.
        self.assertEqual(probes[:100], [wire.command(n, POWER_STATUS) for n in range(1, 101)])
        self.at_most("seconds", seconds, 65)
