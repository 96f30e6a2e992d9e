# SPDX-License-Identifier: GPL-2.0
"""The overlay on a 32-bit Pi."""

from harness import board, watchdog
from harness.cases.overlay import OverlayCase


class Overlay(OverlayCase):
    def test_one_that_is_found_armed_is_fed_and_power_off_disarms_it_despite_nowayout(self):
        self.start(["1:V554"], "dtoverlay=necmon", board.PI_2)
        self.sim.set(1, watchdog.ARMED, watchdog.ON)
        self.load(1, "nowayout=1")
        self.sim.wait_for_request(watchdog.keep_alive(1), 2)
        self.check_the_log()
        self.board.shut_down("poweroff -f")
        self.assertFalse(watchdog.is_armed(self.sim, 1))

    def test_power_off_disarms_an_attached_port_whose_holder_init_has_ended(self):
        self.start(["1:V554"], None, board.PI_2)
        self.sh("insmod /lib/necmon.ko timeout_ms=7000 poll_ms=0 nowayout=1")
        self.sh("necctl attach /dev/ttyAMA0 --ids 1 --watchdog 1 && echo 1 >/dev/watchdog0")
        self.assertTrue(watchdog.is_armed(self.sim, 1))
        self.board.shut_down("poweroff")
        self.assertFalse(watchdog.is_armed(self.sim, 1))
