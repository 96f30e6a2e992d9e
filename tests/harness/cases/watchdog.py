# SPDX-License-Identifier: GPL-2.0
"""The base class of the watchdog's tests on the line discipline."""

from harness import watchdog
from harness.cases.driver import DriverCase
from harness.waiting import wait_until

# The longest timeout_ms at which the default period of 60 s can be kept.
TIMEOUT_MS = 7000


class WatchdogCase(DriverCase):
    parameters = DriverCase.parameters | dict(timeout_ms=TIMEOUT_MS)

    def start_bus(self, **options):
        """Display 1 has a watchdog, and display 2 has none."""
        self.sim, self.bus = self.make_bus("1:V554", 2, **options)

    def opt_in(self):
        self.bus.write("watchdog_id", 1)
        self.dog = watchdog.Watchdog(self.bus.monitor(1))
        self.addCleanup(self.dog.close)

    def arm(self, **options):
        """Make the bus, open its watchdog, and clear the log once the line is quiet."""
        self.start_bus(**options)
        self.opt_in()
        self.dog.open()
        self.sim.wait_for_request(watchdog.keep_alive(1))
        self.bus.monitor(2).read("contrast")
        self.sim.clear_log()

    def wait_for_disarming(self):
        wait_until(lambda: not watchdog.is_armed(self.sim, 1), "the watchdog to be disarmed")

    def has_device(self):
        return any(self.bus.path.glob("*/watchdog*"))
