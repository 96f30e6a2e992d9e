# SPDX-License-Identifier: GPL-2.0
"""How necmon.conf is read, by necctl and by necmon-port. /dev/null is the port."""

import subprocess
import tempfile
from pathlib import Path

from harness.cases.necctl_host import HostNecctlCase
from harness.paths import ROOT

SOURCE = ROOT / "userspace/systemd"
SHELLS = (["dash"], ["bash"], ["busybox", "sh"])
OPTIONS = "--ids 1-4 --poll-ms 0"
PLAIN = f"null {OPTIONS}\n"
FORMATS = {
    "plain": PLAIN.encode(),
    "no last newline": PLAIN.strip().encode(),
    "byte order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with CR LF": ("# Büro\n" + PLAIN).replace("\n", "\r\n").encode("utf-16"),
    "appended to UTF-16": "# Büro\n".encode("utf-16") + PLAIN.encode(),
    "CR alone": ("zero --ids 9\n" + PLAIN).replace("\n", "\r").encode(),
    "no-break spaces": PLAIN.replace(" ", "\u00a0").encode(),
    "tabs and comments": b"#null --ids 9\n\n \t/dev/null\t--ids 1-4  --poll-ms 0 # lobby\n",
    "two lines, two names": b"null --ids 1-4\nzero --scan 1\n./null --poll-ms 0\n",
    "spaces in a list": b"null --ids 1, 2 ,3 - 4 --poll-ms=0\n",
    "quotes": b""""null" --ids "1-4" --poll-ms='0'\n""",
    "semicolons": b"; null --ids 9\nnull --ids 1-4 --poll-ms 0 ; lobby, 2nd floor\n",
    "word processor": "null \u2013ids \u201c1\u20134\u201d \u2014poll-ms 0\n".encode(),
    "code page": "null --ids 1\u20134 --poll-ms 0\n".encode("cp1252"),
    "continued": b"null\n  --ids 1-4\n# why\n\t--poll-ms 0\nzero\n  --retries 9\n",
    "backslash": b"null --ids 1-4 \\\n  --poll-ms 0\n",
    "colon": b"null: --ids 1-4 --poll-ms 0\n",
    "another port's mistake": b"zero --idz x\n" + PLAIN.encode(),
}


class PortOptions(HostNecctlCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.config = self.home / "necmon.conf"
        self.check = ["attach", "--check", "--config", self.config, "/dev/null"]
        script = (SOURCE / "necmon-port.in").read_text()
        (self.home / "necmon-port").write_text(script.replace("@SYSCONFDIR@", str(self.home)))

    def is_named(self, *names, shell=SHELLS[0]):
        done = subprocess.run([*shell, "necmon-port", "is-named", *names], cwd=self.home)
        self.assertIn(done.returncode, (0, 1))
        return not done.returncode

    def test_every_format_gives_the_same_options(self):
        for name, data in FORMATS.items():
            self.config.write_bytes(data)
            with self.subTest(name):
                self.assertEqual(self.necctl(*self.check).stdout, f"/dev/null gets {OPTIONS}\n")
                for shell in SHELLS:
                    self.assertTrue(self.is_named("x", "null", shell=shell), shell)

    def test_a_mistake_is_named_by_file_line_and_cause(self):
        for text, line, cause in [
            ("# x\nnull --idz 1", 2, "did you mean --ids?"),
            ("null --ids 1 2", 1, "no list of monitor IDs"),
            ("null\n\n  --poll-ms soon", 3, "no number"),
            ("null --ids\nzero", 1, "needs its LIST"),
            ("null --ids 1;2", 1, "';' starts a comment"),
            ("null --ids 1; --poll-ms 0", 1, "';' starts a comment"),
            ("null --ids 1\nnull --ids 2", 2, "already given on line 1"),
            ("null --ids 1\n  --scan 2", 1, "leave out one"),
            ("null --pacing fast", 1, "neither auto nor fixed"),
            ("null --pacing auto\n  --interval-ms 0", 2, "makes the pacing fixed"),
            ("null 1-4", 1, "belongs to no option"),
            ("null * $HOME", 1, "'*' belongs to no option"),
            ("null\n  ids 1-4", 2, "did you mean --ids?"),
            ("null --force", 1, "no option for a port"),
            ("--ids 1\nnull", 1, "needs a port"),
        ]:
            self.config.write_text(text)
            with self.subTest(text):
                stderr = self.refused(*self.check)
                self.assertIn(f"{self.config}, line {line}: ", stderr)
                self.assertIn(cause, stderr)

    def test_pacing(self):
        self.config.write_text("null --interval-ms 50 --pacing=Fixed")
        self.assertEqual(self.necctl(*self.check).stdout,
                         "/dev/null gets --pacing fixed --interval-ms 50\n")

    def test_no_file_and_the_installed_one_name_no_port(self):
        self.assertIn("no options", self.necctl(*self.check).stdout)
        self.config.write_bytes((SOURCE / "necmon.conf").read_bytes())
        self.assertIn("no options", self.necctl(*self.check).stdout)
        self.assertFalse(self.is_named("null", ""))

    def test_a_name_matches_whole(self):
        self.config.write_text("ttyTEST10\n")
        self.assertFalse(self.is_named("ttyTEST1", "tty.*"))
