# SPDX-License-Identifier: GPL-2.0
"""necctl playlog."""

import csv
import io
import json
import os
import pty
import re
import signal
import subprocess
from pathlib import Path

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.waiting import MEDIUM_MS, TIMEOUT


def record(number):
    return f"CA1503{number:04X}{number:04X}"


def numbers(text):
    return [int(row["record"]) for row in csv.DictReader(io.StringIO(text))]


class Playlog(NecctlCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1:V554", "2:M551", "3:X651UHD")
        self.sim.set("all", "playlog", 3)

    def stalled_at(self, number, *argv, **options):
        """Start a read whose request for this record has no reply yet."""
        self.sim.fault("silence", request="A" + record(number))
        reader = self.start("necctl", "-m", "1", "playlog", "--csv", *argv, **options)
        self.sim.wait_for_request(wire.command(1, record(number)))
        return reader

    def release(self):
        self.sim.send(wire.null(1))

    def test_table_csv_and_json(self):
        rows = list(csv.DictReader(io.StringIO(self.cli("-m all playlog --csv"))))
        self.assertEqual([(row["id"], row["time"], row["input"]) for row in rows],
                         [(n, f"2026-12-23 09:3{minute}:00", name) for n in "123"
                          for minute, name in enumerate(["hdmi", "displayport", "hdmi"])])
        # Besides the records: the identity and the status twice, and the first record again.
        self.assertEqual(len(self.sim.requests()), 3 * (3 + 7))
        log, = self.cli_json("-m 1 playlog")
        self.assertEqual([log[key] for key in ("used", "overflowed", "next")], [3, False, 4])
        self.assertEqual([{key: str(value) for key, value in row.items()}
                          | dict(bus="0", id="1", serial=log["serial"]) for row in log["records"]],
                         rows[:3])
        self.assertRegex(self.cli("-m 1 playlog"),
                         r"\ABUS  ID   RECORD  TIME .*\n"
                         r"0    1    1       2026-12-23 09:30:00  hdmi +1920x1080")
        self.assertEqual(numbers(self.cli("-m 1 playlog newest --csv")), [3])

    def test_each_record_comes_once_and_in_order_on_a_bad_line(self):
        self.sim.set(1, "playlog", 150)
        for kind, number in ("duplicate", 7), ("bad_check", 40), ("null", 99), ("late", 120):
            self.sim.fault(kind, request="A" + record(number))
        with self.short_timeout(MEDIUM_MS):
            self.assertEqual(numbers(self.cli("-m 1 playlog --csv")), list(range(1, 151)))

    def test_a_long_log_takes_no_more_memory_than_a_short_one(self):
        def kib_at_the_end(count):
            self.sim.set(1, "playlog", count)
            reader = self.stalled_at(count, stdout=subprocess.DEVNULL)
            status = Path(f"/proc/{reader.pid}/status").read_text()
            self.release()
            self.assertEqual(reader.wait(TIMEOUT), 0)
            return int(re.search(r"RssAnon:\s*(\d+)", status)[1])
        short = kib_at_the_end(3)
        self.assertLess(kib_at_the_end(500), short + 300)

    def test_an_interrupted_read_says_where_to_resume(self):
        reader = self.stalled_at(3)
        reader.send_signal(signal.SIGINT)
        output, errors = reader.communicate(timeout=TIMEOUT)
        self.release()
        self.assertEqual(numbers(output), [1, 2])
        self.assertIn("--from 3", errors)
        self.assertEqual(numbers(self.cli("-m 1 playlog --csv --from 3")), [3])
        self.assertEqual(numbers(self.cli("-m 1 playlog --csv --from 4")), [])
        self.assertIn("only 3 records", self.cli_stderr(2, "-m 1 playlog --from 5"))

    def test_an_overflow_is_reported(self):
        self.sim.set(1, "playlog_error", 1)
        for line in "playlog", "playlog --csv", "playlog status", "playlog --from 4":
            self.assertIn("records were lost", self.cli_stderr(0, "-m 1 " + line))
        self.assertTrue(self.cli_json("-m 1 playlog")[0]["overflowed"])
        self.sim.set(1, "playlog_error", 2)
        self.assertIn("may have been lost", self.cli_stderr(0, "-m 1 playlog"))

    def test_a_log_that_changes_under_the_read_fails_it(self):
        for change in dict(playlog=1), dict(playlog_capacity=3, playlog_shift=1):
            self.sim.set(1, "playlog", 3)
            self.sim.clear_log()
            reader = self.stalled_at(2)
            for field, value in change.items():
                self.sim.set(1, field, value)
            self.release()
            self.assertIn("while it was read", reader.communicate(timeout=TIMEOUT)[1])
            self.assertEqual(reader.returncode, 1)

    def test_another_log_of_the_same_length_fails_the_read(self):
        for field, value in ("playlog_shift", 1), ("serial", "SPARE"):
            self.sim.clear_log()
            reader = self.stalled_at(2)
            self.sim.set(1, field, value)
            self.release()
            self.assertIn("while it was read", reader.communicate(timeout=TIMEOUT)[1])
            self.assertEqual(reader.returncode, 1)

    def test_a_full_disk_stops_the_read_at_once(self):
        self.sim.set(1, "playlog", 150)
        with open("/dev/full", "w") as full:
            message = self.cli_stderr(1, "-m 1 playlog --csv", stdout=full)
        self.assertRegex(message, r"(?s)--from 1\b.*No space")
        self.assertLess(len(self.sim.requests()), 10)

    def test_no_cell_is_a_formula(self):
        self.sim.set(1, "serial", '=1+A1;@B,"-2')
        self.cli("scan 1")
        rows = list(csv.reader(io.StringIO(self.cli("-m 1 playlog --csv"))))
        self.assertEqual(rows[1][2], "'=1+A1;'@B,\"'-2")
        self.assertEqual({len(row) for row in rows}, {12})

    def test_start_stop_and_erase_may_be_repeated(self):
        for line, field, value in [("start", "playlog_running", 1), ("stop", "playlog_running", 0),
                                   ("erase", "playlog", 0)]:
            for _ in range(2):
                self.assertEqual(self.cli("-m all playlog", line), "")
                self.assertEqual(self.each_display(field), [value] * 3)
        self.assertEqual(json.loads(self.cli("-m 2 playlog status --json")),
                         [dict(bus=0, id=2, running=False, used=0, capacity=1000, overflowed=False,
                               faulty=False)])

    def test_progress_is_shown_on_a_terminal(self):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        reader = self.stalled_at(2, stderr=slave)
        os.close(slave)
        shown = b""
        while b"record 2 of 3" not in shown:
            shown += os.read(master, 4096)
        self.release()
        self.assertEqual(numbers(reader.communicate(timeout=TIMEOUT)[0]), [1, 2, 3])
