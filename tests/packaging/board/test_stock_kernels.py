# SPDX-License-Identifier: GPL-2.0
"""The smoke test on each of Debian's kernels that the guest tests do not run on by default."""

from harness import board, builds
from harness.cases.board import BoardCase


class Stock(BoardCase):
    def run_on(self, machine, kernel):
        self.run_smoke_test(machine, builds.kernel(kernel),
                            builds.build(kernel) / "driver/necmon.ko")

    def test_compute_module_3_arm64(self):
        self.run_on(board.COMPUTE_MODULE_3, "arm64")

    def test_pi_2_armhf(self):
        self.run_on(board.PI_2, "armhf")

    def test_pc_6_1(self):
        self.run_on(board.PC, "6.1")

    def test_pc_trixie(self):
        self.run_on(board.PC, "trixie")

    def test_pc_backports(self):
        self.run_on(board.PC, "backports")
