# SPDX-License-Identifier: GPL-2.0
"""The base class of necctl's tests in a guest. Each test sets self.sim, and most self.bus."""

import contextlib
import glob
import json
import os
import tempfile
from pathlib import Path

from harness import sysfs, wire
from harness.cases.guest import GuestCase
from harness.waiting import SHORT_MS, wait_until


def holders():
    """The necctl processes that are still alive."""
    found = []
    for path in glob.glob("/proc/[0-9]*/stat"):
        try:
            pid, name, state = Path(path).read_text().split()[:3]
        except OSError:
            continue
        if name == "(necctl)" and state != "Z":
            found.append(int(pid))
    return found


def is_listening(pid):
    """Whether the process has joined a netlink multicast group."""
    rows = map(str.split, Path(f"/proc/{pid}/net/netlink").read_text().splitlines())
    sockets = set()
    for fd in Path(f"/proc/{pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            sockets.add(os.readlink(fd))
    return any(f"socket:[{row[-1]}]" in sockets and int(row[3], 16) for row in rows)


class NecctlCase(GuestCase):
    def setUp(self):
        super().setUp()
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def short_timeout(self, timeout_ms=SHORT_MS):
        """For a block that waits out a silent display or a broadcast."""
        return self.bus.tuned(timeout_ms=timeout_ms)

    def cli(self, line, *more, **options):
        """Run necctl, which must succeed, and return its output. Clears the Sim's log first."""
        self.sim.clear_log()
        return self.necctl(*line.split(), *more, **options).stdout

    def cli_json(self, line, *more, **options):
        return json.loads(self.cli("--json " + line, *more, **options))

    def cli_stderr(self, status, line, *more, **options):
        """Like cli(), but expects this exit status and returns standard error."""
        self.sim.clear_log()
        return self.necctl(*line.split(), *more, status=status, **options).stderr

    def assertSent(self, *frames):
        self.assertEqual(self.sim.requests(), list(frames))

    def assertCommands(self, monitor_id, *bodies):
        self.assertSent(*(wire.command(monitor_id, body) for body in bodies))

    def sent_sets(self):
        """Each set in the log, as (address, body)."""
        return [(frame.id, frame.text) for frame in map(wire.parse, self.sim.requests())
                if frame.type == "E"]

    def each_display(self, field):
        return [self.sim.get(n, field) for n in self.sim.displays()]

    def detach(self):
        self.necctl("detach")
        self.assertEqual(sysfs.devices(), [])
        wait_until(lambda: not holders(), "the holder to exit")

    def watch(self, *options):
        process = self.start("necctl", "watch", *options)
        wait_until(lambda: is_listening(process.pid), "watch to listen")
        return process

    def doctor(self, *argv, status=1, **options):
        rows = json.loads(self.necctl("doctor", "--json", *argv, status=status, **options).stdout)
        return "\n".join(f"{row['level']}: {row['message']}" for row in rows)
