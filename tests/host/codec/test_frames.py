# SPDX-License-Identifier: GPL-2.0
"""The driver's parser and encoder, compiled in user space, on frames that others wrote down.

The frames of the protocol reference are always tried. A collection of published frames is tried
as well if it lies beside the checkout, as ../shared/frames.tsv.
"""

import csv
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import wire
from harness.paths import ROOT

HERE = Path(__file__).resolve().parent
COLLECTION = ROOT.parent / "shared/frames.tsv"

VALID = [
    "01 30 41 30 45 30 41 02 30 30 31 30 30 30 36 34 03 77 0D",  # backlight 100
    "01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D",  # backlight 80
    "01 30 41 30 45 30 41 02 30 30 36 32 30 30 31 41 03 00 0D",  # volume 26: the check is NUL
    "01 30 30 41 42 30 34 02 42 45 03 01 0D",  # NULL: it is SOH
    "01 30 30 4D 42 30 34 02 42 45 03 0D 0D",  # NULL from display 13: it is CR
    "01 30 30 41 44 31 32 02 30 30 30 30 36 32 30 30 30 30 36 34 30 30 34 38 03 0D 0D",  # volume 72
    "01 30 30 80 42 30 34 02 42 45 03 C0 0D",  # NULL from display 64
]
BAD_CHECK = [
    "01 30 41 30 45 30 41 02 30 30 31 30 30 30 36 34 03 76 0D",  # SOH counted in
    "01 30 41 30 45 30 41 02 30 30 31 30 30 30 36 34 03 74 0D",  # ETX left out
    "01 30 30 41 42 30 34 02 42 44 03 01 0D",  # a bit of the body flipped
]


class Frames(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.program = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "parse_frames"
        subprocess.run(["gcc", "-std=gnu11", "-Wall", "-Wextra", "-Werror", "-g",
                        "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
                        "-I", ROOT / "driver", "-o", cls.program, HERE / "parse_frames.c",
                        ROOT / "driver/codec/frame.c"], check=True)

    def tokens(self, *streams):
        """What the parser finds in each, noise aside: frames in hex, and kinds of damage."""
        output = subprocess.check_output([self.program, *(data.hex() for data in streams)])
        return [[word for word in line.split() if word != "noise"]
                for line in output.decode().splitlines()]

    def replay(self, valid, bad_check):
        valid, bad_check = ([bytes.fromhex(text) for text in texts] for texts in (valid, bad_check))
        frames = bad_check + valid
        expected = ["bad_check"] * len(bad_check) + [data.hex() for data in valid]
        self.assertEqual(self.tokens(*frames), [[token] for token in expected])
        self.assertEqual(self.tokens(b"".join(frames), b"\x01login: \r\n".join(frames)),
                         [expected, expected])

        # The other tests make their frames with this module.
        self.assertEqual([wire.frame(*wire.parse(data)) for data in valid], valid)
        for data in bad_check:
            self.assertRaises(ValueError, wire.parse, data)

    def test_frames_of_the_reference(self):
        self.replay(VALID, BAD_CHECK)

    if COLLECTION.exists():
        def test_published_frames(self):
            with open(COLLECTION, newline="", encoding="utf-8") as file:
                rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
            valid = [row["hex"] for row in rows if row["verdict"] == "valid"]
            bad_check = [row["hex"] for row in rows if row["verdict"] == "bad-bcc"]
            self.assertEqual((len(rows), len(valid), len(bad_check)), (86, 84, 2))
            self.replay(valid, bad_check)
