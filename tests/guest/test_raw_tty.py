# SPDX-License-Identifier: GPL-2.0
"""Programs that take the attached tty for an ordinary serial port."""

import fcntl
import os
import select
import struct
import termios
from pathlib import Path

import serial

from guest.driver_case import BACKLIGHT, VOLUME, DriverCase, ask, poll
from support import wire
from support.waiting import PATIENCE, background

REQUEST, REPLY = wire.get(1, BACKLIGHT), wire.get_reply(1, BACKLIGHT, 100, 70)
TCGETS2 = 0x802c542a
IFLAG, OFLAG, CFLAG, LFLAG, ISPEED, OSPEED = range(6)
FORMAT = termios.CSIZE | termios.PARENB | termios.CSTOPB | termios.CRTSCTS


def pyserial_program(path, levels):
    """Knows nothing of the driver: sets the volume, and reads each reply by its length."""
    replies = []
    with serial.Serial(path, 9600, timeout=PATIENCE, write_timeout=PATIENCE) as port:
        for level in levels:
            port.reset_input_buffer()
            port.write(wire.set(1, VOLUME, level))
            port.flush()
            header = port.read(7)
            replies.append(header + port.read(int(header[5:], 16) + 2))
    return replies


class Tty(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.chain(1, uart=0)

    def assertLineIs9600And8N1(self, fd):
        settings = termios.tcgetattr(fd)
        self.assertEqual([settings[CFLAG] & FORMAT, settings[IFLAG] & termios.IXON,
                          settings[OSPEED]], [termios.CS8, 0, termios.B9600])
        speeds = struct.unpack("36xII", fcntl.ioctl(fd, TCGETS2, bytes(44)))
        self.assertEqual(speeds, (9600, 9600))

    def test_pyserial_beside_other_clients(self):
        netlink = self.netlink()
        # Its flush may cost another client a reply, which is then asked for again.
        self.bus.set(timeout_ms=1500)
        program = background(pyserial_program, self.bus.tty, range(15))
        for _ in range(15):
            self.assertEqual(self.bus.display(1).read("backlight"), "70")
            self.assertEqual(netlink.do("param-get", bus=0, id=1, opcode=0x0012,
                                        flags=["repeatable"])["value"], 50)
        self.assertEqual(program.result(PATIENCE),
                         [wire.set_reply(1, VOLUME, 100, level) for level in range(15)])

    def test_a_modem_prober_reaches_nothing_and_changes_nothing(self):
        self.sim.counters(reset=True)
        for speed in 115200, 12345:
            with serial.Serial(self.bus.tty, speed, stopbits=2, timeout=0, xonxoff=True,
                               rtscts=True) as port:
                self.assertEqual(port.write(b"AT\r"), 3)
                self.assertEqual((port.in_waiting, port.read(10)), (0, b""))
                self.assertLineIs9600And8N1(port.fd)
        self.assertEqual(self.bus.display(1).read("backlight"), "70")
        self.assertEqual(self.sim.counters()["rx_bytes"], len(REQUEST))

    def test_termios_calls_succeed_and_leave_the_stream_as_it_is(self):
        fd = self.open(self.bus.tty)
        self.sim.counters(reset=True)
        cooked = termios.tcgetattr(fd)
        cooked[IFLAG] = termios.ICRNL | termios.ISTRIP | termios.IXON
        cooked[OFLAG] = termios.OPOST | termios.OCRNL
        cooked[CFLAG] = termios.CS7 | termios.PARENB
        cooked[LFLAG] = termios.ICANON | termios.ECHO | termios.ISIG
        cooked[ISPEED] = cooked[OSPEED] = termios.B300
        termios.tcsetattr(fd, termios.TCSANOW, cooked)
        # Debian's C library makes up an error when a change of format is all that was asked for.
        for request in termios.TCSETS, termios.TCSETSW, termios.TCSETSF:
            fcntl.ioctl(fd, request, struct.pack("4I20x", *cooked[:ISPEED]))
        for action in termios.TCIOFF, termios.TCION, termios.TCOOFF:
            termios.tcflow(fd, action)
        termios.tcflush(fd, termios.TCOFLUSH)
        termios.tcdrain(fd)
        self.assertLineIs9600And8N1(fd)
        self.assertEqual(ask(fd, REQUEST), REPLY)
        self.assertEqual(self.sim.counters()["rx_bytes"], len(REQUEST))

        os.write(fd, REQUEST)
        self.assertTrue(poll(fd, select.POLLIN, PATIENCE))
        termios.tcflush(fd, termios.TCIFLUSH)
        self.assertFalse(poll(fd, select.POLLIN))

    def test_a_32_bit_program(self):
        program = Path(os.environ["NECMON_BUILD"], "client32")
        self.assertEqual(program.read_bytes()[:5], b"\x7fELF\x01")
        for path, waiting in (self.bus.device, 0), (self.bus.tty, len(REPLY)):
            with self.subTest(path):
                client = self.start(program, stdin=self.open(path), errors=None)
                self.assertEqual(client.communicate(timeout=PATIENCE)[0], bytes([waiting]) + REPLY)
                self.assertEqual(client.returncode, 0)
