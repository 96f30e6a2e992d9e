# SPDX-License-Identifier: GPL-2.0
"""The backlight class calls the driver under a mutex, which a reader must not keep to itself."""

import os

from guest.driver_case import BACKLIGHT
from guest.test_lifetime import Lifetime
from support import wire
from support.sleepers import Sleeper, Users, frozen, read, write


class Readers(Lifetime):
    def setUp(self):
        super().setUp()
        self.sim = self.simulate()
        self.bus = self.bus_on(self.sim, self.sim.path)
        self.device = Users.backlight(self.bus).path

    def reader(self, path):
        return Sleeper(f"a reader of {path.name}", read, self.open(path, os.O_RDONLY))

    def test_a_write_goes_ahead_of_them(self):
        with frozen(self.sim):
            self.reader(self.bus.display(1).path / "contrast")
            readers = [self.reader(self.device / "actual_brightness") for _ in range(2)]
            writer = Sleeper("the writer", write,
                             self.open(self.device / "brightness", os.O_WRONLY), b"33")
        self.assertEqual([user.result() for user in (writer, *readers)], [2, b"33\n", b"33\n"])
        self.assertEqual(self.sim.requests(),
                         [Users.FRAME, wire.set(1, BACKLIGHT, 33), wire.get(1, BACKLIGHT)])

    def test_the_port_goes_while_they_wait(self):
        with frozen(self.sim):
            readers = [self.reader(self.device / "actual_brightness") for _ in range(2)]
            self.bus.detach()
            self.assertEqual([reader.result() for reader in readers], ["ENODEV"] * 2)
        self.assertFalse(self.device.exists())
