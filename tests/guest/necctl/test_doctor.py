# SPDX-License-Identifier: GPL-2.0
"""necctl doctor, and the advice that other commands give for the same problems."""

import json
import re
import shutil

from harness import kernel, sysfs, wire
from harness.cases.necctl import NecctlCase
from harness.waiting import MEDIUM_MS


class Doctor(NecctlCase):
    def test_module_missing_or_refused(self):
        self.sim = self.simulate(1)
        self.unload()
        self.assertIn("not loaded", self.cli_stderr(1, "list"))
        self.assertRegex(self.doctor(), "run 'sudo modprobe necmon'.*not installed for kernel")
        self.assertNotIn("Secure Boot", self.doctor())
        enforcing = ("mount -t tmpfs none /sys/module && mkdir -p /sys/module/module/parameters && "
                     "echo Y > /sys/module/module/parameters/sig_enforce && necctl doctor")
        self.assertRegex(self.execute("unshare", "-m", "sh", "-c", enforcing, status=1).stdout,
                         "as under Secure Boot.*unsigned and will be refused.*no key.*mokutil")
        for key in "/var/lib/shim-signed/mok/MOK.der", "/var/lib/dkms/mok.pub":
            self.write_file(key, "")
            self.assertIn(f"mokutil --import {key}'",
                          self.execute("unshare", "-m", "sh", "-c", enforcing, status=1).stdout)

        modprobe = self.directory / "modprobe"
        self.write_file("/proc/sys/kernel/modprobe", str(modprobe))
        self.assertIn("no modprobe; run 'insmod'", self.cli_stderr(1, "attach", self.sim.path))
        modprobe.write_text("#!/bin/sh\necho 'modprobe: kaputt' >&2; exit 1\n")
        modprobe.chmod(0o755)
        self.assertRegex(self.cli_stderr(1, "attach", self.sim.path),
                         "modprobe: kaputt.*not installed for kernel")

    def test_attach_loads_the_module(self):
        self.sim = self.simulate(1)
        for number in 29, 25:
            self.unload()
            self.write_file("/etc/modprobe.d/necmon.conf", f"options necmon ldisc={number}\n")
            self.cli("attach --scan 1 --interval-ms 0", self.sim.path)
            self.assertEqual(sysfs.PARAMETERS.number("ldisc"), number)
            self.detach()

    def test_port_is_taken(self):
        self.sim = self.simulate(1)
        self.assertRegex(self.doctor(), "problem: no port is attached(.|\n)*ttyS0 is the kernel")
        self.assertRegex(self.doctor(self.sim.path), "problem: .* is not attached")
        fd = self.open(self.sim.path)
        for name, advice in ("agetty", "mask --now serial-getty@pts/"), ("ModemManager", "ID_MM_"):
            program = self.start(shutil.copy("/bin/sleep", self.directory / name), 600, stdin=fd)
            self.assertRegex(self.doctor(self.sim.path), f"problem: .*held by {name}.*{advice}")
            program.kill()
            program.wait()

    def test_displays_and_permission(self):
        self.sim, self.bus = self.make_bus("1:X461UNV")
        self.assertNotRegex(self.doctor(status=0), "problem")
        self.assertRegex(self.doctor(groups=[]), "problem: .*usermod -aG video")
        self.sim.set(1, "standby_mode", 2)
        self.assertRegex(self.doctor(status=0), "warning: necmon0-1 is set to eco standby")
        self.sim.set(1, "mains", "off")
        with self.short_timeout():
            self.assertRegex(self.doctor(), "problem: necmon0-1: no answer.*null-modem")
        self.bus.detach()

        stderr = self.necctl("attach", "--scan", 1, self.sim.path).stderr
        self.assertIn("no display has answered yet", stderr)
        self.assertRegex(self.doctor(), "problem: no display was found.*RS-232 and not LAN")
        self.detach()

    def fails_among(self, disciplines, command):
        """Run a failing necctl command with this text in /proc/tty/ldiscs; returns its output.

        The table is faked because only the stock kernels have another discipline to load.
        """
        table = self.directory / "ldiscs"
        table.write_text(disciplines)
        done = self.execute("unshare", "-m", "sh", "-c",
                            f"mount --bind {table} /proc/tty/ldiscs && necctl {command}", status=1)
        return done.stdout + done.stderr

    def test_discipline_clash(self):
        self.sim = self.simulate(1)
        for command in "doctor", f"attach {self.sim.path}":
            self.assertRegex(self.fails_among("n_tty       0\nn_other    29\n", command),
                             "29 .* n_other has taken it.*ldisc=N")

    def test_the_module_is_not_loaded_over_another_discipline(self):
        self.sim = self.simulate(1)
        self.unload()
        table = "n_tty       0\nn_other    29\nn_third    25\n"
        for command in "doctor", f"attach {self.sim.path}":
            self.assertRegex(self.fails_among(table, command), "29 belongs to n_other.*ldisc=N")
        self.write_file("/etc/modprobe.d/necmon.conf", "options necmon ldisc=25\n")
        self.assertIn("25 belongs to n_third", self.fails_among(table, f"attach {self.sim.path}"))
        self.assertFalse(kernel.loaded("necmon"))

        self.write_file("/etc/modprobe.d/necmon.conf", "options necmon ldisc=24\n")
        self.assertIn("24 is not necmon's", self.fails_among(table, f"attach {self.sim.path}"))
        self.assertTrue(kernel.loaded("necmon"))

    def test_two_displays_with_one_id(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.sim.fault("duplicate", id=2, count=0)
        self.assertEqual(re.findall(r"problem: (\S+) sends doubled replies.*share the monitor ID",
                                    self.doctor()), ["necmon0-2"])
        self.sim.clear_faults()
        self.doctor(status=0)


class BlackScreen(NecctlCase):
    """Two buses that both have a display 1, of which only the first has a label."""

    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1:V554", "2:X461UNV")
        self.other, self.other_bus = self.make_bus("1:M751")
        self.bus.monitor(1).write("label", "lobby")

    def problems(self, *argv):
        rows = json.loads(self.necctl("doctor", "--json", *argv, status=1).stdout)
        self.assertEqual([row for row in rows if (row["level"], row["subject"]) ==
                          ("ok", "display")], [])
        return [(row["subject"], row["message"]) for row in rows if row["level"] == "problem"]

    def mend(self, problems):
        for _, message in problems:
            self.execute("sh", "-c", re.search("'(necctl .*?)'", message)[1])

    def test_each_cause_is_named_and_its_command_mends_it(self):
        for bus in self.bus, self.other_bus:
            bus.set(cache_ms=60000)
        self.assertEqual(self.doctor(status=0).count("answers, and is on"), 3)
        for sim in self.sim, self.other:
            sim.set(1, "screen_mute", 1)
            sim.set(1, "backlight", 0)
        # Each way of telling that there is no signal.
        self.sim.set(1, "diagnosis", b"\xb0")
        self.sim.set(2, "timing", bytes(5))
        self.other.set(1, "timing", b"\x80\xff\xff\xff\xff")
        self.sim.set("all", "input", 0x03)
        self.other.set(1, "input", 0x11)
        problems = self.problems()
        causes = ["signal", "screen_mute", "backlight"]
        self.assertEqual([subject for subject, _ in problems], [*causes, "signal", *causes])
        self.assertRegex(problems[0][1], "no signal on dvi.*'necctl -m lobby set input")
        self.assertEqual(wire.of_type("E", self.sim.requests() + self.other.requests()), [])
        self.mend(problems)
        self.assertEqual([[sim.get(1, name) for name in ("input", "screen_mute", "backlight")]
                          for sim in (self.sim, self.other)], [[0x11, 2, 70], [0x0f, 2, 70]])

        self.sim.set(2, "timing", b"\x03\x12\xa9\x17\x70")
        self.other.set(1, "timing", b"\x03\x12\xa9\x17\x70")
        self.sim.set(1, "diagnosis", b"\xa0\xb0")
        self.sim.set(1, "power", "off")
        self.sim.set(2, "power", "standby")
        self.other.set(1, "diagnosis", b"\x80\x90\xd0")
        problems = self.problems()
        self.assertEqual([subject for subject, _ in problems],
                         ["power", "fault", "power", "fault", "fault"])
        self.assertIn("overheated", problems[1][1])
        self.mend(problems[0:3:2])
        self.assertEqual(self.each_display("power"), ["on", "on"])
        self.sim.set(1, "diagnosis", b"\x00")
        self.other.set(1, "diagnosis", b"\xd0")
        self.assertRegex(self.doctor(status=0), "warning: necmon1-1 .*proof-of-play")

    def test_only_the_selected_display_counts_and_a_failed_read_is_a_problem(self):
        self.sim.set(2, "power", "off")
        self.other.set(1, "screen_mute", 1)
        for sim in self.sim, self.other:
            sim.clear_log()
        self.assertNotRegex(self.doctor("-m", "lobby", status=0), "necmon1|necmon0-2")
        self.assertEqual({wire.parse(frame).id for frame in self.sim.requests()}, {1})
        self.assertEqual(self.other.requests(), [])
        self.assertIn("muted", self.doctor(self.other.path, "-m", 1))
        self.assertIn("problem: no display has the label loby", self.doctor("-m", "loby"))
        self.assertIn("problem: necmon0-9 was not found", self.doctor("-b", 0, "-m", 9))

        for name, request in dict(diagnosis="AB1", signal="A07", screen_mute="C10B6",
                                  backlight="C0010").items():
            self.sim.fault("null", request=request, count=0)
            (_, message), = self.problems("-m", "lobby")
            self.assertIn(f"cannot check {name}", message)
            self.sim.clear_faults()

        self.sim.set(1, "screen_mute", 1)
        self.sim.fault("silence", request="A07", count=0)
        with self.short_timeout(MEDIUM_MS):
            self.assertEqual([subject for subject, _ in self.problems("-m", "lobby")],
                             ["display", "screen_mute"])

        self.sim.set(1, "standby", "silent")
        self.sim.set(1, "power", "off")
        with self.short_timeout():
            problems = self.problems("-m", "lobby")
        self.mend(problems)
        self.assertEqual(self.sim.get(1, "power"), "on")
