# SPDX-License-Identifier: GPL-2.0
"""Displays that are busy or offline, and frames for many displays."""

import errno
import time

from harness import wire
from harness.cases.driver import (BACKLIGHT, INPUT, MEDIUM_MS, POWER_OFF, POWER_ON, POWER_STATUS,
                                  SELECT_SENSOR, SHORT_MS, VOLUME, DriverCase, blocked, of_type,
                                  take_requests, tuned, wait_for_request)
from harness.waiting import TIMEOUT, wait_until

FOREVER_MS = 100000


def wait_for_nulls(sim, count):
    goal = sim.counters()["nulls"] + count
    wait_until(lambda: sim.counters()["nulls"] >= goal, f"{count} more NULLs")


def accepted_sets(sim):
    """The sets that were acknowledged, as (ID, parameter, value)."""
    replies = [entry.frame for entry in sim.log() if entry.direction == "tx"]
    return [(reply.id, int(reply.text[2:6], 16), int(reply.text[12:], 16))
            for reply in replies if reply.type == "F"]


class Busy(DriverCase):
    def test_writes_right_after_power_on_wait_until_the_display_is_ready(self):
        sim, bus = self.make_bus("1-2", retries=0)
        monitor = bus.monitor(1)
        sim.set(1, "power", "off")
        sim.config(busy_silent=FOREVER_MS)
        monitor.write("power_mode", "on")
        with tuned(bus, timeout_ms=SHORT_MS):
            writers = [blocked(monitor.write, *write) for write in [("input", "hdmi"), ("mute", 1)]]
            wait_until(lambda: bus.number("statistics/timeouts") > 3, "silent tries")
            sim.busy(1, 0, FOREVER_MS)
        wait_for_nulls(sim, 5)
        bus.monitor(2).write("volume", 5)
        self.assertEqual(bus.monitor(2).read("volume"), "5")

        sim.config(busy_silent=0, busy_null=50)
        sim.busy(1, 0, 0)
        for writer in writers:
            writer.result(TIMEOUT)
        self.assertEqual(accepted_sets(sim), [(2, VOLUME, 5), (1, INPUT, 0x11), (1, 0x008d, 1)])
        self.assertEqual(sim.requests().count(wire.command(1, POWER_ON)), 1)
        self.assertEqual(monitor.read("online"), "1")

    def test_each_slow_operation_makes_requests_wait(self):
        sim, bus = self.make_bus(1, retries=0)
        netlink = self.netlink()
        key = wire.command(1, "C210 0017 03")
        for opcode, value, flags in [(INPUT, 1, []), (0x0273, 1, []), (0x001e, 1, []),
                                     (0x02cb, 2, []), (BACKLIGHT, 1, ["slow"])]:
            with self.subTest(f"{opcode:04X}"):
                sim.config(busy_null=FOREVER_MS)
                netlink.do("param-set", bus=0, id=1, opcode=opcode, value=value, flags=flags)
                sim.busy(1, 0, FOREVER_MS)
                once = netlink.send("command", bus=0, id=1, body=key[8:-3], flags=["raw"])
                read = netlink.send("param-get", bus=0, id=1, opcode=VOLUME)
                wait_for_nulls(sim, 3)
                self.assertNotIn(key, sim.requests())
                sim.busy(1, 0, 0)
                self.assertEqual(netlink.replies(read)[0]["value"], 40)
                netlink.replies(once)
                self.assertEqual(take_requests(sim).count(key), 1)

    def test_retries_are_settle_ms_apart(self):
        sim, bus = self.make_bus(1, settle_ms=100)
        sim.config(busy_null=FOREVER_MS)
        bus.monitor(1).write("power_mode", "on")
        reader = blocked(bus.monitor(1).read, "volume")
        wait_for_nulls(sim, 3)
        sim.busy(1, 0, 0)
        self.assertEqual(reader.result(TIMEOUT), "40")
        log = sim.log()
        self.assertGreaterEqual(min(request.start - reply.end
                                    for reply, request in zip(log[1::2], log[2::2])), 0.1)

    def test_a_slow_operation_gets_a_longer_timeout(self):
        sim, bus = self.make_bus(1, retries=0)
        bus.write("timeout_ms", MEDIUM_MS)
        sim.fault("late", ms=MEDIUM_MS + 100)
        bus.monitor(1).write("power_mode", "off")
        self.assertEqual(sim.requests(), [wire.command(1, POWER_OFF)])


