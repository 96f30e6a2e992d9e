# SPDX-License-Identifier: GPL-2.0
"""How necmon.conf is read, by necctl and by necmon-port. /dev/null is the port."""

import os
import subprocess
import tempfile
from pathlib import Path

from harness.cases.necctl_host import NECCTL, HostNecctlCase
from harness.paths import ROOT

SOURCE = ROOT / "userspace/systemd"
SHELLS = (["dash"], ["bash"], ["busybox", "sh"])
OPTIONS = "--ids 1-4 --poll-ms 0"
PLAIN = f"null {OPTIONS}\n"
FORMATS = {
    "plain": PLAIN.encode(),
    "no last newline": PLAIN.strip().encode(),
    "byte order mark": PLAIN.encode("utf-8-sig"),
    "CR LF": ("# Büro\n" + PLAIN).replace("\n", "\r\n").encode(),
    "code page in comments": f"# Büro\nnull {OPTIONS} ; Büro\n".encode("cp1252"),
    "CR alone": ("zero --ids 9\n" + PLAIN).replace("\n", "\r").encode(),
    "no-break spaces": PLAIN.replace(" ", "\u00a0").encode(),
    "tabs and comments": b"#null --ids 9\n\n \t/dev/null\t--ids 1-4  --poll-ms 0 # lobby\n",
    "two lines, two names": b"null --ids 1-4\nzero --scan 1\n./null --poll-ms 0\n",
    "spaces in a list": b"null --ids 1, 2 ,3 - 4 --poll-ms=0\n",
    "quotes": b""""null" --ids "1-4" --poll-ms='0'\n""",
    "semicolons": b"; null --ids 9\nnull --ids 1-4 --poll-ms 0 ; lobby, 2nd floor\n",
    "IDs in a comment": b"null --poll-ms 0 --ids 1-4 ; 1-2 are in the lobby\n",
    "word processor": "null \u2013ids \u201c1\u20134\u201d \u2014poll-ms 0\n".encode(),
    "continued": b"null\n  --ids 1-4\n# why\n\t--poll-ms 0\nzero\n  --retries 9\n",
    "backslash": b"null --ids 1-4 \\\n  --poll-ms 0\n",
    "colon": b"null: --ids 1-4 --poll-ms 0\n",
    "another port's mistake": b"zero --idz \xfc\n" + PLAIN.encode(),
}
UTF_16 = "iconv -f UTF-16 -t UTF-8"
CODE_PAGE = "line 1: this is not UTF-8.*iconv -f WINDOWS-1252 -t UTF-8"
# What is refused, the message, and whether it still names the port.
NOT_UTF_8 = [
    (PLAIN.encode("utf-16"), UTF_16, False),
    ("# Büro\n".encode("utf-16") + PLAIN.encode(), UTF_16, False),
    ("null --ids 1\u20134\n".encode("cp1252"), CODE_PAGE, True),
    ("null\u00a0--ids 1\n".encode("cp1252"), CODE_PAGE, False),
    ("B\u00fcro\nnull\n".encode("cp1252"), CODE_PAGE, True),
]


