# SPDX-License-Identifier: GPL-2.0
"""No signal ends a wait for the backlight class's mutex, so its requests have a time limit."""

import os

from harness.blocked_clients import BlockedClients, Sleeper, frozen, read
from harness.cases.lifetime import LifetimeCase
from harness.waiting import wait_until


class Timeout(LifetimeCase):
    def test_a_reader_times_out(self):
        sim = self.simulate()
        device = BlockedClients.backlight(self.attach_with_monitor(sim, sim.path))
        with frozen(sim):
            fd = self.open(device.path / "actual_brightness", os.O_RDONLY)
            self.assertEqual(Sleeper("the reader", read, fd).result(), "EBUSY")
        wait_until(lambda: read(fd) != "EBUSY", "readers to be served again")
        self.assertEqual(device.number("actual_brightness"), BlockedClients.BEFORE["backlight"])
