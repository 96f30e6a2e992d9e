# SPDX-License-Identifier: GPL-2.0
"""The base class of the driver's tests, which put events in order without relying on time."""

import contextlib
import errno
import os

from harness import wire
from harness.cases.guest import QUICK, GuestCase
from harness.codes import LANGUAGE
from harness.waiting import SHORT_MS, wait_until


class DriverCase(GuestCase):
    parameters = QUICK | dict(settle_ms=5)

    def attach(self, tty, **tunables):
        if "scan" not in tunables:
            return super().attach(tty, **tunables)
        # Writing "scan" afterwards skips the pause before the scan that an attach starts.
        bus = super().attach(tty, **tunables | dict(scan=""))
        bus.write("scan", tunables["scan"])
        return bus

    @contextlib.contextmanager
    def line_held(self, sim, bus):
        """Keep a raw request to display 1 in flight during the block, so that others queue up."""
        request = wire.get(1, LANGUAGE)
        sim.clear_log()
        sim.fault("silence", id=1)
        os.write(self.open(bus.device), request)
        sim.wait_for_request(request)
        sim.clear_log()
        try:
            yield
        finally:
            sim.send(wire.get_reply(1, LANGUAGE, 14, 1))

    def take_offline(self, sim, bus, monitor_id):
        sim.set(monitor_id, "mains", "off")
        with bus.tuned(timeout_ms=SHORT_MS), self.assertErrno(errno.ETIMEDOUT):
            bus.monitor(monitor_id).read("sharpness")
        self.assertEqual(bus.monitor(monitor_id).read("online"), "0")

    @contextlib.contextmanager
    def assertCounts(self, bus, **rises):
        """These counters rise by exactly these amounts during the block, or soon after it."""
        def read():
            return {name: bus.number(f"statistics/{name}") for name in rises}

        before = read()
        yield
        expected = {name: before[name] + rise for name, rise in rises.items()}
        wait_until(lambda: all(value >= expected[name] for name, value in read().items()),
                   f"the counters to go from {before} to {expected}")
        self.assertEqual(read(), expected)
