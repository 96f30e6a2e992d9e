# SPDX-License-Identifier: GPL-2.0
"""Users of each of the driver's interfaces, caught in the middle of a request."""

import contextlib
import ctypes
import errno
import os
import re
import select
import signal
import threading
from pathlib import Path

from harness import sysfs, wire
from harness.waiting import TIMEOUT, wait_until

CONTRAST, SHARPNESS, BLACK_LEVEL = 0x12, 0x8c, 0x92
_libc = ctypes.CDLL(None, use_errno=True)


@contextlib.contextmanager
def frozen(sim):
    """The displays do nothing for a while, and then catch up. The Sim takes no commands."""
    sim.process.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, sim.process.pid, os.WSTOPPED)
    try:
        yield
    finally:
        sim.process.send_signal(signal.SIGCONT)


# Python's own calls would hide EINTR. These return the name of the error.

def read(fd):
    buffer = ctypes.create_string_buffer(256)
    size = _libc.read(fd, buffer, ctypes.c_size_t(len(buffer)))
    return buffer.raw[:size] if size >= 0 else errno.errorcode[ctypes.get_errno()]


def write(fd, data):
    size = _libc.write(fd, data, ctypes.c_size_t(len(data)))
    return size if size >= 0 else errno.errorcode[ctypes.get_errno()]


def poll(fd):
    poller = select.poll()
    poller.register(fd, select.POLLIN)
    return poller.poll()[0][1]


class Sleeper(threading.Thread):
    """A call that has gone to sleep in the driver, or in poll(), by the time this is made."""

    def __init__(self, name, call, *args):
        super().__init__(name=name, daemon=True)
        self._call, self._arguments, self._result = call, args, None
        self.start()
        wait_until(self._is_asleep, f"{name} to fall asleep")

    def run(self):
        self._result = self._call(*self._arguments)

    def _is_asleep(self):
        task = Path(f"/proc/self/task/{self.native_id}")
        try:
            return ") S " in (task / "stat").read_text() and \
                re.search(r"\[necmon\]|do_sys_poll", (task / "stack").read_text())
        except OSError:
            raise AssertionError(f"{self.name} did not wait: {self.result()!r}") from None

    def interrupt(self):
        signal.pthread_kill(self.ident, signal.SIGUSR1)

    def result(self):
        self.join(TIMEOUT)
        return "still asleep" if self.is_alive() else self._result


class BlockedClients:
    """One user of each interface of display 1, all waiting, on a line that must not be answering.

    The first has its frame on the line. Their files stay open until the test ends, in self.files.
    """

    # The displays' state, as prepare() leaves it and as the writers want it.
    BEFORE = dict(contrast=44, sharpness=5, temperature2=36.5, volume=1, black_level=2, backlight=3)
    WRITTEN = dict(volume=11, black_level=22, backlight=33)
    # What each gets if the display answers after all.
    ANSWERS = {
        "sysfs read": b"44\n", "sysfs write": 2, "hwmon read": b"36500\n", "backlight write": 2,
        "netlink read": 5, "netlink write": 22,
        "device read": wire.get_reply(1, CONTRAST, 100, 44), "device poll": select.POLLIN,
        "tty read": wire.get_reply(1, CONTRAST, 100, 44),
    }
    FRAME = wire.get(1, CONTRAST)

    @classmethod
    def prepare(cls, sim, bus):
        """Wait for the devices. Afterwards no request times out within a test's patience."""
        for field, value in cls.BEFORE.items():
            sim.set(1, field, value)
        bus.wait_for(1)
        bus.monitor(1).hwmon()
        wait_until((cls.backlight(bus).path / "power").exists, "the backlight device")
        bus.set(timeout_ms=60000)
        sim.clear_log()

    @staticmethod
    def backlight(bus):
        return sysfs.Directory(f"/sys/class/backlight/{bus.name}-1")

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
        self._add_raw("device read", bus.device, read)
        self._add_raw("device poll", bus.device, poll)
        if tty:
            self._add_raw("tty read", tty, read)
        # Last, because it gives up after ten seconds.
        self.add_writer("backlight write", self.backlight(bus).path / "brightness", b"33")

    def _open(self, name, path, flags):
        self.files[name] = self._case.open(path, flags)
        return self.files[name]

    def add_reader(self, name, path):
        self.calls[name] = Sleeper(name, read, self._open(name, path, os.O_RDONLY))

    def add_writer(self, name, path, data):
        self.calls[name] = Sleeper(name, write, self._open(name, path, os.O_WRONLY), data)

    def _add_raw(self, name, path, call):
        fd = self._open(name, path, os.O_RDWR)
        os.write(fd, self.FRAME)
        self.calls[name] = Sleeper(name, call, fd)

    def result(self, name):
        """Wait for one of them: its value, or the name of its error."""
        if name in self.calls:
            return self.calls[name].result()
        try:
            return self.netlink.replies(self._requests[name])[0]["value"]
        except OSError as error:
            return errno.errorcode[error.errno]

    def results(self, names=None):
        return {name: self.result(name) for name in names or [*self.calls, *self._requests]}
