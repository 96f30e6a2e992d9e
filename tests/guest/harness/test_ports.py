# SPDX-License-Identifier: GPL-2.0
"""The guest's own ports, without the driver: if these fail, the harness is at fault."""

import os
import tty

from harness import machine, wire
from harness.cases.guest import GuestCase


class Ports(GuestCase):
    parameters = None

    def assertAnswers(self, path):
        expected = wire.reply(1, "B", "02 00 D6 00 0004 0001")
        with open(os.open(path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as port:
            tty.setraw(port)
            port.write(wire.command(1, "01D6"))
            self.assertEqual(b"".join(port.read(1) for _ in expected), expected)

    def test_uart_pairs(self):
        for pair in map(machine.uart_pair, range(2)):
            self.simulate(port=pair.far)
            self.assertAnswers(pair.near)

    def test_adapters_can_be_plugged_again(self):
        for adapter in map(self.adapter, range(2)):
            self.simulate(port=adapter.far)
            for _ in range(2):
                self.assertAnswers(adapter.plug())
                adapter.unplug()
