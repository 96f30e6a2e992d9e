# SPDX-License-Identifier: GPL-2.0
"""Dumps by earlier releases restore to the values that their displays held.

old_dumps/COMMIT.ini is what the necctl and the module of that commit dumped from necsim. Display 2
had nearly every parameter that the commit knew. Each V422 had only a few, with values that have
since been given names. COMMIT.values has, for each ID and model, the raw values that the same
commit's restore then changed in a new display. Those are the values of the dumped display, except
that 2dd4134 dumped the third position of a switch as off.
"""

import configparser
import re
from pathlib import Path

from harness.cases.necctl import NecctlCase

DUMPS = Path(__file__).with_name("old_dumps")


class OldDumps(NecctlCase):
    def prepare(self, monitor_id, values):
        """Let the display take these parameters. Returns all that it should have afterwards."""
        own = self.sim.parameters(monitor_id)
        wanted = {field: int(value) for field, value in values.items()
                  if re.fullmatch(r"..-..", field)}
        for opcode, value in wanted.items():
            self.sim.set(monitor_id, f"{opcode}.supported", 1)
            self.sim.set(monitor_id, f"{opcode}.max", 0xffff)
            if opcode not in own:
                self.sim.set(monitor_id, opcode, 2 if value == 1 else 1)
        return own | wanted

    def check(self, commit):
        recorded = configparser.ConfigParser(delimiters="=", interpolation=None)
        recorded.optionxform = str
        recorded.read_string((DUMPS / f"{commit}.values").read_text())
        self.sim, self.bus = self.make_bus(*recorded.sections())
        displays = dict(enumerate((recorded[name] for name in recorded.sections()), 1))
        parameters = {n: self.prepare(n, values) for n, values in displays.items()}

        self.cli("restore", DUMPS / f"{commit}.ini")
        for n, values in displays.items():
            with self.subTest(values.name):
                self.assertEqual(self.sim.parameters(n), parameters[n])
                others = {field: values[field] for field in values.keys() - parameters[n].keys()}
                self.assertEqual({field: self.sim.command(f"get {n} {field}") for field in others},
                                 others)

    def test_2dd4134(self):
        self.check("2dd4134")

    def test_93b8279(self):
        self.check("93b8279")
