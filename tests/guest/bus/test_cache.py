# SPDX-License-Identifier: GPL-2.0
"""The cache of values: which reads it serves, and what invalidates it."""

import time

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, POWER_OFF, VOLUME
from harness.fdio import ask
from harness.waiting import SHORT_MS, blocked

HOUR_MS = 3600000


class Cache(DriverCase):
    def test_a_value_is_reused_unless_a_fresh_one_is_wanted(self):
        sim, bus = self.make_bus("1-2", cache_ms=HOUR_MS)
        netlink, monitor = self.netlink(), bus.monitor(1)
        backlight = dict(bus=0, id=1, opcode=BACKLIGHT)
        self.assertEqual(monitor.read("backlight"), "70")
        sim.set("all", "backlight", 30)
        with self.assertCounts(bus, cache_hits=3, tx_frames=0):
            self.assertEqual(monitor.read("backlight"), "70")
            self.assertEqual(monitor.read("backlight_max"), "100")
            self.assertEqual(netlink.do("param-get", **backlight)["value"], 70)
        self.assertEqual(bus.monitor(2).read("backlight"), "30")
        self.assertEqual(netlink.do("param-get", **backlight, flags=["fresh"])["value"], 30)
        self.assertEqual(monitor.read("backlight"), "30")

        sim.set(1, "backlight", 31)
        self.assertEqual(ask(self.open(bus.device), wire.get(1, BACKLIGHT)),
                         wire.get_reply(1, BACKLIGHT, 100, 31))
        chip = monitor.hwmon()
        with self.assertCounts(bus, cache_hits=2):
            self.assertEqual([chip.read(f"temp{sensor}_input") for sensor in (1, 2, 1, 2)],
                             ["31000", "33500"] * 2)

    def test_any_write_invalidates_the_cache(self):
        sim, bus = self.make_bus(1, cache_ms=HOUR_MS, verify=0)
        netlink, monitor, fd = self.netlink(), bus.monitor(1), self.open(bus.device)

        def with_short_timeout(function, *args, **kwargs):
            with bus.tuned(timeout_ms=SHORT_MS):
                function(*args, **kwargs)

        changes = {
            "a write": lambda: monitor.write("volume", 99),
            "a raw write": lambda: ask(fd, wire.set(1, VOLUME, 99)),
            "a raw command": lambda: ask(fd, wire.command(1, "C210 001D 03")),
            "a broadcast": lambda: with_short_timeout(bus.write, "all/volume", 99),
            "a group": lambda: with_short_timeout(netlink.do, "param-set", bus=0, group=1,
                                                  opcode=VOLUME, value=99),
            "power": lambda: monitor.set(power_mode="on"),
        }
        monitor.read("volume")
        for level, (name, change) in enumerate(changes.items()):
            with self.subTest(name):
                change()
                monitor.read("timing")
                # The reply to a set only echoes the request, so it must not be cached. Give the
                # display a different value to show that.
                sim.set(1, "volume", level)
                self.assertEqual(monitor.number("volume"), level)

    def test_frequent_reads_cost_a_frame_per_cache_ms_and_delay_no_write(self):
        sim, bus = self.make_bus(1, cache_ms=200)
        monitor = bus.monitor(1)
        started = time.monotonic()
        for _ in range(25):
            self.assertEqual(monitor.read("backlight"), "70")
            time.sleep(0.02)
        most = int((time.monotonic() - started) / 0.2) + 1
        self.assertIn(len(sim.take_requests()), range(2, most + 1))

        bus.write("cache_ms", 0)
        with self.line_held(sim, bus):
            blocked(monitor.read, "power_mode")
            writer = blocked(monitor.write, "power_mode", "off")
        writer.result()
        self.assertEqual(sim.requests()[0], wire.command(1, POWER_OFF))

    def test_a_stale_maximum_rejects_no_write(self):
        sim, bus = self.make_bus(1, cache_ms=HOUR_MS)
        monitor = bus.monitor(1)
        self.assertEqual(monitor.read("tile_position"), "1")
        with self.line_held(sim, bus):
            writers = [blocked(monitor.write, name, 3) for name in ("tile_rows", "tile_position")]
        for writer in writers:
            writer.result()
        self.assertEqual(sim.get(1, "tile_position"), 3)
