# SPDX-License-Identifier: GPL-2.0
"""The kernel's own netlink client, given nothing but our specification, as the manual runs it."""

import json
import os

from harness import manual
from harness.cases.guest import GuestCase


class Ynl(GuestCase):
    def test_lists_monitors_and_sets_a_parameter(self):
        sim, _ = self.make_bus(1, "7:X461UNV")
        example, = manual.examples("netlink.md")
        done = self.execute(*manual.as_command(example), cwd=manual.DOCS.parent,
                            env=os.environ | dict(LINUX=f"{os.environ['NECMON_BUILD']}/linux"))
        displays, reply = map(json.loads, done.stdout.splitlines())
        self.assertEqual([(each["id"], each["model"], each["serial"]) for each in displays],
                         [(1, "P402", "3Z00001NA"), (7, "X461UNV", "3Z00007NA")])
        self.assertEqual(reply, dict(bus=0, id=1, opcode=0x0010, value=80, maximum=100))
        self.assertEqual(sim.get(1, "backlight"), 80)
