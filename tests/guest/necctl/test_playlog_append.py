# SPDX-License-Identifier: GPL-2.0
"""necctl playlog --append. What needs no display is in tests/host/necctl/test_playlog_file.py."""

import csv
import os
from datetime import datetime, timedelta

from harness import manual, wire
from harness.cases.necctl import NecctlCase
from harness.waiting import TIMEOUT

DISPLAYPORT, HDMI = 0x0f, 0x11
GAP = "records may be missing"


def minutes(*ranges):
    """The times of necsim's records, which are a minute apart."""
    return [str(datetime(2026, 12, 23, 9, 30) + timedelta(minutes=n))
            for bounds in ranges for n in range(*bounds)]


class Append(NecctlCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1:M551")
        self.file = self.directory / "played.csv"
        self.set(serial="A", playlog_running=1)

    def set(self, **fields):
        for field, value in fields.items():
            self.sim.set(1, field, value)

    def append(self, status=0):
        return self.cli_stderr(status, "-m 1 playlog --append", self.file)

    def column(self, name, serial="A"):
        with open(self.file, encoding="utf-8-sig") as file:
            return [row[name] for row in csv.DictReader(file) if row["serial"] == serial]

    def stalled_at(self, number):
        request = f"CA1503{number:04X}{number:04X}"
        self.sim.clear_log()
        self.sim.fault("silence", request="A" + request)
        run = self.start("necctl", "-m", "1", "playlog", "--append", self.file)
        self.sim.wait_for_request(wire.command(1, request))
        return run

    def finish(self, run, status=0):
        self.sim.send(wire.null(1))
        errors = run.communicate(timeout=TIMEOUT)[1]
        self.assertEqual(run.returncode, status, errors)
        return errors

    def test_growth_an_erase_and_a_swap(self):
        self.set(playlog=60, playlog_shift=120)
        self.assertEqual(self.append(), "")
        self.assertEqual(self.file.read_text(), self.cli("-m 1 playlog --csv"))
        self.set(playlog=62)
        self.assertEqual(self.cli_json("-m 1 playlog --append", self.file),
                         [dict(bus=0, id=1, serial="A", gap=False, added=2)])
        self.assertLess(len(self.sim.requests()), 30)

        self.set(playlog=0)
        self.append()
        # More records than before, from a clock that was set back.
        self.set(playlog=63, playlog_shift=10)
        self.assertRegex(self.append(1), GAP + ".* 12:31:00 and .* 09:40:00: the log was erased")
        self.assertEqual(self.append(), "")

        self.set(serial="=B,1", playlog=3)
        self.append()
        self.set(serial="A", playlog=65)
        run = self.stalled_at(65)
        self.set(serial="=B,1", playlog_shift=500)
        self.assertIn("replaced", self.finish(run, 1))
        self.set(playlog=3, playlog_shift=10)
        self.append()
        self.set(serial="A", playlog=65)
        self.append()
        self.assertEqual(self.column("time"), minutes((120, 182), (10, 75)))
        self.assertEqual(self.column("time", "'=B,1"), minutes((10, 13)))

        self.set(serial=b" ")
        self.assertIn("no serial number", self.append(3))

    def test_overflows(self):
        self.set(playlog=40, playlog_capacity=40)
        # It drops its oldest between two runs, and during one.
        run = self.stalled_at(36)
        self.set(playlog_shift=3, playlog_error=1)
        self.assertEqual(self.finish(run), "")
        self.set(playlog_shift=42)
        self.assertEqual(self.append(), "")
        self.set(playlog_shift=100)
        self.assertIn("overflowed or was erased", self.append(1))
        self.append()
        self.assertEqual(self.column("time"), minutes((0, 82), (100, 140)))

        # It keeps its oldest.
        self.set(playlog=42, playlog_capacity=42)
        self.assertIn("playlog erase", self.append(1))
        self.assertRegex(self.append(), "warning: .*playlog erase")

    def test_equal_records(self):
        def play(*inputs):
            for code in inputs:
                self.set(clock="2000-01-01 00:00", input=code)

        play(DISPLAYPORT)
        self.set(playlog=1, playlog_capacity=5, playlog_wraps=1)
        play(HDMI, DISPLAYPORT, HDMI)
        self.append()
        self.cli("-m 1 playlog erase")
        self.set(playlog_running=0, input=DISPLAYPORT)
        self.set(playlog_running=1)
        play(HDMI, DISPLAYPORT)
        self.assertIn(GAP, self.append(1))
        play(HDMI, 3)
        self.append()
        play(HDMI, DISPLAYPORT, HDMI)
        self.append()
        self.append()
        self.assertEqual(" ".join(self.column("input")),
                         "hdmi hdmi displayport hdmi "
                         "hdmi displayport hdmi dvi hdmi displayport hdmi")

    def test_a_kill_a_second_run_and_a_full_disk(self):
        self.execute("mount", "-t", "tmpfs", "-o", "size=12k", "none", self.directory)
        self.addCleanup(self.execute, "umount", self.directory)
        ballast = self.directory / "ballast"
        ballast.write_bytes(bytes(8192))
        self.set(playlog=70)
        first = self.stalled_at(40)
        second = self.start("necctl", "-m", "1", "playlog", "--append", self.file)
        self.assertIn("waiting for another program", second.stderr.readline())
        self.assertEqual(self.column("time"), minutes((0, 32)))
        first.kill()
        self.assertIn("No space", self.finish(second, 1))
        self.assertEqual(self.column("time"), minutes((0, 32)))
        ballast.unlink()
        self.append()
        whole = self.file.read_text()
        self.assertEqual(self.column("time"), minutes((0, 70)))
        os.truncate(self.file, len(whole) - 3)
        self.append()
        self.assertEqual(self.file.read_text(), whole)

    def test_files_that_were_made_otherwise(self):
        self.set(playlog=6)
        old = self.cli("-m 1 playlog --csv")
        self.set(playlog=9, playlog_shift=20)
        heading, *rows = self.cli("-m 1 playlog --csv").splitlines(keepends=True)
        quoted = ['"' + row.rstrip().replace(",", '","') + '"\r\n' for row in [heading, *rows]]
        for lines in ([heading, *rows[5:7]], [heading, *reversed(rows[:7])],
                      [heading, *rows[:2], *rows[3:]], ["\ufeff", *quoted[:5], quoted[5].rstrip()]):
            self.file.write_text("".join(lines), encoding="utf-8")
            self.assertEqual(self.append() + self.append(), "")
            self.assertEqual(sorted(self.column("time")), minutes((20, 29)))
        # What "--from 7" left after an erase.
        self.file.write_text(old + "".join(rows[6:]))
        self.assertIn(GAP, self.append(1))
        self.append()
        self.assertEqual(sorted(self.column("time")), minutes((0, 6), (20, 29)))

    def test_the_recipe_serves_each_display_that_it_can(self):
        other, _ = self.make_bus("1:P402", "2-4:V554")
        self.set(playlog=40)
        other.set("2-4", "playlog", 40)
        other.set(2, "power", "off")
        other.set("3-4", "serial", "B")
        start, crontab = manual.examples("recipes.md", "Collect proof of play")
        self.assertIn("playlog start", start)
        command = crontab.split(maxsplit=6)[6].replace("/var/log", str(self.directory))
        errors = self.execute("sh", "-c", command, status=None).stderr
        self.assertRegex(errors, "(?s)1-1.*unsupported.*1-2.* is off.*1-4.*another display has")
        self.assertEqual([self.column("time", serial) for serial in "AB"], [minutes((0, 40))] * 2)
