# SPDX-License-Identifier: GPL-2.0
"""A display's watchdog device, as a feeder uses it, and the frames that it causes."""

import fcntl
import os
import struct

from harness import sysfs, wire
from harness.waiting import wait_until

ARMED, GRACE, PERIOD, KEEP_ALIVE = 0x119b, 0x119c, 0x119d, 0x119e
OFF, ON = 1, 2
WDIOC_KEEPALIVE, WDIOC_SETTIMEOUT = 0x80045705, 0xc0045706


def keep_alive(monitor_id):
    return wire.set(monitor_id, KEEP_ALIVE, 1)


def is_armed(sim, monitor_id):
    return sim.get(monitor_id, ARMED) == ON


class Watchdog(sysfs.Directory):
    """Waits for the watchdog device of a monitor."""

    def __init__(self, monitor):
        super().__init__(wait_until(lambda: next(monitor.path.glob("watchdog/watchdog*"), None),
                                    f"the watchdog of {monitor.name}"))
        self.device = f"/dev/{self.name}"
        self.fd = None

    def open(self):
        self.fd = os.open(self.device, os.O_WRONLY)

    def ping(self):
        fcntl.ioctl(self.fd, WDIOC_KEEPALIVE, bytes(4))

    def set_timeout(self, seconds):
        """Returns the timeout that the driver has chosen."""
        return struct.unpack("i", fcntl.ioctl(self.fd, WDIOC_SETTIMEOUT,
                                              struct.pack("i", seconds)))[0]

    def close(self, magic=False):
        """Does nothing unless it is open. The magic close disarms it."""
        if self.fd is None:
            return
        fd, self.fd = self.fd, None
        try:
            if magic:
                os.write(fd, b"V")
        finally:
            os.close(fd)
