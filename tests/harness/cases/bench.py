# SPDX-License-Identifier: GPL-2.0
"""What the benchmarks share. Each prints its figures, and fails if it misses its target."""

import os
import statistics
import time
from pathlib import Path

from harness.cases.guest import GuestCase

STOPWATCH = Path(os.environ["NECMON_BUILD"], "stopwatch")
UNITS = {"s": 1, "ms": 1e3, "us": 1e6}


def timed(function, *args, **kwargs):
    start = time.monotonic()
    function(*args, **kwargs)
    return time.monotonic() - start


def spread(samples, unit):
    """The median and the quartiles of times in seconds."""
    low, median, high = (value * UNITS[unit] for value in statistics.quantiles(samples, n=4))
    return f"{median:.2f} {unit} ({low:.2f} to {high:.2f}, n={len(samples)})"


class BenchCase(GuestCase):
    # The driver's own defaults.
    parameters = {}
    time_limit = 600

    def stopwatch(self, count, *work):
        return self.times(self.start(STOPWATCH, count, *work))

    def times(self, process):
        """Wait for a stopwatch process, and return its times in seconds."""
        output, errors = process.communicate()
        self.assertEqual(process.returncode, 0, errors)
        return [float(line) for line in output.split()]

    def report(self, what, figure):
        print(f"     {what}: {figure}", flush=True)

    def at_most(self, what, value, target):
        self.report(what, f"{value:.4g} (target: at most {target:.4g})")
        self.assertLessEqual(value, target, what)

    def compare(self, unit, target, **samples):
        """Report two sets of samples. The ratio of their medians must be at most target."""
        for name, times in samples.items():
            self.report(name, spread(times, unit))
        ours, baseline = map(statistics.median, samples.values())
        self.at_most("ratio", ours / baseline, target)

    def make_paced_bus(self, *displays, **tunables):
        """Like make_bus(), on a UART. After discovery: 9600 bit/s and the default interval."""
        sim, bus = self.make_bus(*displays, uart=0, interval_ms=0, **{"poll_ms": 0} | tunables)
        sim.config(baud=9600, latency=20)
        bus.set(pacing="auto")
        return sim, bus
