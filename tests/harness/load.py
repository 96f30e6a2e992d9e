# SPDX-License-Identifier: GPL-2.0
"""Clients of every interface, each in a thread, that check all their answers with an Oracle."""

import contextlib
import errno
import itertools
import os
import random
import select
import threading
from collections import Counter

from harness import wire
from harness.netlink import Netlink
from harness.oracle import Request, Selection
from harness.waiting import TIMEOUT, background

RIGHT, WRONG, UNANSWERED = "right", "wrong", "unanswered"
# An expected failure: hwmon does not wait long for a first reading.
SENSOR_BUSY = "sensor busy"


class Client:
    def __init__(self, load, own, seed):
        self.load = load
        self.outcomes = Counter()
        self._own = own
        self._random = random.Random(seed)
        self._last = None

    def _choose(self):
        """Returns (variable, whether to write it).

        Favors reading what was just written, since that is the likeliest to be stale.
        """
        load, roll, choice = self.load, self._random.random(), self._random.choice
        if roll < 0.25 and self._own:
            return choice(self._own), True
        if roll < 0.45:
            return load.last_written, False
        return choice(load.oracle.sensors if roll < 0.65 else load.oracle.parameters), False

    def _next_request(self):
        # Never address a display twice in a row: a duplicated reply could match the second request,
        # and the driver has no way to detect that.
        var, writes = self._choose()
        while var.monitor_id == self._last:
            var, writes = self._choose()
        self._last = var.monitor_id
        if writes:
            self.load.last_written = var
        return Request(var, writes)

    def record(self, is_right, answer, *requests):
        self.outcomes[RIGHT if is_right else WRONG] += 1
        if not is_right:
            self.load.wrong.append(f"{self.interface}: {answer} for the "
                                   + " or the ".join(map(str, requests)))

    def submit(self, request):
        value = self.ask(request)
        self.record(request.accept(value), value, request)

    def close(self):
        """Drop whatever refers to the current bus."""

    def has_pending(self):
        return False

    def name_failure(self, request, number):
        return errno.errorcode[number]

    def run(self):
        with contextlib.closing(self):
            while self.load.start_request() or self.has_pending():
                request = self._next_request()
                try:
                    self.submit(request)
                except OSError as error:
                    self.outcomes[self.name_failure(request, error.errno)] += 1
                    if error.errno in (errno.ENODEV, errno.ENOENT):
                        self.close()
                        self.load.attached.wait()


class SysfsClient(Client):
    interface = "sysfs"

    def _path(self, var):
        directory, chips = f"{self.load.bus.path}-{var.monitor_id}", self.load.chips
        if not var.sensor:
            return f"{directory}/{var.name}"
        chip = chips.get(directory) or next(
            (name for name in os.listdir(directory) if name.startswith("hwmon")), "hwmon")
        chips[directory] = chip
        return f"{directory}/{chip}/{var.name}"

    def name_failure(self, request, number):
        if request.var.sensor and number == errno.EBUSY:
            return SENSOR_BUSY
        return super().name_failure(request, number)

    def close(self):
        self.load.chips.clear()

    def ask(self, request):
        fd = os.open(self._path(request.var), os.O_WRONLY if request.writes else os.O_RDONLY)
        try:
            if request.writes:
                os.write(fd, b"%d" % request.value)
                return request.value
            value = int(os.read(fd, 32))
            return value / 500 if request.var.sensor else value
        finally:
            os.close(fd)


class NetlinkClient(Client):
    interface = "netlink"

    def run(self):
        with contextlib.closing(Netlink()) as self._netlink:
            super().run()

    def ask(self, request):
        var = request.var
        asked = dict(bus=self.load.bus.index, id=var.monitor_id, opcode=var.opcode)
        if request.writes:
            reply = self._netlink.do("param-set", value=request.value,
                                     flags=["repeatable", "mergeable"], **asked)
        else:
            selection = dict(selection=var.sensor) if var.sensor else {}
            reply = self._netlink.do("param-get", flags=["repeatable"], **asked, **selection)
        return reply["value"] if asked.items() <= reply.items() else reply


class DeviceClient(Client):
    """A raw client learns that a reply was lost only when a later frame is answered."""

    interface = "device"
    WAIT_MS = 500

    def __init__(self, *args):
        super().__init__(*args)
        self._fd, self._pending, self._input = None, [], b""

    def path(self):
        return self.load.bus.device

    def has_pending(self):
        """It must not close yet: a write that is still queued could follow its next file's."""
        return bool(self._pending) and not self.load.wrong

    def _count_unanswered(self, count):
        self.outcomes[UNANSWERED] += count
        del self._pending[:count]

    def _match_reply(self, frame):
        for index, request in enumerate(self._pending):
            if request.accept_frame(frame):
                self._count_unanswered(index)
                self.record(True, frame, self._pending.pop(0))
                return
        self.record(False, frame, *self._pending)

    def submit(self, request):
        if self._fd is None:
            self._fd = os.open(self.path(), os.O_RDWR | os.O_NOCTTY)
        poller = select.poll()
        poller.register(self._fd, select.POLLIN)
        for step in [Selection(request.var)] * bool(request.var.sensor) + [request]:
            os.write(self._fd, step.frame())
            self._pending.append(step)
        # Wait longer the more frames are pending, so that the stream's queue never fills.
        while self._pending and poller.poll(self.WAIT_MS * len(self._pending)):
            frames, self._input = wire.split(self._input + os.read(self._fd, 4096))
            for frame in frames:
                self._match_reply(wire.parse(frame))

    def close(self):
        self._count_unanswered(len(self._pending))
        if self._fd is not None:
            os.close(self._fd)
        self._fd, self._input = None, b""


class TtyClient(DeviceClient):
    interface = "tty"

    def path(self):
        return self.load.bus.tty


class Load:
    """Clients spread over sysfs, netlink and the device, and optionally one more on the tty.

    A client that finds its bus gone waits until self.attached is set, then uses the new bus.
    """

    def __init__(self, oracle, bus, clients, seed, tty=False):
        self.oracle, self.bus = oracle, bus
        self.last_written = oracle.parameters[0]
        self.wrong, self.chips = [], {}
        self.attached = threading.Event()
        self.attached.set()
        self._started, self._limit, self._threads = itertools.count(), 0, []
        kinds = [(SysfsClient, NetlinkClient, DeviceClient)[n % 3] for n in range(clients)]
        kinds += [TtyClient] * tty
        self._clients = [kind(self, oracle.parameters[n::len(kinds)], f"{seed}.{n}")
                         for n, kind in enumerate(kinds)]

    def start_request(self):
        return next(self._started) < self._limit and not self.wrong

    def start(self, requests=float("inf")):
        self._started, self._limit = itertools.count(), requests
        self._threads = [background(client.run) for client in self._clients]

    def join(self):
        """Wait for the clients, as long as they make progress."""
        for thread in self._threads:
            before = None
            while not thread.done():
                if before == (before := self.outcomes().total()):
                    raise AssertionError(f"no request has ended in {TIMEOUT} s")
                with contextlib.suppress(TimeoutError):
                    thread.result()
            thread.result()

    def stop(self):
        self._limit = 0
        self.attached.set()
        self.join()

    def interfaces(self):
        return sorted({client.interface for client in self._clients})

    def right(self):
        return sum(client.outcomes[RIGHT] for client in self._clients)

    def outcomes(self, interface=None):
        """Count the requests by outcome: RIGHT, WRONG, UNANSWERED or an error's name."""
        return sum((client.outcomes.copy() for client in self._clients
                    if interface in (None, client.interface)), Counter())
