# SPDX-License-Identifier: GPL-2.0
"""The backlight class calls the driver with a mutex held, so the driver must not wait long."""

import os

from harness.cases.lifetime import LifetimeCase
from harness.fdio import try_read, try_write
from harness.waiting import background


class Readers(LifetimeCase):
    def setUp(self):
        super().setUp()
        self.sim = self.simulate()
        self.bus = self.attach_with_monitor(self.sim, self.sim.path)
        self.device = self.bus.monitor(1).backlight().path

    def test_a_reader_times_out_and_those_behind_it_fail_at_once(self):
        self.make_busy(self.sim, self.bus, 1)
        self.bus.set(timeout_ms=1000)
        files = [self.open(self.device / "actual_brightness", os.O_RDONLY) for _ in range(3)]
        readers = [background(try_read, fd) for fd in files]
        self.assertEqual([reader.result() for reader in readers], ["EBUSY"] * 3)
        self.sim.busy(1, 0, 0)
        self.assertEqual(try_write(self.open(self.device / "brightness", os.O_WRONLY), b"33"), 2)
        self.assertEqual(self.sim.get(1, "backlight"), 33)

    def test_detach_while_a_reader_waits(self):
        with self.sim.paused():
            reader = self.blocked_reader(self.device / "actual_brightness")
            self.bus.detach()
            self.assertEqual(reader.result(), "ENODEV")
        self.assertFalse(self.device.exists())
