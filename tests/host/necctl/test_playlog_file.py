# SPDX-License-Identifier: GPL-2.0
"""The file of playlog --append, which necctl checks and mends before it looks for the driver."""

import subprocess
import tempfile
from pathlib import Path

from harness.cases.necctl_host import NECCTL, HostNecctlCase

HEADING = b"bus,id,serial,record,time,input,signal,picture,sound,audio_input,audio_signal,event\n"
ROW = b'0,1,"A,1",1,2026-12-23 09:30:00,hdmi,1920x1080,normal,normal,hdmi,present,power_on\n'


class File(HostNecctlCase):
    def setUp(self):
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory()), "played.csv")

    def mended(self, content):
        self.file.write_bytes(content)
        done = subprocess.run([NECCTL, "-b", "/dev/null", "playlog", "--append", self.file],
                              capture_output=True, text=True, timeout=60)
        self.assertNotRegex(done.stderr, "played.csv|Sanitizer")
        return self.file.read_bytes()

    def test_a_write_that_was_cut_short_leaves_whole_lines(self):
        for size in 0, 1, len(HEADING) - 2, len(HEADING) - 1:
            self.assertEqual(self.mended(HEADING[:size]), HEADING)
        for size in 1, 2, 6, 9, 20, len(ROW) - 9, len(ROW) - 2:
            self.assertEqual(self.mended(HEADING + ROW + ROW[:size]), HEADING + ROW)
        for content in HEADING + ROW[:-1], HEADING + ROW + bytes(5000):
            self.assertEqual(self.mended(content), HEADING + ROW)
        self.assertEqual(self.mended(HEADING + ROW[:-1] + bytes(9)), HEADING + ROW)
        windows = b"\xef\xbb\xbf" + (HEADING + b",,,\n" + HEADING + ROW).replace(b"\n", b"\r\n")
        for size in -1, -2:
            self.assertEqual(self.mended(windows[:size]), windows)

    def test_a_file_that_is_not_understood_stays_as_it_is(self):
        clean = HEADING + ROW
        for content, cause in [
                (b"root:x:0:0", "line 1: it does not start with the heading"),
                (bytes(512), "not CSV"),
                (clean.replace(b",", b";"), "not separated by commas"),
                (clean.replace(b"\n", b"\r"), "CR alone"),
                (clean.decode().encode("utf-16"), "iconv"),
                (clean.replace(b"2026-12-23 09:30:00", b"12/23/2026 9:30"), "line 2: the time"),
                (clean.replace(b'"A,1"', b"1.23E+11"), "is rounded"),
                (HEADING + ROW[:20] + b"\n" + ROW, "line 2: a record has 12 cells"),
                (clean + b"Total,1", "line 3: a record has 12 cells")]:
            self.file.write_bytes(content)
            self.assertIn(cause, self.refused("playlog", "--append", self.file))
            self.assertEqual(self.file.read_bytes(), content)

    def test_usage(self):
        for more, cause in [("--from=2", "leave out --from"), ("--csv", "not both"),
                            ("erase", "does not take --append")]:
            self.assertIn(cause, self.refused("playlog", "--append", self.file, more))
        self.assertFalse(self.file.exists())
        self.assertIn("no regular file", self.refused("playlog", "--append", self.file.parent))
