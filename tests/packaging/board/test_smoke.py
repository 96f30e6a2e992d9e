# SPDX-License-Identifier: GPL-2.0
"""The smoke test on the emulated Compute Module."""

from harness import board
from harness.cases.board import BoardCase


class Smoke(BoardCase):
    def test_compute_module_3_arm64(self):
        self.run_on_stock_kernel(board.COMPUTE_MODULE_3, "arm64")
