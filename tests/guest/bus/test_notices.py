# SPDX-License-Identifier: GPL-2.0
"""The line is held for the notice that ends auto ID, whoever has started that."""

import os

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import VOLUME
from harness.fdio import read_frame
from harness.waiting import blocked, wait_until

START = wire.command(1, "CA0A01")


class Notices(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1:V554")
        self.sim.set(1, "notice", "none")

    def test_nothing_is_sent_until_the_notice_is_answered(self):
        self.assertEqual(self.netlink().do("command", bus=0, id=1, body="CA0A01")["body"],
                         b"CB0A0100")
        reader = blocked(self.bus.monitor(1).read, "volume")
        self.sim.add(2, "V554")
        self.assertEqual(self.sim.requests(), [START])
        self.sim.send(wire.reply(1, "A", "CA0A 02 00 02"))
        self.assertEqual(reader.result(), "40")
        self.assertEqual(self.sim.requests()[:2], [START, wire.request(1, "B", "CB0A 02 00")])
        self.assertIn(wire.get(1, VOLUME), self.sim.requests())
        self.bus.wait_for(2)

    def test_a_raw_client_gets_the_receipt_and_the_notice(self):
        self.sim.set(1, "notice", "sdk")
        fd = self.open(self.bus.device)
        os.write(fd, START)
        self.assertEqual([read_frame(fd), read_frame(fd)],
                         [wire.reply(1, "B", "CB0A 01 00"), wire.reply(1, "B", "CA0A 02 01")])

    def test_a_notice_that_nobody_waits_for_is_answered(self):
        self.sim.add(2, "V554")
        self.sim.send(wire.reply(1, "A", "CA0A 02 00 02"))
        wait_until(lambda: self.sim.get(1, "notice_answers") == 1, "the answer")
        self.bus.wait_for(2)
