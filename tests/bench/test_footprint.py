# SPDX-License-Identifier: GPL-2.0
"""The driver's memory use, and its wake-ups while idle."""

import contextlib
import statistics
import time
from pathlib import Path

from harness import memory
from harness.cases.bench import BenchCase
from harness.sysfs import Directory

TRACING = Directory("/sys/kernel/tracing")
WAKE_UPS = ["timer/hrtimer_expire_entry", "workqueue/workqueue_execute_start"]


def kernel_kib():
    """Kernel memory in use, after deferred frees have had time to finish."""
    time.sleep(1)
    Path("/proc/sys/vm/drop_caches").write_text("2")
    time.sleep(1)
    return memory.in_use() / 1024


class Footprint(BenchCase):
    def cost(self, bus_count, displays):
        """KiB for each monitor, its share of the bus included."""
        with contextlib.ExitStack() as stack:
            sims = [self.simulate(f"1-{displays}", log=False) for _ in range(bus_count)]
            for sim in sims:
                stack.callback(sim.stop)
            before = kernel_kib()
            buses = [self.attach(sim.path, scan=f"1-{displays}", interval_ms=0, poll_ms=0)
                     for sim in sims]
            for bus in buses:
                stack.callback(bus.detach)
                for monitor_id in range(1, displays + 1):
                    bus.monitor(monitor_id).hwmon()
            return (kernel_kib() - before) / (bus_count * displays)

    def test_memory_for_each_monitor(self):
        self.cost(1, 10)
        medians = []
        for bus_count, displays in (1, 10), (1, 100), (10, 100):
            costs = sorted(self.cost(bus_count, displays) for _ in range(3))
            medians.append(statistics.median(costs))
            self.report(f"{bus_count * displays} displays",
                        f"{medians[-1]:.1f} KiB each ({costs[0]:.1f} to {costs[-1]:.1f}, n=3)")
        self.at_most("KiB for each display", max(medians), 32)
        self.at_most("each of 1,000 over each of 100", medians[2] / medians[1], 1.1)

    def test_memory_stays_flat(self):
        _, bus = self.make_bus(1, interval_ms=0, cache_ms=0, poll_ms=100)
        levels = []
        for _ in range(4):
            self.stopwatch(10_000, "file", bus.monitor(1).path / "backlight")
            levels.append(kernel_kib())
        # The smallest object that could leak has eight bytes.
        self.at_most("bytes gained for each of 30,000 requests",
                     (levels[-1] - levels[0]) * 1024 / 30_000, 4)

    def wake_ups(self, seconds):
        """How often a timer or a work item of the driver runs."""
        (TRACING.path / "trace").write_text("")
        for event in WAKE_UPS:
            TRACING.write(f"events/{event}/enable", 1)
        time.sleep(seconds)
        TRACING.write("events/enable", 0)
        return (TRACING.path / "trace").read_text().count("[necmon]")

    def test_idle_with_polling_off(self):
        sim, bus = self.make_paced_bus("1-4", poll_ms=1000)
        self.assertGreater(self.wake_ups(5), 0, "the trace does not show the driver")
        bus.set(poll_ms=0)
        time.sleep(3)
        sim.clear_log()
        self.at_most("timers and work items in 35 s", self.wake_ups(35), 0)
        self.at_most("frames", len(sim.requests()), 0)
