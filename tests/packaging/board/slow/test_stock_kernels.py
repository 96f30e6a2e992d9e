# SPDX-License-Identifier: GPL-2.0
"""The smoke test on each of Debian's kernels that CI does not boot."""

from harness import board
from harness.cases.board import BoardCase


class Stock(BoardCase):
    def test_pi_2_armhf(self):
        self.run_on_stock_kernel(board.PI_2, "armhf")

    def test_pc_6_1(self):
        self.run_on_stock_kernel(board.PC, "6.1")

    def test_pc_trixie(self):
        self.run_on_stock_kernel(board.PC, "trixie")

    def test_pc_backports(self):
        self.run_on_stock_kernel(board.PC, "backports")
