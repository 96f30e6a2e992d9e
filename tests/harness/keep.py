# SPDX-License-Identifier: GPL-2.0
"""A running "necctl keep", with its log and its metrics."""

import os
import re
import select
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from harness.prometheus import samples
from harness.waiting import TIMEOUT

PERIOD = 15 * 60


class Keep:
    def __init__(self, case, profile, *options, **start):
        home = Path(case.enterContext(tempfile.TemporaryDirectory()))
        self.profile, self.metrics = home / "site.ini", home / "necmon-keep.prom"
        self.profile.write_text(profile)
        self.process = case.start("necctl", "keep", self.profile, "--metrics", self.metrics,
                                  *options, stderr=subprocess.STDOUT, **start)
        self._unread = ""

    def _read(self, seconds):
        """Returns False if nothing came for so long."""
        fd = self.process.stdout.fileno()
        if not select.select([fd], [], [], max(seconds, 0))[0]:
            return False
        more = os.read(fd, 65536).decode()
        assert more, f"keep has ended: {self._unread}"
        self._unread += more
        return True

    def take_lines(self):
        """The whole lines since the last call, sorted, since displays are checked at once."""
        while self._read(0 if self._unread[-1:] in "\n" else TIMEOUT):
            pass
        lines, self._unread = self._unread.splitlines(), ""
        return sorted(lines)

    def expect(self, *texts, timeout=120):
        """Wait until it has logged each of these, and return take_lines()."""
        deadline = time.monotonic() + timeout
        while not all(text in self._unread for text in texts):
            assert self._read(deadline - time.monotonic()), f"{texts} in {self._unread!r}"
        return self.take_lines()

    def reload(self, profile):
        self.profile.write_text(profile)
        self.process.send_signal(signal.SIGHUP)

    def as_wanted(self):
        """{the display's label, or else its ID: 0 or 1}"""
        found = samples(self.metrics.read_text(), "necmon_monitor_as_wanted")
        return {labels[-1]: value for labels, value in found.items()}

    def wakeups(self):
        """How often it has run."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        voluntary, forced = re.findall(r"ctxt_switches:\s*(\d+)", status)
        return int(voluntary) + int(forced)
