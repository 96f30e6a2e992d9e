# SPDX-License-Identifier: GPL-2.0
"""Frames for all displays, or for a group."""

import time

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, VOLUME
from harness.waiting import SHORT_MS, blocked


class Broadcasts(DriverCase):
    def test_replies_are_optional_and_never_match_a_later_request(self):
        sim, bus = self.make_bus("1-3")
        for level, repliers in enumerate(["none", "one", "all"], 1):
            with self.subTest(repliers):
                sim.config(broadcast=repliers)
                with bus.tuned(timeout_ms=150):
                    started = time.monotonic()
                    bus.write("all/backlight", level)
                broadcast, *reads = [entry for entry in sim.log() if entry.direction == "rx"]
                self.assertEqual(broadcast.data, wire.set("*", BACKLIGHT, level))
                self.assertEqual([read.data for read in reads],
                                 [wire.get(n, BACKLIGHT) for n in (1, 2, 3)])
                self.assertGreater(reads[0].start - started, 0.15)
                self.assertEqual(bus.monitor(3).number("backlight"), level)
                sim.clear_log()
        self.assertEqual([bus.number(f"statistics/{name}") for name in ("timeouts", "rx_errors")],
                         [0, 0])

    def test_without_verify_groups_are_addressed_and_no_maximum_is_checked(self):
        sim, bus = self.make_bus("1-3", verify=0)
        netlink = self.netlink()
        sim.set(1, "groups", "A")
        sim.set(2, "groups", "AJ")
        bus.monitor(1).read("volume")
        sim.clear_log()
        bus.write("timeout_ms", SHORT_MS)
        for target in dict(all=True, value=999), dict(group=1, value=1), dict(group=10, value=2):
            self.assertEqual(netlink.do("param-set", bus=0, opcode=VOLUME, **target), dict(bus=0))
        self.assertEqual(netlink.do("command", bus=0, group=10, body="0C"), dict(bus=0))
        sim.wait_for_request(wire.command("J", "0C"))
        self.assertEqual(wire.of_type("E", sim.requests()),
                         [wire.frame(0x2a, 0x30, "E", "0062 03E7"),
                          wire.frame(0x31, 0x30, "E", "0062 0001"),
                          wire.frame(0x3a, 0x30, "E", "0062 0002")])
        self.assertEqual([sim.get(n, "volume") for n in (1, 2, 3)], [1, 2, 40])

    def test_a_broadcast_waits_until_no_display_is_busy(self):
        sim, bus = self.make_bus("1-2")
        self.make_busy(sim, bus, 2)
        writer = blocked(bus.write, "all/volume", 9)
        sim.wait_for_nulls(3)
        self.assertEqual(bus.monitor(1).read("volume"), "40")
        sim.busy(2, 0, 0)
        writer.result()
        sim.wait_for_request(wire.set("*", VOLUME, 9))
        self.assertEqual([sim.get(n, "volume") for n in (1, 2)], [9, 9])
