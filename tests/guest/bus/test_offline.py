# SPDX-License-Identifier: GPL-2.0
"""A display that has stopped answering."""

import errno
import time

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import POWER_STATUS, SELECT_SENSOR, VOLUME
from harness.waiting import SHORT_MS, wait_until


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
        self.sim.wait_for_request(wire.get(2, SELECT_SENSOR))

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
        with self.bus.tuned(timeout_ms=SHORT_MS), self.assertErrno(errno.ETIMEDOUT):
            self.monitor.write("volume", 7)
        self.sim.wait_for_request(wire.set(2, VOLUME, 7))
        self.sim.set(2, "mains", "on")
        self.monitor.write("backlight", 8)
        self.assertEqual([self.monitor.read("online"), self.monitor.read("backlight")], ["1", "8"])
