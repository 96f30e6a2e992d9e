# SPDX-License-Identifier: GPL-2.0
"""The kernel's own netlink client, given nothing but our specification."""

import json
import os
from pathlib import Path

from support.guest import GuestCase
from support.netlink import SPEC

LINUX = Path(os.environ["NECMON_BUILD"], "linux")


class Ynl(GuestCase):
    def cli(self, *argv):
        # Checking the schema takes an emulated machine long; tests/build does it.
        return json.loads(self.execute("python3", LINUX / "tools/net/ynl/cli.py", "--spec", SPEC,
                                       "--no-schema", "--output-json", *argv).stdout)

    def test_lists_displays_and_sets_a_parameter(self):
        sim, _ = self.chain(1, "7:X461UNV")
        self.assertEqual([(display["id"], display["model"], display["serial"])
                          for display in self.cli("--dump", "monitor-get")],
                         [(1, "P402", "3Z00001NA"), (7, "X461UNV", "3Z00007NA")])

        request = dict(bus=0, id=7, opcode=0x0010, value=80)
        reply = self.cli("--do", "param-set", "--json",
                         json.dumps(request | {"flags": ["repeatable"]}))
        self.assertEqual(reply, request | {"maximum": 100})
        self.assertEqual(sim.get(7, "backlight"), 80)
