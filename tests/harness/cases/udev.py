# SPDX-License-Identifier: GPL-2.0
"""A base class for tests under the real systemd-udevd, in a guest that has no other daemon."""

import os
import shutil
import subprocess
from pathlib import Path

from harness.cases.guest import GuestCase
from harness.waiting import wait_until


class UdevCase(GuestCase):
    def start_udevd(self):
        """udevd reads its rules at start: the system's, ours, and any that the test has written."""
        self.addCleanup(shutil.rmtree, "/dev/necmon", ignore_errors=True)
        self.addCleanup(shutil.rmtree, "/run/udev")
        self.addCleanup(Path("/run/necmon").unlink, missing_ok=True)
        daemon = self.start("/lib/systemd/systemd-udevd", stdout=subprocess.DEVNULL, stderr=None,
                            env=os.environ | dict(SYSTEMD_LOG_LEVEL="warning",
                                                  MEMORY_PRESSURE_WATCH=os.devnull))
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)
        wait_until(lambda: os.path.exists("/run/udev/control"), "udevd")
        self.execute("udevadm", "control", "--ping")

    def settle(self):
        self.execute("udevadm", "settle")
