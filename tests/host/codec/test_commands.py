# SPDX-License-Identifier: GPL-2.0
"""docs/protocol.md and the driver's table say the same about the commands."""

import re
import unittest

from harness.paths import ROOT

GENERATIONS = "G3", "G4", "G5", "MXX1", "M751"
PAGE = (ROOT / "docs/protocol.md").read_text().split("## Commands and generations")[1]
TABLE = (ROOT / "driver/codec/wire.c").read_text()
COMMANDS = dict(re.findall(r'\] = \{ "(\w+)"(.*?)\},', TABLE, re.S))


def manuals(code):
    names = set(re.findall(r"NECMON_GEN_(\w+)", COMMANDS[code]))
    return names - {"M"} | {"MXX1", "M751"} if "M" in names else names


class Commands(unittest.TestCase):
    def test_each_command_is_listed(self):
        self.assertGreater(len(COMMANDS), 100)
        self.assertEqual([code for code in COMMANDS if f"`{code}" not in PAGE], [])

    def test_reads_and_generations_agree(self):
        table = PAGE.split("| Name | Reads |")[1].split("\n\n")[0].splitlines()[2:]
        self.assertGreater(len(table), 30)
        for _, name, reads, writes, _, *marks, _ in (line.split("|") for line in table):
            reads, writes = (re.findall(r"`(\w+)`", cell) for cell in (reads, writes))
            self.assertEqual([code for code in reads + writes if ".reads" in COMMANDS[code]],
                             reads)
            later = [code for code in reads + writes if ".later" in COMMANDS[code]]
            if later:
                self.assertEqual({generation for generation, mark in zip(GENERATIONS, marks)
                                  if mark.strip()}, set().union(*map(manuals, later)), name)
