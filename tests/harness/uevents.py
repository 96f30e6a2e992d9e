# SPDX-License-Identifier: GPL-2.0
"""The kernel's uevents, as udev would receive them."""

import select
import socket
import time

from harness.waiting import TIMEOUT

NETLINK_KOBJECT_UEVENT = 15
KERNEL_GROUP = 1
SO_RCVBUFFORCE = 33


class Uevents:
    """Collects events from now on, each a dict of its variables and NAME, the device's name."""

    def __init__(self, subsystem="necmon"):
        self._subsystem = subsystem
        self._events = []
        self._socket = socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, NETLINK_KOBJECT_UEVENT)
        self._socket.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 16 << 20)
        self._socket.bind((0, KERNEL_GROUP))

    def close(self):
        self._socket.close()

    def _receive(self, timeout):
        while select.select([self._socket], [], [], timeout)[0]:
            lines = self._socket.recv(8192).decode("latin-1").split("\0")[1:-1]
            event = dict(line.split("=", 1) for line in lines)
            if event["SUBSYSTEM"] == self._subsystem:
                self._events.append(event | {"NAME": event["DEVPATH"].rsplit("/", 1)[1]})
            timeout = 0

    def _matching(self, variables):
        return [event for event in self._events
                if all(event.get(name) == str(value) for name, value in variables.items())]

    def take(self, **variables):
        """Remove and return the events so far that have these values."""
        self._receive(0)
        found = self._matching(variables)
        self._events = [event for event in self._events if event not in found]
        return found

    def wait(self, timeout=TIMEOUT, **variables):
        """Remove and return the first event that has these values, waiting for it if need be."""
        deadline = time.monotonic() + timeout
        while not (found := self._matching(variables)):
            if (left := deadline - time.monotonic()) <= 0:
                raise AssertionError(f"no uevent with {variables} among {self._events}")
            self._receive(left)
        self._events.remove(found[0])
        return found[0]
