# SPDX-License-Identifier: GPL-2.0
"""necmon-report, and the manual's examples of it."""

import os
import re
import shutil
import signal
import tempfile
from pathlib import Path

from harness import kernel, manual, wire
from harness.cases.guest import QUICK, GuestCase
from harness.runner import time_limit
from harness.waiting import MEDIUM_MS, SHORT_MS, wait_until

TRACING = Path("/sys/kernel/tracing")
SENSOR_SELECTOR = "0278"
PIN = "7395"
PIN_ON_THE_LINE = "07030905"


def sections(text):
    """{heading: text} of a report."""
    return dict(part.split("\n", 1) for part in (text + "\n").split("\n== ")[1:])


class ReportCase(GuestCase):
    def setUp(self):
        super().setUp()
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.home / "necmon-report.txt"
        self.options = dict(cwd=self.home, env=os.environ | dict(TMPDIR=str(self.scratch)))

    def tearDown(self):
        self.assertEqual(os.listdir(TRACING / "instances"), [])
        self.assertEqual(os.listdir(self.scratch), [])

    def report(self, *argv, program=("necmon-report",), **options):
        """The sections of a new report."""
        self.file.unlink(missing_ok=True)
        self.execute(*program, *argv, **self.options | options)
        return sections(self.file.read_text())

    def refusal(self, *argv, status=1, **options):
        return self.execute(*argv, status=status, **self.options | options).stderr

    def report_after(self, setup, *argv):
        """The command line of a report in a mount namespace that a shell command has prepared."""
        return "unshare", "-m", "sh", "-ec", f'{setup}; exec necmon-report "$@"', "sh", *argv


class Contents(ReportCase):
    def test_it_has_every_part_and_changes_no_setting(self):
        sim, _ = self.make_bus(1, "2:X651UHD", uart=0)
        report = self.report()
        self.assertRegex(report["Versions"], r"necctl \d.*\ndriver \d")
        self.assertIn(os.uname().release, report["Versions"])
        self.assertRegex(report["Serial ports"], r"ttyS4: .*\n(  .*\n)*  driver: serial\n")
        self.assertIn("necmon", report["Line disciplines"])
        self.assertIn("ldisc: 29\n", report["Module parameters"])
        self.assertIn("tty: ttyS4\n", report["Bus necmon0"])
        self.assertIn("retries: 2\n", report["Bus necmon0"])
        self.assertIn("necmon0: attached to ttyS4", report["Kernel log"])
        self.assertRegex(report["Commands"], r"(?s)\$ necctl -m all info\n.*3Z00002NA")
        self.assertEqual(set(re.findall(r"\[exit status (\d+)", report["Commands"])), {"0"},
                         report["Commands"])
        self.assertRegex(report["Counters of necmon0"], r"tx_frames: [1-9]")
        example, = manual.examples("troubleshooting.md", "Read a trace")
        for line in example.splitlines():
            self.assertIn(line, report["Trace"])

        frames = list(map(wire.parse, sim.requests()))
        self.assertEqual(re.findall(r"frame_sent: .* body=(.*)", report["Trace"]),
                         [frame.text for frame in frames])
        self.assertEqual({frame.text[:4] for frame in frames if frame.type == "E"},
                         {SENSOR_SELECTOR})
        self.assertLessEqual({frame.text[:4] for frame in frames if frame.type == "A"},
                             {"01D6", "07", "B1", "C00B", "C03F", "C211", "C220", "C221", "C22A",
                              "CA02", "C216", "C217", "F300", "F301"})
        self.assertEqual((TRACING / "events/necmon/enable").read_text(), "0\n")

    def test_busybox_will_do(self):
        self.make_bus("1-2")
        applets = self.home / "bin"
        applets.mkdir()
        self.execute("busybox", "--install", "-s", applets)
        (applets / "necctl").symlink_to(shutil.which("necctl"))
        report = self.report("-b", 0, "-m", 2, "necctl", "-m", 2, "get", "volume",
                             program=(applets / "sh", shutil.which("necmon-report")),
                             env=self.options["env"] | dict(PATH=str(applets)))
        self.assertRegex(report["Commands"], r"\A\$ necctl -m 2 get volume\n\d+\n\[exit status 0\]")
        self.assertIn("dest=42 source=30 type=C body=0062", report["Trace"])
        self.assertNotIn("dest=41 source=30 type=A body=C211", report["Trace"])
        self.assertIn("tty: pts", report["Bus necmon0"])
        self.assertIn("attached to pts", report["Kernel log"])
        self.assertNotRegex(self.file.read_text(), "not found|Usage:")


