# SPDX-License-Identifier: GPL-2.0
"""The smoke test on each of Debian's kernels that CI does not boot, and with musl."""

from harness import board
from harness.cases.board import BoardCase


class Stock(BoardCase):
    def test_pi_2_armhf(self):
        self.run_on_stock_kernel(board.PI_2, "armhf")

    def test_pc_5_10(self):
        self.run_on_stock_kernel(board.PC, "5.10")

    def test_pc_6_1(self):
        self.run_on_stock_kernel(board.PC, "6.1")

    def test_pc_rt(self):
        self.run_on_stock_kernel(board.PC, "rt")

    def test_pc_trixie(self):
        self.run_on_stock_kernel(board.PC, "trixie")

    def test_pc_backports(self):
        self.run_on_stock_kernel(board.PC, "backports")


class Musl(BoardCase):
    necctl = "musl"

    def test_compute_module_3_arm64(self):
        self.run_on_stock_kernel(board.COMPUTE_MODULE_3, "arm64")

    def test_pi_2_armhf(self):
        self.run_on_stock_kernel(board.PI_2, "armhf")
