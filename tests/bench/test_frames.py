# SPDX-License-Identifier: GPL-2.0
"""How many frames a piece of work takes, or has to wait for."""

import random
import threading
import time

from harness import wire
from harness.cases.bench import BenchCase, spread
from harness.codes import VOLUME
from harness.waiting import background


def all_at_once(function, arguments):
    barrier = threading.Barrier(len(arguments))

    def call(argument):
        barrier.wait()
        return function(argument)

    return [future.result(60) for future in [background(call, each) for each in arguments]]


class Frames(BenchCase):
    def test_32_readers_of_one_value(self):
        sim, bus = self.make_paced_bus(1)
        values = all_at_once(bus.monitor(1).number, ["backlight"] * 32)
        self.assertEqual(set(values), {sim.get(1, "backlight")})
        self.at_most("frames", len(sim.requests()), 1)

    def test_50_writers_to_one_control(self):
        sim, bus = self.make_paced_bus(1)
        all_at_once(lambda value: bus.monitor(1).write("backlight", value), range(1, 51))
        self.assertIn(sim.get(1, "backlight"), range(1, 51))
        self.at_most("sets", sim.get(1, "backlight.sets"), 3)

    def test_backlight_on_100_displays(self):
        sim, bus = self.make_paced_bus("1-100")
        bus.write("all/backlight", 33)
        self.assertEqual({sim.get(n, "backlight") for n in range(1, 101)}, {33})
        self.at_most("frames", len(sim.requests()), 101)

    def measure_writes(self, sim, bus):
        """Write at random moments; count the exchanges that end while a write waits."""
        bus.monitor(1).write("volume", 0)
        sim.clear_log()
        moments, starts = random.Random(1), {}
        for value in range(1, 13):
            time.sleep(moments.uniform(1, 4))
            starts[value] = time.monotonic()
            bus.monitor(1).write("volume", value)

        frames = [entry for entry in sim.log() if entry.direction == "rx"]
        self.assertGreater(len(frames), len(starts) + 5, "there was no background work")
        waits, passed = [], []
        for value, start in starts.items():
            sent = next(entry.start for entry in frames if entry.data == wire.set(1, VOLUME, value))
            waits.append(sent - start)
            # Count the exchange that was already in flight, and any that began later.
            passed.append(sum(start - 0.6 < entry.start < sent for entry in frames))
        self.report("wait", f"{spread(waits, 'ms')}; longest {max(waits) * 1e3:.0f} ms")
        self.at_most("exchanges waited for", max(passed), 1)

    def test_a_write_during_a_scan(self):
        sim, bus = self.make_paced_bus(1)
        bus.write("scan", "2-100")
        self.measure_writes(sim, bus)

    def test_a_write_with_100_displays_being_polled(self):
        sim, bus = self.make_paced_bus("1-100")
        bus.set(poll_ms=1000)
        self.measure_writes(sim, bus)
