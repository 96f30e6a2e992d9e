# SPDX-License-Identifier: GPL-2.0
"""When a read is answered from memory, and when it must not be."""

import time

from harness import wire
from harness.cases.driver import (BACKLIGHT, POWER_OFF, SILENCE_MS, VOLUME, DriverCase, ask,
                                  blocked, take_requests, tuned)
from harness.waiting import PATIENCE

HOUR_MS = 3600000


class Cache(DriverCase):
    def test_a_value_is_reused_unless_a_fresh_one_is_wanted(self):
        sim, bus = self.chain("1-2", cache_ms=HOUR_MS)
        netlink, display = self.netlink(), bus.display(1)
        backlight = dict(bus=0, id=1, opcode=BACKLIGHT)
        self.assertEqual(display.read("backlight"), "70")
        sim.set("all", "backlight", 30)
        with self.assertCounts(bus, cache_hits=3, tx_frames=0):
            self.assertEqual(display.read("backlight"), "70")
            self.assertEqual(display.read("backlight_max"), "100")
            self.assertEqual(netlink.do("param-get", **backlight)["value"], 70)
        self.assertEqual(bus.display(2).read("backlight"), "30")
        self.assertEqual(netlink.do("param-get", **backlight, flags=["fresh"])["value"], 30)
        self.assertEqual(display.read("backlight"), "30")

        sim.set(1, "backlight", 31)
        self.assertEqual(ask(self.open(bus.device), wire.get(1, BACKLIGHT)),
                         wire.get_reply(1, BACKLIGHT, 100, 31))
        chip = display.hwmon()
        with self.assertCounts(bus, cache_hits=2):
            self.assertEqual([chip.read(f"temp{sensor}_input") for sensor in (1, 2, 1, 2)],
                             ["31000", "33500"] * 2)

    def test_what_may_have_changed_a_value_drops_it(self):
        sim, bus = self.chain(1, cache_ms=HOUR_MS)
        netlink, display, fd = self.netlink(), bus.display(1), self.open(bus.device)

        def briefly(function, *args, **kwargs):
            with tuned(bus, timeout_ms=SILENCE_MS):
                function(*args, **kwargs)

        changes = {
            "a write": lambda: display.write("volume", 99),
            "a raw write": lambda: ask(fd, wire.set(1, VOLUME, 99)),
            "a raw command": lambda: ask(fd, wire.command(1, "C210 001D 03")),
            "a broadcast": lambda: briefly(bus.write, "all/volume", 99),
            "a group": lambda: briefly(netlink.do, "param-set", bus=0, group=1, opcode=VOLUME,
                                       value=99),
            "power": lambda: display.set(power_mode="on"),
        }
        display.read("volume")
        for level, (name, change) in enumerate(changes.items()):
            with self.subTest(name):
                change()
                display.read("timing")
                # Not what was asked for, since the reply to a set is only an echo.
                sim.set(1, "volume", level)
                self.assertEqual(display.number("volume"), level)

    def test_a_status_bar_costs_a_frame_per_cache_ms_and_holds_up_nothing(self):
        sim, bus = self.chain(1, cache_ms=200)
        display = bus.display(1)
        started = time.monotonic()
        for _ in range(25):
            self.assertEqual(display.read("backlight"), "70")
            time.sleep(0.02)
        most = int((time.monotonic() - started) / 0.2) + 1
        self.assertIn(len(take_requests(sim)), range(2, most + 1))

        bus.write("cache_ms", 0)
        with self.line_held(sim, bus):
            blocked(display.read, "power_mode")
            writer = blocked(display.write, "power_mode", "off")
        writer.result(PATIENCE)
        self.assertEqual(sim.requests()[0], wire.command(1, POWER_OFF))

    def test_a_cached_maximum_turns_no_value_down(self):
        sim, bus = self.chain(1, cache_ms=HOUR_MS)
        display = bus.display(1)
        self.assertEqual(display.read("tile_position"), "1")
        with self.line_held(sim, bus):
            writers = [blocked(display.write, name, 3) for name in ("tile_rows", "tile_position")]
        for writer in writers:
            writer.result(PATIENCE)
        self.assertEqual(sim.get(1, "tile_position"), 3)
