# SPDX-License-Identifier: GPL-2.0
"""Displays that are off or warming up: they block no other request, and miss no broadcast."""

import errno

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import CONTRAST, POWER_OFF, POWER_ON, POWER_STATUS, VOLUME
from harness.fdio import ask
from harness.waiting import FOREVER_MS, SHORT_MS, background, blocked


class Off(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2")
        self.sim.set("all", "standby", "null")

    def test_null_from_a_display_that_is_off_does_not_mean_busy(self):
        self.sim.set(2, "power", "off")
        with self.bus.tuned(timeout_ms=SHORT_MS), self.assertErrno(errno.EHOSTDOWN):
            self.bus.write("all/input", "hdmi")
        with self.assertErrno(errno.EHOSTDOWN):
            background(self.bus.monitor(2).read, "volume").result()
        with self.bus.tuned(timeout_ms=SHORT_MS):
            with self.assertErrno(errno.EHOSTDOWN):
                self.bus.write("all/input", "vga")
            background(self.bus.write, "all/power_mode", "on").result()
        self.assertEqual(self.sim.get(2, "power"), "on")
        self.assertLess(self.sim.counters()["nulls"], 20)

    def test_power_requests_overtake_a_waiting_read(self):
        monitor = self.bus.monitor(1)
        monitor.write("power_mode", "off")
        self.sim.busy(1, 0, FOREVER_MS)
        self.bus.set(settle_ms=200)
        reader = blocked(monitor.read, "contrast")
        self.sim.busy(1, 0, 0)
        self.sim.clear_log()
        self.assertEqual(ask(self.open(self.bus.tty), wire.command(1, POWER_STATUS)),
                         wire.reply(1, "B", "02 00 D6 00 0004 0004"))
        self.assertLessEqual(self.sim.requests().index(wire.command(1, POWER_STATUS)), 1)
        with self.assertErrno(errno.EHOSTDOWN):
            reader.result()

        monitor.write("power_mode", "on")
        monitor.write("power_mode", "off")
        reader = background(monitor.read, "contrast")
        monitor.write("power_mode", "on")
        self.assertEqual([self.sim.requests().count(wire.command(1, body))
                          for body in (POWER_ON, POWER_OFF)], [2, 1])
        self.assertLess(self.sim.requests().count(wire.get(1, CONTRAST)), 10)


class WarmingUp(DriverCase):
    def test_a_broadcast_waits_for_a_display_that_reports_only_its_power_mode(self):
        for answer, level in ("power", 9), ("off", 8):
            sim, bus = self.make_bus(1)
            sim.set(1, "power", "off")
            sim.set(1, "warming", answer)
            sim.config(busy_null=FOREVER_MS)
            bus.monitor(1).write("power_mode", "on")
            bus.monitor(1).read("power_mode")
            writer = blocked(bus.write, "all/volume", level)
            sim.wait_for_nulls(8)
            self.assertNotIn(wire.set("*", VOLUME, level), sim.requests())
            sim.busy(1, 0, 0)
            writer.result()
            sim.wait_for_request(wire.set("*", VOLUME, level))
            self.assertEqual(sim.get(1, "volume"), level)
