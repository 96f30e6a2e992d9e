# SPDX-License-Identifier: GPL-2.0
"""No signal ends a wait for the backlight class's mutex, so its requests have a time limit."""

import os

from guest.lifetime.test_removal import Lifetime
from harness.sleepers import Sleeper, Users, frozen, read
from harness.waiting import wait_until


class Limit(Lifetime):
    def test_a_reader_that_waits_in_vain_gives_up(self):
        sim = self.simulate()
        device = Users.backlight(self.bus_on(sim, sim.path))
        with frozen(sim):
            fd = self.open(device.path / "actual_brightness", os.O_RDONLY)
            self.assertEqual(Sleeper("the reader", read, fd).result(), "EBUSY")
        wait_until(lambda: read(fd) != "EBUSY", "readers to be served again")
        self.assertEqual(device.number("actual_brightness"), Users.BEFORE["backlight"])
