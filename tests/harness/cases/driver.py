# SPDX-License-Identifier: GPL-2.0
"""What the tests of the driver's behavior share: ways to put events in order without a clock."""

import contextlib
import errno
import os
import threading
from concurrent.futures import Future
from pathlib import Path

from harness import wire
from harness.cases.guest import QUICK, GuestCase
from harness.waiting import background, wait_until

BACKLIGHT, CONTRAST, AUTO_SETUP, INPUT, VOLUME = 0x0010, 0x0012, 0x001e, 0x0060, 0x0062
LANGUAGE, SHARPNESS, MUTE, SELECT_SENSOR, TEMPERATURE = 0x0068, 0x008c, 0x008d, 0x0278, 0x0279
POWER_STATUS, POWER_ON, POWER_OFF = "01D6", "C203D60001", "C203D60004"

# The timeout for a step that expects no reply, and for one that needs both a reply and a timeout.
SHORT_MS, MEDIUM_MS = 20, 1000
FOREVER_MS = 100000


@contextlib.contextmanager
def tuned(bus, **tunables):
    before = {name: bus.read(name) for name in tunables}
    bus.set(**tunables)
    try:
        yield
    finally:
        bus.set(**before)


def blocked(function, *args) -> Future:
    """Like background(), but returns only once the call is asleep in the driver."""
    tasks = []

    def call():
        tasks.append(Path("/proc/self/task", str(threading.get_native_id())))
        return function(*args)

    def asleep():
        with contextlib.suppress(IndexError, OSError):
            return ("[necmon]" in (tasks[0] / "stack").read_text() and
                    "(sleeping)" in (tasks[0] / "status").read_text())

    future = background(call)
    wait_until(lambda: asleep() or future.done(), f"{function.__name__}{args} to block")
    if future.done():
        raise AssertionError(f"{function.__name__}{args} did not wait: {future.result()}")
    return future


def of_type(kind, frames):
    return [frame for frame in frames if wire.parse(frame).type == kind]


def take_requests(sim):
    """The host's frames since the last call."""
    requests = sim.requests()
    sim.clear_log()
    return requests


def wait_for_request(sim, request, count=1):
    wait_until(lambda: sim.requests().count(request) >= count, f"{count} of {request}")


def wait_for_nulls(sim, count):
    goal = sim.counters()["nulls"] + count
    wait_until(lambda: sim.counters()["nulls"] >= goal, f"{count} more NULLs")


class DriverCase(GuestCase):
    parameters = QUICK | dict(settle_ms=5)

    def attach(self, tty, **tunables):
        if "scan" not in tunables:
            return super().attach(tty, **tunables)
        # A scan that is asked for begins without the pause that follows an attach.
        bus = super().attach(tty, **tunables | dict(scan=""))
        bus.write("scan", tunables["scan"])
        return bus

    @contextlib.contextmanager
    def line_held(self, sim, bus):
        """Display 1 owes a raw client a reply until the block ends, so that requests pile up."""
        request = wire.get(1, LANGUAGE)
        sim.clear_log()
        sim.fault("silence", id=1)
        os.write(self.open(bus.device), request)
        wait_for_request(sim, request)
        sim.clear_log()
        try:
            yield
        finally:
            sim.send(wire.get_reply(1, LANGUAGE, 14, 1))

    def take_offline(self, sim, bus, monitor_id):
        sim.set(monitor_id, "mains", "off")
        with tuned(bus, timeout_ms=SHORT_MS), self.assertErrno(errno.ETIMEDOUT):
            bus.monitor(monitor_id).read("sharpness")
        self.assertEqual(bus.monitor(monitor_id).read("online"), "0")

    @contextlib.contextmanager
    def assertCounts(self, bus, **rises):
        """These counters rise by just so much during the block, or soon after it."""
        def read():
            return {name: bus.number(f"statistics/{name}") for name in rises}

        before = read()
        yield
        expected = {name: before[name] + rise for name, rise in rises.items()}
        wait_until(lambda: all(value >= expected[name] for name, value in read().items()),
                   f"the counters to go from {before} to {expected}")
        self.assertEqual(read(), expected)
