# SPDX-License-Identifier: GPL-2.0
"""Frames of the later generations that others wrote down, most of them with NEC's SDK.

The tests that replay them exist only if they lie beside the checkout.
"""

import csv
from collections import namedtuple

from harness.paths import ROOT

LATER_FRAMES = ROOT.parent / "shared/frames-later.tsv"

Row = namedtuple("Row", "data from_host meaning")


def later_frames():
    with open(LATER_FRAMES, newline="", encoding="utf-8") as file:
        lines = [line for line in file if not line.startswith("#")]
    rows = [Row(bytes.fromhex(row["hex"]), row["direction"] == "host->monitor", row["meaning"])
            for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)]
    assert len(rows) == 240
    return rows