class NoPin(ReportCase):
    def setUp(self):
        super().setUp()
        self.sim, _ = self.make_bus("1:X651UHD")
        self.sim.set(1, "pin", PIN)

    def trace_of(self, *command, status=0):
        """The trace of a command that gets the PIN on its input, and leaves none in the report."""
        # No display has this ID, so the reads end at once.
        report = self.report("-m", 9, *command, input=PIN + "\n")
        self.assertRegex(report["Commands"], rf"\A\$ {command[0]} \(arguments and output are left "
                                             rf"out.*\n\[exit status {status}\]\n")
        self.assertNotIn(PIN, report["Commands"])
        self.assertNotIn(PIN_ON_THE_LINE, report["Trace"])
        return report["Trace"]

    def test_on_standard_input(self):
        self.assertIn("body=C21D\n", self.trace_of("necctl", "lock", "on"))
        self.assertEqual(self.sim.get(1, "lock"), 1)

    def test_as_an_argument_by_mistake(self):
        self.trace_of("necctl", "set", "pin", PIN, status=2)

    def test_in_a_raw_frame(self):
        frame = wire.command(1, "C21D01" + PIN_ON_THE_LINE).hex()
        self.assertIn("body=C21D\n", self.trace_of("necctl", "raw", frame))

    def test_typed_with_the_digit_keys(self):
        bodies = re.findall(r"frame_\w+: .* body=(C[23]10.*)", self.trace_of("necctl", "key", *PIN))
        self.assertEqual(bodies, ["C210", "C310"] * len(PIN))

    def test_in_the_arguments_and_output_of_another_program(self):
        self.trace_of("sh", "-c", f"echo {PIN}")


class FirstRun(ReportCase):
    parameters = None

    def load_with(self, **parameters):
        """Give the module these parameters when something else loads it."""
        options = " ".join(f"{name}={value}" for name, value in (QUICK | parameters).items())
        self.write_file("/etc/modprobe.d/necmon.conf", f"options necmon {options}\n")

    @time_limit(400)
    def test_the_checklist(self):
        adapter = self.adapter()
        sim = self.simulate(1, port=adapter.far)
        self.load_with(scan=1, timeout_ms=MEDIUM_MS)
        record, = manual.examples("troubleshooting.md", "Record a report")
        record = record.replace("/dev/ttyUSB0", adapter.plug())
        self.addCleanup(self.necctl, "detach", status=None)
        output = self.execute(*manual.as_command(record), **self.options).stdout
        self.assertIn("is attached as necmon0", output)

        report = sections(self.file.read_text())
        self.assertRegex(report["Serial ports"], r"ttyUSB\d: .*\n  driver: ftdi_sio\n")
        self.assertIn("  idVendor: 0403\n", report["Serial ports"])
        self.assertRegex(report["Trace"], r"queued: necmon0 seq=0 scan dest=41 type=A body=01D6")
        checks = (manual.DOCS / "protocol.md").read_text().split("| Compare |")[1].split("\n\n")[0]
        names = re.findall(r"`(\w+)`", checks)
        self.assertIn("health", names)
        for name in names:
            self.assertRegex(report["Commands"], rf"\s{name}\s")

        steps, = manual.examples("protocol.md", "Checking a real display")
        self.execute(*manual.as_command(steps), **self.options)
        for name, frame in dict(input="dest=41 source=30 type=E body=00600011",
                                broadcast="dest=2a source=30 type=E body=00100032",
                                off="dest=41 source=30 type=A body=C203D60004",
                                on="dest=41 source=30 type=A body=C203D60001").items():
            self.assertIn(frame, (self.home / f"{name}.txt").read_text())
        self.assertEqual((sim.get(1, "power"), sim.get(1, "saves")), ("on", 0))

    def test_a_scan_that_finds_nothing(self):
        sim = self.simulate(9)
        self.load_with(scan="1-3", timeout_ms=SHORT_MS)
        self.addCleanup(self.necctl, "detach", status=None)
        report = self.report("necctl", "attach", sim.path)
        self.assertEqual(re.findall(r"frame_sent: necmon0 dest=(..)", report["Trace"]),
                         ["41", "42", "43"])
        self.assertIn("silent_probes: 3\n", report["Counters of necmon0"])
        self.assertIn("no display was found", report["Commands"])

    def test_without_a_command_the_module_is_not_loaded(self):
        report = self.report()
        self.assertIn("driver not loaded", report["Versions"])
        self.assertIn("module is not loaded", report["Commands"])
        self.assertFalse(kernel.loaded("necmon"))

    def test_the_module_is_not_loaded_over_another_discipline(self):
        table = self.write_file(self.home / "ldiscs", "n_tty       0\nn_other    29\n")
        report = self.report("necctl", "attach", self.simulate(1).path,
                             program=self.report_after(f"mount --bind {table} /proc/tty/ldiscs"))
        self.assertIn("29 belongs to n_other", report["Commands"])
        self.assertFalse(kernel.loaded("necmon"))


