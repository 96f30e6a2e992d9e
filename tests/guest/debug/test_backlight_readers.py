# SPDX-License-Identifier: GPL-2.0
"""The backlight class lets in one reader at a time. This takes ten seconds, so it runs once."""

import os

from guest.test_lifetime import Lifetime
from support.sleepers import Sleeper, Users, frozen, read
from support.waiting import PATIENCE, background, wait_until


class Readers(Lifetime):
    def test_those_behind_one_that_waited_in_vain_do_not_wait_too(self):
        sim = self.simulate()
        bus = self.bus_on(sim, sim.path)
        files = [self.open(Users.backlight(bus).path / "actual_brightness", os.O_RDONLY)
                 for _ in range(4)]
        with frozen(sim):
            first = Sleeper("the first reader", read, files[0])
            others = [background(read, fd) for fd in files[1:]]
            self.assertEqual(first.result(), "EBUSY")
        self.assertEqual([other.result(PATIENCE) for other in others], ["EBUSY"] * len(others))
        wait_until(lambda: read(files[0]) == b"%d\n" % Users.BEFORE["backlight"], "an answer")
