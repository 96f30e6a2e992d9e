# SPDX-License-Identifier: GPL-2.0
"""A signal cannot end a wait for the backlight class's mutex, so its requests time out."""

import os

from harness.blocked_clients import BlockedClients
from harness.cases.lifetime import LifetimeCase
from harness.fdio import try_read
from harness.waiting import blocked, wait_until


class Timeout(LifetimeCase):
    def test_a_reader_times_out(self):
        sim = self.simulate()
        device = self.attach_with_monitor(sim, sim.path).monitor(1).backlight()
        with sim.paused():
            fd = self.open(device.path / "actual_brightness", os.O_RDONLY)
            self.assertEqual(blocked(try_read, fd).result(), "EBUSY")
        wait_until(lambda: try_read(fd) != "EBUSY", "readers to be served again")
        self.assertEqual(device.number("actual_brightness"), BlockedClients.BEFORE["backlight"])
