# SPDX-License-Identifier: GPL-2.0
"""Attach a tty to the driver without necctl."""

import errno
import fcntl
import os
import struct
import termios

from harness import sysfs

N_TTY = 0
TIOCVHANGUP = 0x5437


def set_discipline(fd, number):
    fcntl.ioctl(fd, termios.TIOCSETD, struct.pack("i", number))


def discipline(fd):
    return struct.unpack("i", fcntl.ioctl(fd, termios.TIOCGETD, bytes(4)))[0]


class AttachedBus(sysfs.Bus):
    """A bus on a tty that this process holds open, as self.fd."""

    def __init__(self, tty):
        before = sysfs.bus_indexes()
        self.tty = tty
        self.fd = os.open(tty, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        try:
            os.set_blocking(self.fd, True)
            set_discipline(self.fd, sysfs.PARAMETERS.number("ldisc"))
        except OSError:
            os.close(self.fd)
            raise
        super().__init__(*sysfs.bus_indexes() - before)

    def detach(self):
        """Restore N_TTY and close the port. May be called again, and after a hangup."""
        if self.fd is None:
            return
        fd, self.fd = self.fd, None
        try:
            set_discipline(fd, N_TTY)
        except OSError as error:
            if error.errno != errno.EIO:
                raise
        finally:
            os.close(fd)