class Broadcasts(DriverCase):
    def test_replies_are_optional_and_never_match_a_later_request(self):
        sim, bus = self.make_bus("1-3")
        for level, repliers in enumerate(["none", "one", "all"], 1):
            with self.subTest(repliers):
                sim.config(broadcast=repliers)
                with tuned(bus, timeout_ms=150):
                    started = time.monotonic()
                    bus.write("all/backlight", level)
                self.assertEqual(bus.monitor(3).number("backlight"), level)
                broadcast, read = [entry for entry in sim.log() if entry.direction == "rx"]
                self.assertEqual(broadcast.data, wire.set("*", BACKLIGHT, level))
                self.assertGreater(read.start - started, 0.15)
                sim.clear_log()
        self.assertEqual([bus.number(f"statistics/{name}") for name in ("timeouts", "rx_errors")],
                         [0, 0])

    def test_groups_are_addressed_and_no_maximum_is_checked(self):
        sim, bus = self.make_bus("1-3")
        netlink = self.netlink()
        sim.set(1, "groups", "A")
        sim.set(2, "groups", "AJ")
        bus.monitor(1).read("volume")
        sim.clear_log()
        bus.write("timeout_ms", SHORT_MS)
        for target in dict(all=True, value=999), dict(group=1, value=1), dict(group=10, value=2):
            self.assertEqual(netlink.do("param-set", bus=0, opcode=VOLUME, **target), dict(bus=0))
        self.assertEqual(netlink.do("command", bus=0, group=10, body="0C"), dict(bus=0))
        wait_for_request(sim, wire.command("J", "0C"))
        self.assertEqual(of_type("E", sim.requests()), [wire.frame(0x2a, 0x30, "E", "0062 03E7"),
                                                        wire.frame(0x31, 0x30, "E", "0062 0001"),
                                                        wire.frame(0x3a, 0x30, "E", "0062 0002")])
        self.assertEqual([sim.get(n, "volume") for n in (1, 2, 3)], [1, 2, 40])

    def test_a_broadcast_waits_until_no_display_is_busy(self):
        sim, bus = self.make_bus("1-2")
        sim.config(busy_null=FOREVER_MS)
        bus.monitor(2).write("input", "vga")
        writer = blocked(bus.write, "all/volume", 9)
        wait_for_nulls(sim, 3)
        self.assertEqual(bus.monitor(1).read("volume"), "40")
        sim.busy(2, 0, 0)
        writer.result(TIMEOUT)
        wait_for_request(sim, wire.set("*", VOLUME, 9))
        self.assertEqual([sim.get(n, "volume") for n in (1, 2)], [9, 9])


class Offline(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2")
        self.monitor = self.bus.monitor(2)
        self.take_offline(self.sim, self.bus, 2)

    def test_reads_fail_at_once_and_start_a_probe(self):
        started = time.monotonic()
        with self.line_held(self.sim, self.bus):
            for name in ["backlight", "power_mode", "volume_max", "diagnosis"] * 3:
                with self.assertErrno(errno.ETIMEDOUT):
                    self.monitor.read(name)
            self.assertEqual(self.monitor.read("model"), "P402")
            self.sim.set(2, "mains", "on")
        wait_until(lambda: self.monitor.read("online") == "1", "the probe to find it")
        self.assertEqual(self.sim.requests()[0], wire.command(2, POWER_STATUS))
        self.assertEqual(self.monitor.read("backlight"), "70")
        wait_for_request(self.sim, wire.get(2, SELECT_SENSOR))

        self.take_offline(self.sim, self.bus, 2)
        probes = self.bus.number("statistics/silent_probes")
        self.bus.write("timeout_ms", SHORT_MS)
        for _ in range(10):
            with self.assertErrno(errno.ETIMEDOUT):
                self.monitor.read("backlight")
            time.sleep(SHORT_MS / 1000)
        self.assertLessEqual(self.bus.number("statistics/silent_probes") - probes,
                             (time.monotonic() - started) // 5)

    def test_writes_are_always_tried(self):
        with tuned(self.bus, timeout_ms=SHORT_MS), self.assertErrno(errno.ETIMEDOUT):
            self.monitor.write("volume", 7)
        wait_for_request(self.sim, wire.set(2, VOLUME, 7))
        self.sim.set(2, "mains", "on")
        self.monitor.write("backlight", 8)
        self.assertEqual([self.monitor.read("online"), self.monitor.read("backlight")], ["1", "8"])
