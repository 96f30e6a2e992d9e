# SPDX-License-Identifier: GPL-2.0
"""What the driver remembers saves the frames around a request, and changes no outcome."""

import errno

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import LANGUAGE, POWER_STATUS, VOLUME

GAIN_RED, GAIN_GREEN, H_POSITION = 0x0016, 0x0018, 0x0020
POWER_QUERY = wire.command(1, POWER_STATUS)


class Remembered(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1, cache_ms=2000)
        self.client = self.netlink()

    def write(self, opcode, value):
        self.client.do("param-set", bus=0, id=1, opcode=opcode, value=value, flags=["no-verify"])
        return "".join(wire.parse(frame).type for frame in self.sim.take_requests())

    def refusal(self, opcode, error, *flags):
        """Whether this error cost a power query."""
        self.sim.clear_log()
        with self.assertErrno(error):
            self.client.do("param-get", bus=0, id=1, opcode=opcode, flags=list(flags))
        self.assertEqual(self.sim.requests()[0], wire.get(1, opcode))
        return POWER_QUERY in self.sim.requests()

    def test_a_maximum_is_asked_for_once_unless_it_varies(self):
        self.assertEqual([self.write(LANGUAGE, value) for value in (2, 3)], ["CE", "E"])
        self.assertEqual([self.write(H_POSITION, value) for value in (2, 3)], ["CE", "CE"])
        with self.assertErrno(errno.ERANGE):
            self.write(LANGUAGE, 15)
        self.assertEqual(self.sim.take_requests(), [wire.get(1, LANGUAGE)])

    def test_a_replaced_display_is_asked_anew(self):
        self.write(LANGUAGE, 2)
        self.refusal(GAIN_RED, errno.EOPNOTSUPP)
        self.sim.add(1, "X461UNV")
        self.necctl("scan", 1)
        with self.assertErrno(errno.ERANGE):
            self.write(LANGUAGE, 14)
        self.assertEqual(self.sim.get(1, "osd_language.sets"), 0)
        self.assertTrue(self.refusal(GAIN_RED, errno.EOPNOTSUPP, "fresh"))

    def test_every_refusal_is_explained_unless_the_caller_declines(self):
        for _ in range(2):
            self.assertTrue(self.refusal(GAIN_RED, errno.EOPNOTSUPP, "fresh"))
        self.sim.set(1, "gain_red.supported", 1)
        self.client.do("param-get", bus=0, id=1, opcode=GAIN_RED, flags=["fresh"])
        self.assertTrue(self.refusal(GAIN_GREEN, errno.EOPNOTSUPP))
        self.sim.set(1, "power", "off")
        for opcode in GAIN_GREEN, GAIN_RED:
            self.assertTrue(self.refusal(opcode, errno.EHOSTDOWN, "fresh"))
        self.assertFalse(self.refusal(VOLUME, errno.EOPNOTSUPP, "unexplained"))
