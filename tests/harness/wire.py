# SPDX-License-Identifier: GPL-2.0
"""Frames as the protocol lays them out, sharing nothing with the C codec that they check."""

from collections import namedtuple
from functools import reduce
from operator import xor

SOH, STX, ETX, CR = b"\x01", b"\x02", b"\x03", b"\r"
HOST = 0x30
ALL = "*"
HEADER_SIZE = 7
# Written out from the manual: set the backlight of display 1 to 80.
BACKLIGHT_80 = bytes.fromhex("01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D")


class Frame(namedtuple("Frame", "dest source type body")):
    """Two address bytes, the type letter, and the bytes between STX and ETX."""

    @property
    def id(self):
        """The display that it is to or from: 1 to 100, "*", or a group's letter."""
        byte = self.source if self.dest == HOST else self.dest
        if byte > 0x40:
            return byte - 0x40
        return ALL if byte == ord(ALL) else chr(ord("A") + byte - 0x31)

    @property
    def text(self):
        return self.body.decode("latin-1")


def address(target):
    """The address byte of a monitor ID, of "*", or of a group "A" to "J"."""
    if isinstance(target, int):
        return 0x40 + target
    return ord(ALL) if target == ALL else 0x31 + "ABCDEFGHIJ".index(target)


def frame(dest, source, kind, body):
    """The bytes of a frame. Spaces in a body given as a string are left out."""
    if isinstance(body, str):
        body = body.replace(" ", "").encode("latin-1")
    checked = b"0%c%c%s%02X" % (dest, source, kind.encode(), len(body) + 2) + STX + body + ETX
    return SOH + checked + bytes([reduce(xor, checked)]) + CR


def request(target, kind, body):
    """A frame from the host."""
    return frame(address(target), HOST, kind, body)


def reply(monitor_id, kind, body):
    """A frame from a display."""
    return frame(HOST, address(monitor_id), kind, body)


def command(target, body):
    return request(target, "A", body)


def get(target, opcode):
    return request(target, "C", f"{opcode:04X}")


def set(target, opcode, value):
    return request(target, "E", f"{opcode:04X}{value:04X}")


def get_reply(monitor_id, opcode, maximum, value):
    return reply(monitor_id, "D", f"00 {opcode:04X} 00 {maximum:04X} {value:04X}")


def set_reply(monitor_id, opcode, maximum, value):
    return reply(monitor_id, "F", f"00 {opcode:04X} 00 {maximum:04X} {value:04X}")


def null(monitor_id):
    return reply(monitor_id, "B", "BE")


def size(data):
    """The size of the frame that data starts with, or None until its header is complete."""
    return int(data[5:HEADER_SIZE], 16) + 9 if len(data) >= HEADER_SIZE else None


def parse(data):
    """The Frame that data is; ValueError unless it is exactly one valid frame."""
    if size(data) == len(data):
        found = Frame(data[2], data[3], chr(data[4]), bytes(data[8:-3]))
        if frame(*found) == data:
            return found
    raise ValueError(f"not a frame: {data.hex(' ')}")


def split(data):
    """Cut a clean stream by its length fields: (the bytes of each whole frame, the rest)."""
    frames = []
    while (end := size(data)) and end <= len(data):
        parse(data[:end])
        frames.append(data[:end])
        data = data[end:]
    return frames, data


def of_type(kind, frames):
    return [data for data in frames if parse(data).type == kind]
