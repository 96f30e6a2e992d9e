# SPDX-License-Identifier: GPL-2.0
"""How necmon-port reads necmon.conf. /dev/null is the port, and necctl only prints its words."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from support.runner import TESTS

SOURCE = TESTS.parent / "userspace/systemd"
SHELLS = (["dash"], ["bash"], ["busybox", "sh"])
PLAIN = "null --ids 1-4 --poll-ms 0\n"
SPELLINGS = {
    "plain": PLAIN.encode(),
    "no last newline": PLAIN.strip().encode(),
    "byte order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with CR LF": ("# Büro\n" + PLAIN).replace("\n", "\r\n").encode("utf-16"),
    "CR alone": ("zero --ids 9\n" + PLAIN).replace("\n", "\r").encode(),
    "no-break spaces": PLAIN.replace(" ", "\u00a0").encode(),
    "tabs and comments": b"#null --ids 9\n\n \t/dev/null\t--ids 1-4  --poll-ms 0 # lobby\n",
    "two lines, two names": b"null --ids 1-4\nzero --scan 1\n./null --poll-ms 0\n",
}


class PortOptions(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.config = self.home / "necmon.conf"
        script = (SOURCE / "necmon-port.in").read_text()
        for name in "@SYSCONFDIR@", "@BINDIR@":
            script = script.replace(name, str(self.home))
        (self.home / "necmon-port").write_text(script)
        (self.home / "necctl").write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
        (self.home / "necctl").chmod(0o755)

    def port(self, *argv, shell=SHELLS[0]):
        return subprocess.run([*shell, "necmon-port", *argv], cwd=self.home, text=True,
                              capture_output=True)

    def options(self, shell=SHELLS[0]):
        words = self.port("attach", "null", shell=shell).stdout.splitlines()[1:]
        self.assertEqual(words[:3], ["attach", "--foreground", "/dev/null"])
        return words[3:]

    def test_every_spelling_gives_the_same_options(self):
        for name, data in SPELLINGS.items():
            self.config.write_bytes(data)
            for shell in SHELLS:
                with self.subTest(name, shell=shell):
                    self.assertEqual(self.options(shell), PLAIN.split()[1:])
                    self.assertEqual(self.port("is-named", "x", "null", shell=shell).returncode, 0)

    def test_no_file_and_the_installed_one_name_no_port(self):
        self.assertEqual(self.options(), [])
        self.config.write_bytes((SOURCE / "necmon.conf").read_bytes())
        self.assertEqual(self.options(), [])
        self.assertEqual(self.port("is-named", "null", "").returncode, 1)

    def test_a_name_matches_whole(self):
        self.config.write_text("ttyTEST10\n")
        self.assertEqual(self.port("is-named", "ttyTEST1", "tty.*").returncode, 1)

    def test_options_are_not_expanded(self):
        self.config.write_text("null * $HOME $(date)\n")
        self.assertEqual(self.options(), ["*", "$HOME", "$(date)"])
