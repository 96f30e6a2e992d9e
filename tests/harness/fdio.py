# SPDX-License-Identifier: GPL-2.0
"""I/O on the descriptors of raw streams and sysfs files."""

import ctypes
import errno
import os
import select
import socket
from pathlib import Path

from harness import wire
from harness.waiting import TIMEOUT

_libc = ctypes.CDLL(None, use_errno=True)


def try_read(fd):
    """The bytes, or the name of the error. Unlike os.read(), it does not retry after EINTR."""
    buffer = ctypes.create_string_buffer(256)
    size = _libc.read(fd, buffer, ctypes.c_size_t(len(buffer)))
    return buffer.raw[:size] if size >= 0 else errno.errorcode[ctypes.get_errno()]


def try_write(fd, data):
    """The count, or the name of the error."""
    size = _libc.write(fd, data, ctypes.c_size_t(len(data)))
    return size if size >= 0 else errno.errorcode[ctypes.get_errno()]


def poll(fd, events=select.POLLIN | select.POLLOUT, timeout=0):
    """The events that a descriptor reports within so many seconds; -1 is no limit."""
    poller = select.poll()
    poller.register(fd, events)
    return dict(poller.poll(timeout * 1000)).get(fd, 0)


def read_frame(fd):
    """Read exactly one frame from a raw stream."""
    data = b""
    while missing := (wire.size(data) or wire.HEADER_SIZE) - len(data):
        if not poll(fd, select.POLLIN, TIMEOUT) or not (piece := os.read(fd, missing)):
            raise AssertionError(f"no whole frame came, only {data}")
        data += piece
    return data


def ask(fd, request):
    """Write a request and return the next frame."""
    os.write(fd, request)
    return read_frame(fd)


class Host:
    """The host's end of a Sim's port, with no driver in between; a context manager."""

    def __init__(self, path):
        if path.startswith("127.0.0.1:"):
            self.fd = socket.create_connection(path.split(":")).detach()
        elif Path(path).is_socket():
            with socket.socket(socket.AF_UNIX) as client:
                client.connect(path)
                self.fd = client.detach()
        else:
            self.fd = os.open(path, os.O_RDWR | os.O_NOCTTY)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        os.close(self.fd)

    def write(self, data):
        os.write(self.fd, data)

    def read(self, count):
        """Read count bytes; fewer only if the port is hung up."""
        data = b""
        while len(data) < count:
            if not select.select([self.fd], [], [], TIMEOUT)[0]:
                raise TimeoutError(f"{len(data)} of {count} bytes came: {data.hex(' ')}")
            piece = os.read(self.fd, count - len(data))
            if not piece:
                break
            data += piece
        return data

    def read_frame(self):
        return read_frame(self.fd)

    def ask(self, request):
        return ask(self.fd, request)