class PortOptions(HostNecctlCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.config = self.home / "necmon.conf"
        self.check = ["attach", "--check", "--config", self.config, "/dev/null"]
        script = (SOURCE / "necmon-port.in").read_text()
        script = script.replace("@SYSCONFDIR@", str(self.home))
        (self.home / "necmon-port").write_text(script.replace("@BINDIR@", str(NECCTL.parent)))
        self.log = self.home / "log"
        self.log.touch()
        (self.home / "logger").write_text(f'#!/bin/sh\necho "$*" >{self.log}\n')
        (self.home / "logger").chmod(0o755)

    def is_named(self, *names, shell=SHELLS[0]):
        done = subprocess.run([*shell, "necmon-port", "is-named", *names], cwd=self.home,
                              env=dict(os.environ, PATH=f"{self.home}:{os.environ['PATH']}"))
        self.assertIn(done.returncode, (0, 1))
        return not done.returncode

    def test_every_format_gives_the_same_options(self):
        for name, data in FORMATS.items():
            self.config.write_bytes(data)
            with self.subTest(name):
                self.assertEqual(self.necctl(*self.check).stdout, f"/dev/null gets {OPTIONS}\n")
                for shell in SHELLS:
                    self.assertTrue(self.is_named("x", "null", shell=shell), shell)
                self.assertEqual(self.log.read_text(), "")

    def test_another_encoding_is_refused_and_logged(self):
        for data, message, is_named in NOT_UTF_8:
            self.config.write_bytes(data)
            self.log.write_text("")
            with self.subTest(data):
                self.assertRegex(self.refused(*self.check), f"{self.config}.*{message}")
                self.assertEqual(self.is_named("null"), is_named)
                self.assertRegex(self.log.read_text(), f"{self.config}.*{message}")
                self.assertEqual("not kept off null" in self.log.read_text(), not is_named)

    def test_a_mistake_in_the_options_does_not_give_the_port_to_modemmanager(self):
        self.config.write_text("null --idz 1\n")
        self.assertFalse(self.is_named("zero"))
        self.assertEqual(self.log.read_text(), "")
        self.assertTrue(self.is_named("null"))
        self.assertIn("line 1: unknown option --idz", self.log.read_text())

    def test_a_mistake_is_named_by_file_line_and_cause(self):
        for text, line, cause in [
            ("# x\nnull --idz 1", 2, "did you mean --ids?"),
            ("null --ids 1 2", 1, "no list of monitor IDs"),
            ("null\n\n  --poll-ms soon", 3, "no number"),
            ("null --ids\nzero", 1, "needs its LIST"),
            ("null --ids 1;2", 1, "';' starts a comment"),
            ("null --ids 1;2 --poll-ms 0", 1, "';' starts a comment"),
            ("null --ids --poll-ms 0", 1, "needs its LIST"),
            ("null --no-verify 0", 1, "takes no argument"),
            ("null --check", 1, "no option for a port"),
            ("null --ids 1\u20224", 1, "U+2022"),
            ("null --ids 1; --poll-ms 0", 1, "';' starts a comment"),
            ("null --ids 1\nnull --ids 2", 2, "already given on line 1"),
            ("null --ids 1\n  --scan 2", 1, "leave out one"),
            ("null --pacing fast", 1, "neither auto nor fixed"),
            ("null --pacing auto\n  --interval-ms 0", 2, "makes the pacing fixed"),
            ("null 1-4", 1, "belongs to no option"),
            ("null * $HOME", 1, "'*' belongs to no option"),
            ("null\n  ids 1-4", 2, "did you mean --ids?"),
            ("null --labels 1=menu left", 1, "display 1: 'menu left' is no label"),
            ("null --labels 1=all", 1, "all means every display"),
            ("null --labels 1=2nd", 1, "starts with a letter"),
            ("null --labels 1=" + "a" * 32, 1, "31 characters at most"),
            ("null --labels 1=,2=b", 1, "display 1: a label is missing"),
            ("null --labels lobby", 1, "'lobby' is not ID=LABEL"),
            ("null --labels 1-2=wall", 1, "is not ID=LABEL"),
            ("null --labels 101=a", 1, "no monitor ID from 1 to 100"),
            ("null --labels 1=a,1=b", 1, "display 1 is named twice"),
            ("null --labels 1=a,2=A", 1, "displays 1 and 2 cannot both have the label a"),
            ("null --labels 1=a;2=b", 1, "';' starts a comment"),
            ("null --labels 1=a,", 1, "a comma too many"),
            ("null --labels 1=a, \\\n  2=b", 2, "keep --labels on one line"),
            ("null --ids 1\n  --labels 2=b", 2, "display 2 is not among --ids"),
            ("null --force", 1, "no option for a port"),
            ("--ids 1\nnull", 1, "needs a port"),
        ]:
            self.config.write_text(text)
            with self.subTest(text):
                stderr = self.refused(*self.check)
                self.assertIn(f"{self.config}, line {line}: ", stderr)
                self.assertIn(cause, stderr)

    def test_the_instance_of_a_lan_unit_finds_its_line_however_either_is_spelled(self):
        for instance, address, names, others in [
            ("menu/left", "menu-left", ["tcp://menu-left", "Menu-Left:7142", "TCP://menu-left/"],
             ["menu-left:7143", "menu", "ttyS1", "serial/by-id/a:0:2"]),
            ("a-b:99", "a-b:99", ["a-b:99"], ["a-b"]),
            ("127.0.0.1", "127.0.0.1", ["127.0.0.1:", "tcp://127.0.0.1:7142"], ["127.0.0.10"]),
            ("::1", "[::1]", ["::1", "tcp://0:0::1", "[::1]:7142"], ["::2", "[::1]:99"]),
            ("fe80::a%lo", "[fe80::a%lo]", ["FE80::A%lo"], ["fe80::a"]),
            ("[::1]:99", "[::1]:99", ["tcp://[::1]:99"], ["::1:99"]),
        ]:
            # necctl gets --check too, so it connects to nothing.
            script = (self.home / "necmon-port").read_text().replace("--foreground", "--check")
            for name in names:
                lines = [f"{other} --retries 9" for other in others] + [f"{name} {OPTIONS}"]
                self.config.write_text("\n".join(lines))
                for shell in SHELLS:
                    self.assertEqual(
                        subprocess.check_output([*shell, "-c", script, "", "attach-lan", instance],
                                                text=True), f"tcp://{address} gets {OPTIONS}\n")

    def test_pacing(self):
        self.config.write_text("null --interval-ms 50 --pacing=Fixed")
        self.assertEqual(self.necctl(*self.check).stdout,
                         "/dev/null gets --pacing fixed --interval-ms 50\n")

    def test_labels_as_people_type_them(self):
        for text in ["--labels 1=lobby,2=menu-2", "--labels=2=Menu-2,1=LOBBY",
                     "--labels 1 = lobby , 2 = menu-2 ; 2 is new", "--labels 1=lobby 2=menu-2",
                     "--labels = '1=lobby, 2=menu-2'", '--labels 1="lobby","2"="menu-2"',
                     "\u2013labels \u201c1=lobby,\u00a02=menu\u20132\u201d"]:
            self.config.write_text(f"zero --labels 1=hall\nnull {text}\n  --poll-ms=0")
            with self.subTest(text):
                done = self.necctl(*self.check)
                self.assertEqual((done.stdout, done.stderr),
                                 ("/dev/null gets --labels 1=lobby,2=menu-2 --poll-ms 0\n", ""))
        self.config.write_text("null --labels 1=lobby\ntcp://a --labels 1=hall, 2=Lobby")
        self.assertIn("another port has the label lobby too", self.necctl(*self.check).stderr)

    def test_an_empty_scan(self):
        self.config.write_text('null --scan "" --no-verify')
        self.assertEqual(self.necctl(*self.check).stdout, "/dev/null gets --scan '' --no-verify\n")

    def test_no_file_and_the_installed_one_name_no_port(self):
        self.assertIn("no options", self.necctl(*self.check).stdout)
        self.config.write_bytes((SOURCE / "necmon.conf").read_bytes())
        self.assertIn("no options", self.necctl(*self.check).stdout)
        self.assertFalse(self.is_named("null", ""))

    def test_a_name_matches_whole(self):
        self.config.write_text("ttyTEST10\n")
        self.assertFalse(self.is_named("ttyTEST1", "tty.*"))
