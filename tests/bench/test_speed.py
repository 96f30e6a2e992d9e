# SPDX-License-Identifier: GPL-2.0
"""How much of the line's time is wasted, and what a read costs when the line is not needed."""

import errno
import shutil
import statistics
import time

from harness import machine, wire
from harness.cases.bench import STOPWATCH, BenchCase, spread
from harness.codes import BACKLIGHT, MONITOR_ID
from harness.fdio import ask

WIRE = (15 + 27) * 10 / 9600
LATENCY = 0.020
INTERVAL = 0.600


class Speed(BenchCase):
    def test_uncached_reads_with_default_pacing(self):
        sim, bus = self.make_paced_bus(1, cache_ms=0)
        sim.config(interval=600)
        times = self.stopwatch(30, "file", bus.monitor(1).path / "backlight")
        limit = WIRE + LATENCY + INTERVAL
        self.report("necmon", f"{spread(times, 'ms')}; the line's limit is {limit * 1e3:.2f} ms")
        self.at_most("gaps of 600 ms or less", len(sim.short_gaps()), 0)
        self.assertGreaterEqual(statistics.median(times), limit)
        self.at_most("ratio", statistics.median(times) / limit, 1.02)

    def against_a_bare_loop(self, work, bare_work, target):
        pair = machine.uart_pair(0)
        self.simulate("1:X651UHD", port=pair.far, paced=True, log=False)
        ours, baseline = [], []
        for _ in range(3):
            baseline += self.stopwatch(40, bare_work, pair.near)
            bus = self.attach(pair.near, scan="1", cache_ms=0)
            bus.monitor(1).hwmon()
            ours += self.stopwatch(40, work, bus.monitor(1).path / "backlight")
            bus.detach()
        self.compare("ms", target, necmon=ours, baseline=baseline)

    def test_uncached_reads_of_a_model_that_needs_no_pause(self):
        self.against_a_bare_loop("file", "line", 1.05)

    def test_confirmed_writes(self):
        self.against_a_bare_loop("write", "set", 1.02)

    def test_a_player_that_asks_all_displays_before_each_read(self):
        _, bus = self.make_paced_bus("1:X651UHD")
        fd = self.open(bus.device)

        def calls(count):
            times = []
            for _ in range(count):
                start = time.monotonic()
                ask(fd, wire.get("*", MONITOR_ID))
                ask(fd, wire.get(1, BACKLIGHT))
                times.append(time.monotonic() - start)
            return times

        scanned = calls(5)
        self.netlink().do("bus-set", bus=0, declare="1")
        self.compare("ms", 0.15, declared=calls(30), scanned=scanned)

    def test_a_dead_display_is_reported(self):
        sim, bus = self.make_paced_bus("1-5")
        sim.set("all", "mains", "off")
        times = []
        for monitor_id in bus.ids():
            start = time.monotonic()
            with self.assertErrno(errno.ETIMEDOUT):
                bus.monitor(monitor_id).read("volume")
            times.append(time.monotonic() - start)
        self.report("from a read to its error", spread(times, "s"))
        self.at_most("seconds", statistics.median(times), 5)

    def interleaved(self, count, ours, baseline):
        """Alternate between the two, so that both see the same load on the host."""
        samples = [], []
        for _ in range(5):
            for times, work in zip(samples, (ours, baseline)):
                times += self.stopwatch(count, *work)
        return samples

    def test_cached_sysfs_read(self):
        _, bus = self.make_paced_bus(1, cache_ms=3600_000)
        path = bus.monitor(1).path
        ours, constant = self.interleaved(1000, ("file", path / "backlight"), ("file", path / "id"))
        self.compare("us", 2, cached=ours, constant=constant)

    def test_necctl_get_of_a_cached_value(self):
        _, bus = self.make_paced_bus(1, cache_ms=3600_000)
        ours, cat = self.interleaved(
            30, ("spawn", shutil.which("necctl"), "get", "backlight"),
            ("spawn", shutil.which("cat"), bus.monitor(1).path / "backlight"))
        self.compare("ms", 3, necctl=ours, cat=cat)

    def test_eight_buses_at_once(self):
        files = []
        for uart in range(8):
            _, bus = self.make_bus(1, uart=uart, paced=True, interval_ms=0, cache_ms=0, poll_ms=0)
            files.append(bus.monitor(1).path / "backlight")
        alone = self.stopwatch(150, "file", files[0])
        running = [self.start(STOPWATCH, 150, "file", file) for file in files]
        together = list(map(self.times, running))

        self.report("one port, each read", spread(alone, "ms"))
        self.report("eight ports, each read", spread(sum(together, []), "ms"))
        gain = sum(1 / statistics.mean(times) for times in together) * statistics.mean(alone)
        self.report("rate over one port's", f"{gain:.3g} (target: at least 7.5)")
        self.assertGreaterEqual(gain, 7.5)
