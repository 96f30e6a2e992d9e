# SPDX-License-Identifier: GPL-2.0
"""A job works on all ports at once and passes busy displays by, and its output keeps its order."""

import json
import os
import pty
import re
import select
import signal
from pathlib import Path

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.codes import CONTRAST, VOLUME
from harness.waiting import FOREVER_MS, MEDIUM_MS, TIMEOUT, blocked, wait_until


def waits_for_a_reply(job):
    """Whether it has its second thread, and both sleep."""
    stacks = [path.read_text() for path in Path(f"/proc/{job.pid}/task").glob("*/stack")]
    return sum("do_sys_poll" in stack for stack in stacks) == 2


class Ports(NecctlCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2")
        self.other, self.other_bus = self.make_bus("1-2")
        self.other.set(1, "serial", "A")
        self.other.set(2, "serial", "B")
        self.necctl("scan", "-b", 1, "1-2")
        wait_until(lambda: wire.get(2, 0x0278) in self.other.requests())

    def with_first_port_stalled(self, line, frames, input=None):
        """Run a job in which the first port is silent until the second has had so many frames."""
        self.other.clear_log()
        with self.sim.paused():
            job = self.start("necctl", *line.split())
            job.stdin.write(input or "")
            job.stdin.close()
            wait_until(lambda: len(self.other.requests()) >= frames, f"{line} on the second port")
        return job.stdout.read(), job.stderr.read(), job.wait(TIMEOUT)

    def test_every_command_gives_the_same_output_whichever_port_is_faster(self):
        for sim in self.sim, self.other:
            sim.set(2, "groups", "A")
            sim.set("all", "pin", "1234")
        for line, frames in [("status", 12), ("-m all info --json", 26), ("-m all get volume", 2),
                             ("-m group:A get volume", 2), ("-m all set volume +0", 4),
                             ("-m all schedule 1", 2), ("-m all asset", 2), ("-m all channel", 2),
                             ("-m all wall off --json", 2), ("-m all lock on --json", 2),
                             ("-m all clock set 2030-01-01 10:00 --json", 2), ("doctor", 4)]:
            with self.subTest(line):
                done = self.necctl(*line.split(), input="1234\n")
                self.assertEqual(self.with_first_port_stalled(line, frames, "1234\n"),
                                 (done.stdout, done.stderr, 0))

    def test_failures_come_in_order_and_the_first_sets_the_status(self):
        self.sim.set(2, "power", "off")
        self.other.set(1, "volume.supported", 0)
        stdout, stderr, status = self.with_first_port_stalled("-m all get volume --json", 3)
        self.assertEqual([(row["bus"], row["id"], row.get("errno")) for row in json.loads(stdout)],
                         [(0, 1, None), (0, 2, "EHOSTDOWN"), (1, 1, "EOPNOTSUPP"), (1, 2, None)])
        self.assertEqual((re.findall(r"necmon\d-\d", stderr), status),
                         (["necmon0-2", "necmon1-1"], 4))

    def test_a_broadcast_does_not_wait_for_a_busy_display_on_another_port(self):
        self.make_busy(self.sim, self.bus, 1)
        job = self.start("necctl", "-m", "all", "set", "volume", 5, "--json")
        self.other.wait_for_request(wire.set("*", VOLUME, 5))
        self.sim.busy(1, 0, 0)
        self.assertEqual([row["bus"] for row in json.loads(job.communicate(timeout=TIMEOUT)[0])],
                         [0, 0, 1, 1])

    def test_ctrl_c_cancels_on_every_port_and_keeps_what_is_done(self):
        self.sim.fault("silence", id=1)
        self.other.fault("silence", id=2)
        job = self.start("necctl", "-m", "all", "get", "volume", "--json")
        self.sim.wait_for_request(wire.get(1, VOLUME))
        self.other.wait_for_request(wire.get(2, VOLUME))
        job.send_signal(signal.SIGINT)
        stdout, stderr = job.communicate(timeout=TIMEOUT)
        self.assertEqual([row.get("error", row.get("volume")) for row in json.loads(stdout)],
                         ["interrupted", "not reached", 40, "interrupted"])
        self.assertEqual(job.returncode, -signal.SIGINT)
        self.assertIn("interrupted before necmon0-2\n", stderr)

    def test_a_port_that_goes_away_fails_only_its_own_displays(self):
        self.sim.fault("silence", id=1)
        job = self.start("necctl", "-m", "all", "get", "volume", "--json")
        self.sim.wait_for_request(wire.get(1, VOLUME))
        self.bus.detach()
        rows = json.loads(job.communicate(timeout=TIMEOUT)[0])
        self.assertEqual([row.get("errno") for row in rows], ["ENODEV", "ENODEV", None, None])

    def test_a_job_runs_where_it_can_have_no_thread(self):
        done = self.execute("prlimit", "--nproc=1", "necctl", "status", groups=[])
        self.assertEqual(done.stdout, self.cli("status"))


class BusyDisplays(NecctlCase):
    def test_the_others_go_ahead_and_the_output_keeps_its_order(self):
        self.sim, self.bus = self.make_bus("1-3")
        self.sim.set(1, "input", 1)
        expected = self.cli("dump --quick")
        self.make_busy(self.sim, self.bus, 1)
        self.sim.clear_log()
        dump = self.start("necctl", "dump", "--quick")
        self.sim.wait_for_request(wire.command(3, "C221 06"))
        self.sim.busy(1, 0, 0)
        self.assertEqual(dump.communicate(timeout=TIMEOUT), (expected, ""))

    def test_a_whole_wall_changes_its_input_before_any_display_is_ready(self):
        self.sim, self.bus = self.make_bus("1-20")
        self.sim.config(busy_null=FOREVER_MS)
        job = self.start("necctl", "restore", "-")
        job.stdin.write("[all]\ninput=hdmi\nvolume=3\n")
        job.stdin.close()
        wait_until(lambda: self.each_display("input") == [0x11] * 20, "every input")
        self.sim.busy("2-20", 0, 0)
        wait_until(lambda: self.each_display("volume") == [40] + [3] * 19, "the others")
        self.sim.busy(1, 0, 0)
        self.assertEqual(re.findall(r"necmon0-(\d+)", job.stdout.read()),
                         [str(n) for n in range(1, 21) for _ in range(3)])
        self.assertEqual(job.wait(TIMEOUT), 0)

    def test_a_display_that_gets_busy_while_a_request_waits_for_it(self):
        self.sim, self.bus = self.make_bus("1-2", verify=0)
        self.sim.config(busy_null=FOREVER_MS)
        with self.sim.paused():
            writer = blocked(self.bus.monitor(1).write, "input", "vga")
            job = self.start("necctl", "-m", "all", "get", "volume")
            wait_until(lambda: waits_for_a_reply(job), "the job's first request")
        writer.result()
        self.sim.wait_for_request(wire.get(2, VOLUME))
        self.sim.busy(1, 0, 0)
        self.assertEqual(job.wait(TIMEOUT), 0)

    def test_another_program_waits_for_one_request_of_a_job(self):
        self.sim, self.bus = self.make_bus("1-9")
        self.sim.fault("silence", id=1)
        job = self.start("necctl", "-m", "all", "get", "volume")
        self.sim.wait_for_request(wire.get(1, VOLUME))
        reader = blocked(self.bus.monitor(9).read, "contrast")
        self.sim.send(wire.get_reply(1, VOLUME, 100, 40))
        self.assertEqual((reader.result(), job.wait(TIMEOUT)), ("50", 0))
        self.assertEqual(self.sim.requests()[1], wire.get(9, CONTRAST))


class Progress(NecctlCase):
    def assertShows(self, pattern, line):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        job = self.start("necctl", *line.split(), stderr=slave)
        shown = ""
        while not re.search(f"\r{pattern} left", shown):
            self.assertTrue(select.select([master], [], [], TIMEOUT)[0], f"{line}: {shown}")
            shown += os.read(master, 100).decode()
        job.send_signal(signal.SIGINT)
        job.wait(TIMEOUT)

    def test_every_long_job_shows_the_time_left(self):
        self.sim, self.bus = self.make_bus("1-9")
        self.bus.set(interval_ms=600)
        for line, pattern in [
            ("-m 1 dump", r"necmon0-1, \w+: \d+%, about \d+ min( \d0 s)?"),
            ("status", r"necmon0-\d \(\d of 9\), \w+: \d+%, about .*"),
            ("-m all wall 3x3", r"necmon0-\d \(\d of 9\): \d+%, about .*"),
            ("-m group:A get volume", r"necmon0-\d \(\d of 9\), groups: \d+%, about .*"),
            ("doctor", r"necmon0-\d .*%, about .*"),
            ("scan 10-100", r"pts\d+: looking for displays, \d+ to check, about \d+ s"),
        ]:
            with self.subTest(line):
                self.assertShows(pattern, line)

    def test_a_wait_for_a_busy_display_is_shown(self):
        self.sim, self.bus = self.make_bus(1)
        self.sim.config(busy_null=FOREVER_MS)
        self.bus.set(timeout_ms=MEDIUM_MS)
        for line, name in ("set input vga --verify", "necmon0-1"), ("-m all save", "necmon0"):
            self.assertShows(f"{name}: waiting for a busy display, up to [12] min.*", line)

    def test_nothing_is_shown_without_a_terminal(self):
        self.sim, self.bus = self.make_bus(1)
        self.bus.set(interval_ms=300)
        self.assertEqual(self.cli_stderr(0, "status"), "")
