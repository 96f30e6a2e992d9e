# SPDX-License-Identifier: GPL-2.0
"""A client on each of the driver's interfaces, blocked in the middle of a request."""

import errno
import os
import select

from harness import wire
from harness.codes import BLACK_LEVEL, CONTRAST, SHARPNESS
from harness.fdio import poll, try_read, try_write
from harness.waiting import blocked


class BlockedClients:
    """Blocks a client on each interface of monitor 1. The display must not be answering.

    The first client's request is in flight and the others are queued. Their files stay open until
    the test ends, in self.files.
    """

    # The display's values after prepare(), and the values that the writers send.
    BEFORE = dict(contrast=44, sharpness=5, temperature2=36.5, volume=1, black_level=2, backlight=3)
    WRITTEN = dict(volume=11, black_level=22, backlight=33)
    # What each client gets once the display answers.
    ANSWERS = {
        "sysfs read": b"44\n", "sysfs write": 2, "hwmon read": b"36500\n", "backlight write": 2,
        "netlink read": 5, "netlink write": 22,
        "device read": wire.get_reply(1, CONTRAST, 100, 44), "device poll": select.POLLIN,
        "tty read": wire.get_reply(1, CONTRAST, 100, 44),
    }
    FRAME = wire.get(1, CONTRAST)

    @classmethod
    def prepare(cls, sim, bus):
        """Wait for the devices, and set a timeout that is longer than any test waits."""
        for field, value in cls.BEFORE.items():
            sim.set(1, field, value)
        bus.wait_for(1)
        bus.monitor(1).hwmon()
        bus.monitor(1).backlight()
        bus.set(timeout_ms=60000)
        sim.clear_log()

    def __init__(self, case, bus, tty=None):
        self._case = case
        self.files, self.calls = {}, {}
        self.netlink = case.netlink()
        monitor = bus.monitor(1)

        self.add_reader("sysfs read", monitor.path / "contrast")
        self.add_writer("sysfs write", monitor.path / "volume", b"11")
        self.add_reader("hwmon read", monitor.hwmon().path / "temp2_input")
        target = dict(bus=bus.index, id=1, flags=["repeatable"])
        self._requests = {
            "netlink read": self.netlink.send("param-get", opcode=SHARPNESS, **target),
            "netlink write": self.netlink.send("param-set", opcode=BLACK_LEVEL, value=22, **target),
        }
        self._add_raw("device read", bus.device, try_read)
        self._add_raw("device poll", bus.device, poll, select.POLLIN, -1)
        if tty:
            self._add_raw("tty read", tty, try_read)
        # Start it last, because a backlight request times out after ten seconds.
        self.add_writer("backlight write", monitor.backlight().path / "brightness", b"33")

    def _open(self, name, path, flags):
        self.files[name] = self._case.open(path, flags)
        return self.files[name]

    def add_reader(self, name, path):
        self.calls[name] = blocked(try_read, self._open(name, path, os.O_RDONLY))

    def add_writer(self, name, path, data):
        self.calls[name] = blocked(try_write, self._open(name, path, os.O_WRONLY), data)

    def _add_raw(self, name, path, function, *args):
        fd = self._open(name, path, os.O_RDWR)
        os.write(fd, self.FRAME)
        self.calls[name] = blocked(function, fd, *args)

    def result(self, name):
        """Wait for one client. Returns its value, or the name of its error."""
        if name in self.calls:
            try:
                return self.calls[name].result()
            except TimeoutError:
                return "still blocked"
        try:
            return self.netlink.replies(self._requests[name])[0]["value"]
        except OSError as error:
            return errno.errorcode[error.errno]

    def results(self, names=None):
        return {name: self.result(name) for name in names or [*self.calls, *self._requests]}