class Failures(ReportCase):
    def test_a_signal_ends_the_command_and_keeps_the_report(self):
        sim, _ = self.make_bus(1, timeout_ms=60000)
        sim.set(1, "mode", "silent")
        # A terminal signals the whole process group, and kill(1) only the script.
        for number, send in ((signal.SIGINT, os.killpg), (signal.SIGHUP, os.killpg),
                             (signal.SIGTERM, os.kill)):
            with self.subTest(number.name):
                self.file.unlink(missing_ok=True)
                process = self.start("necmon-report", "necctl", "get", "volume",
                                     start_new_session=True, **self.options)
                trace = TRACING / f"instances/necmon-report.{process.pid}/trace"
                wait_until(lambda: "request_queued" in trace.read_text(), "the request")
                send(process.pid, number)
                process.communicate()
                self.assertEqual(process.returncode, -number)
                text = self.file.read_text()
                self.assertIn(f"cut short by {number.name}", text)
                self.assertEqual(re.findall(r"^\$ .*", text, re.M), ["$ necctl get volume"])
                self.assertIn("body=0062", sections(text)["Trace"])
                self.tearDown()

    def test_no_file_is_overwritten(self):
        self.file.write_text("mine")
        (self.home / "link").symlink_to("elsewhere")
        for options in [], ["-o", "link"]:
            self.assertIn("exists already", self.refusal("necmon-report", *options, "touch", "ran"))
        self.assertEqual(self.file.read_text(), "mine")
        self.assertEqual(sorted(os.listdir(self.home)), ["link", self.file.name])

    def test_it_says_what_stands_in_the_way(self):
        self.assertIn("use sudo", self.refusal("necmon-report", groups=["video"]))
        self.assertIn("Usage:", self.refusal("necmon-report", "-x", status=2))
        self.assertIn("nosuch: no such command", self.refusal("necmon-report", "nosuch"))
        self.assertIn("cannot create no/file",
                      self.refusal("necmon-report", "-o", "no/file", "touch", "ran"))
        self.assertIn("mount -t tracefs", self.refusal(
            *self.report_after(f"umount -l {TRACING} /sys/kernel/debug")))
        self.assertEqual(os.listdir(self.home), [])

    def test_a_full_disk_is_an_error(self):
        setup = "mkdir full; mount -t tmpfs -o size=4k none full; echo >full/filler"
        self.assertIn("cannot write full/file",
                      self.refusal(*self.report_after(setup, "-o", "full/file")))
