# SPDX-License-Identifier: GPL-2.0
"""necsim's command line and control channel, and its manual page."""

import re
import signal
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness.fdio import Host
from harness.paths import ROOT
from harness.sim import Sim, SimError, program
from harness.waiting import TIMEOUT


def necsim(*args, commands=""):
    return subprocess.run([program(), "--quit-on-eof", *args], input=commands, text=True,
                          capture_output=True, timeout=TIMEOUT, check=False)


class CommandLine(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_displays_and_commands(self):
        result = necsim("-e", "set 7 volume 0x10", "--latency", "5", "--unpaced", "1-2,7",
                        "3:x461unv", commands="list\r\n\n# nothing\nget 7 00-62\nconfig latency")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertRegex(result.stdout, r"^ready pty /dev/pts/\d+\n")
        self.assertEqual(result.stdout.splitlines()[1:],
                         ["ok 1=P402 2=P402 3=X461UNV 7=P402", "ok 16", "ok 5"])

    def test_mistakes_are_named(self):
        for args, status, message in [
            (["0"], 2, "IDs from 1 to 100"),
            (["1-101"], 2, "IDs from 1 to 100"),
            (["1:P999"], 2, "'P999' is not one of: P402"),
            (["--baud", "fast"], 2, "'fast' is not a number"),
            (["--tcp", "65536"], 2, "0 to 65535"),
            (["--tcp", "0", "--link", self.home / "link"], 2, "only one of"),
            (["-e", "set 2 volume 1"], 2, "no display 2"),
            (["--colour"], 2, "--help"),
            (["--tty", self.home / "none"], 1, "as a serial port"),
            (["--log", self.home / "none/log"], 1, "cannot write the log"),
        ]:
            with self.subTest(args):
                result = necsim(*args)
                self.assertEqual((result.returncode, result.stdout), (status, ""))
                self.assertIn(message, result.stderr)

    def test_a_file_is_never_replaced(self):
        path = self.home / "file"
        path.write_text("precious")
        for option in ("--link", "--unix", "--control"):
            with self.subTest(option):
                self.assertEqual(necsim(option, path).returncode, 1)
                self.assertEqual(path.read_text(), "precious")

    def test_a_socket_is_replaced_only_once_it_is_abandoned(self):
        path = self.home / "socket"
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(path))
            listener.listen()
            self.assertEqual(necsim("--unix", path).returncode, 1)
            self.assertTrue(path.is_socket())
        self.assertEqual(necsim("--unix", path).returncode, 0)

    def test_it_cleans_up_after_a_signal(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            with self.subTest(number.name), Sim() as sim:
                paths = [Path(sim.path), Path(sim.control_path)]
                self.assertLessEqual(set(paths), set(paths[0].parent.iterdir()))
                sim.process.send_signal(number)
                self.assertEqual(sim.process.wait(TIMEOUT), 0)
                self.assertFalse(set(paths) & set(paths[0].parent.iterdir()))

    def test_the_manual_has_every_option_command_field_setting_and_fault(self):
        manual = (ROOT / "userspace/man/necsim.1").read_text().replace("\\-", "-")
        answers = necsim(commands="help\nhelp fields\nconfig ?\nfault ?\n").stdout.splitlines()
        words = re.findall(r"--[a-z-]+", necsim("--help").stdout)
        words += re.findall(r"(?:ok|;) (\w+)", answers[1])
        words += [field.rstrip(".0123456789") for field in answers[2].split()[2:]]
        words += answers[3].split(":")[1].split() + answers[4].split(":")[1].split()
        self.assertLessEqual({"--link", "quit", "mains", "baud", "late"}, set(words))
        self.assertEqual([word for word in words
                          if not re.search(rf"(?m)^\.B.* {word}\d?\b", manual)], [])


class ControlChannel(unittest.TestCase):
    def test_a_mistake_is_named_and_changes_nothing(self):
        with Sim("1-2") as sim:
            before = sim.parameters(1)
            for line, message in [
                ("dance", "is no command"),
                ("set", "usage: set IDS FIELD VALUE"),
                ("quit now", "usage: quit"),
                ("set 1,3 volume 1", "no display 3"),
                ("set 2-1 volume 1", "not a list of IDs"),
                ("set 1 volume", "not a number"),
                ("set 1 volume -1", "not a number"),
                ("set 1 volume 65536", "0 to 65535"),
                ("set 1 loudness 1", "no field or parameter"),
                ("set 1 event0 00", "no field or parameter"),
                ("set 1 event31 00", "no field or parameter"),
                ("set 1 event30 00", "11 to 11 bytes"),
                ("set 1 77-00 1", "no field or parameter"),
                ("set 1 volume.min 1", "not one of: value max"),
                ("set 1 power dim", "not one of: on standby"),
                ("set 1 groups AK", "letters from A to J"),
                ("set 1 clock 2026-02-30 10:00", "not a time"),
                ("set 1 temperature1 nan", "not a number"),
                ("set 1 model " + "x" * 125, "0 to 124 bytes"),
                ("set 1 parameters 1", "can only be read"),
                ("get all volume", "exactly one display"),
                ("fault late soon", "not NAME=VALUE"),
                ("fault any rate=2", "0 to 1"),
                ("send 012", "not a pair of hex digits"),
                ("send " + "00" * 4097, "more than 4096 bytes"),
                ("list" + " " * 20000, "longer than"),
            ]:
                with self.subTest(line[:40]), self.assertRaisesRegex(SimError, message):
                    sim.command(line)
            self.assertEqual(sim.parameters(1), before)
            self.assertEqual(sim.counters()["tx_lost"], 0)

    def test_faults_are_bounded(self):
        with Sim() as sim:
            for _ in range(32):
                sim.fault("echo")
            self.assertRaisesRegex(SimError, "32 faults", sim.fault, "echo")

    def test_the_socket_serves_16_clients(self):
        with Sim() as sim:
            clients = [self.enterContext(Host(sim.control_path)) for _ in range(17)]
            self.assertEqual(clients.pop().read(100), b"error too many control connections\n")
            for client in clients:
                client.write(b"set 1 volume ")
            for volume, client in enumerate(clients):
                client.write(b"%d\n" % volume)
                self.assertEqual(client.read(3), b"ok\n")
                self.assertEqual(sim.get(1, "volume"), volume)
