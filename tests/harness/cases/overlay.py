# SPDX-License-Identifier: GPL-2.0
"""The base class of tests on a Pi that has the overlay in its device tree."""

import fnmatch

from harness import board, builds
from harness.cases.board import BUS, BoardCase
from harness.sim import Sim

SERDEV = "/sys/bus/serial/devices/serial0-0"


class OverlayCase(BoardCase):
    def start(self, displays, overlay, machine=board.COMPUTE_MODULE_3, files={}):
        self.module = builds.build(machine.architecture) / "driver/necmon.ko"
        self.sim = self.enterContext(Sim(*displays, port="unix", paced=True))
        self.boot(machine, builds.kernel(machine.architecture),
                  files | {"/lib/necmon.ko": self.module}, overlay)

    def load(self, monitor_id, parameters=""):
        """By hand, but only if udev would have."""
        aliases = builds.run("/sbin/modinfo", "-F", "alias", self.module).split()
        modalias = self.sh(f"cat {SERDEV}/modalias").strip()
        self.assertTrue(any(fnmatch.fnmatchcase(modalias, alias) for alias in aliases), modalias)
        self.sh(f"insmod /lib/necmon.ko timeout_ms=7000 poll_ms=0 {parameters}")
        self.wait_for(f"{BUS}-{monitor_id}/watchdog/watchdog0")
