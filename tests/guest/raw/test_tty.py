# SPDX-License-Identifier: GPL-2.0
"""Programs that take the attached tty for an ordinary serial port."""

import errno
import fcntl
import itertools
import os
import select
import signal
import struct
import termios
from pathlib import Path

import serial

from harness import wire
from harness.cases.driver import DriverCase
from harness.cases.guest import unprivileged
from harness.cases.nullmodem import CABLE, NEAR, NullModemCase
from harness.codes import BACKLIGHT, VOLUME
from harness.fdio import ask, poll, read_frame
from harness.waiting import TIMEOUT, background, wait_until

REQUEST, REPLY = wire.get(1, BACKLIGHT), wire.get_reply(1, BACKLIGHT, 100, 70)
TCGETS2, TCSETS2, BOTHER = 0x802c542a, 0x402c542b, 0o10000
IFLAG, OFLAG, CFLAG, LFLAG, ISPEED, OSPEED = range(6)
FORMAT = termios.CSIZE | termios.PARENB | termios.CSTOPB | termios.CRTSCTS


def pyserial_program(path, levels):
    """Knows nothing of the driver: sets the volume, and reads each reply by its length."""
    replies = []
    with serial.Serial(path, 9600, timeout=TIMEOUT, write_timeout=TIMEOUT) as port:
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
        self.sim, self.bus = self.make_bus(1, uart=0)

    def assertLineIs9600And8N1(self, fd):
        settings = termios.tcgetattr(fd)
        self.assertEqual([settings[CFLAG] & FORMAT, settings[IFLAG] & termios.IXON,
                          settings[OSPEED]], [termios.CS8, 0, termios.B9600])
        speeds = struct.unpack("36xII", fcntl.ioctl(fd, TCGETS2, bytes(44)))
        self.assertEqual(speeds, (9600, 9600))

    def test_pyserial_beside_other_clients(self):
        netlink = self.netlink()
        # pyserial's flush may drop another client's reply, which then needs a timeout and a retry.
        self.bus.set(timeout_ms=1500)
        program = background(pyserial_program, self.bus.tty, range(15))
        for _ in range(15):
            self.assertEqual(self.bus.monitor(1).read("backlight"), "70")
            self.assertEqual(netlink.do("param-get", bus=0, id=1, opcode=0x0012,
                                        flags=["repeatable"])["value"], 50)
        self.assertEqual(program.result(),
                         [wire.set_reply(1, VOLUME, 100, level) for level in range(15)])

    def test_a_modem_prober_reaches_nothing_and_changes_nothing(self):
        self.sim.counters(reset=True)
        for speed in 115200, 12345:
            with serial.Serial(self.bus.tty, speed, stopbits=2, timeout=0, xonxoff=True,
                               rtscts=True) as port:
                self.assertEqual(port.write(b"AT\r"), 3)
                self.assertEqual((port.in_waiting, port.read(10)), (0, b""))
                self.assertLineIs9600And8N1(port.fd)
        self.assertEqual(self.bus.monitor(1).read("backlight"), "70")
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
        # Use ioctl(): Debian's tcsetattr() fails if its only change, the format, is ignored.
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
        self.assertTrue(poll(fd, select.POLLIN, TIMEOUT))
        termios.tcflush(fd, termios.TCIFLUSH)
        self.assertFalse(poll(fd, select.POLLIN))

    def test_exclusive_mode_ends_with_its_program(self):
        self.addCleanup(os.chmod, self.bus.tty, os.stat(self.bus.tty).st_mode)
        os.chmod(self.bus.tty, 0o666)
        with unprivileged():
            with serial.Serial(self.bus.tty) as port:
                fcntl.ioctl(port.fd, termios.TIOCEXCL)
                with self.assertErrno(errno.EBUSY):
                    self.open(self.bus.tty)
            self.assertEqual(ask(self.open(self.bus.tty), REQUEST), REPLY)

    def test_a_reply_raises_sigio(self):
        caught = []
        self.addCleanup(signal.signal, signal.SIGIO,
                        signal.signal(signal.SIGIO, lambda *_: caught.append(1)))
        for path in self.bus.tty, self.bus.device:
            with open(os.open(path, os.O_RDWR | os.O_NOCTTY), "rb", 0) as port:
                fcntl.fcntl(port, fcntl.F_SETOWN, os.getpid())
                fcntl.fcntl(port, fcntl.F_SETFL, os.O_ASYNC)
                self.sim.fault("silence")
                os.write(port.fileno(), REQUEST)
                self.sim.wait_for_request(REQUEST)
                self.sim.clear_log()
                caught.clear()
                self.sim.send(REPLY)
                wait_until(lambda: caught, f"SIGIO from {path}")
                self.assertEqual(read_frame(port.fileno()), REPLY)

    def test_a_program_gets_no_reply_that_an_earlier_one_left(self):
        for flags, is_late in itertools.product((os.O_RDWR, os.O_WRONLY), (False, True)):
            with self.subTest(flags=flags, is_late=is_late):
                received = self.bus.number("statistics/rx_frames")
                self.sim.fault("late", ms=300 * is_late)
                fd = os.open(self.bus.tty, flags | os.O_NOCTTY)
                os.write(fd, REQUEST)
                wait_until(lambda: is_late or self.bus.number("statistics/rx_frames") > received)
                os.close(fd)
                with open(os.open(self.bus.tty, os.O_RDWR | os.O_NOCTTY), "rb", 0) as port:
                    self.assertEqual(ask(port.fileno(), wire.get(1, VOLUME)),
                                     wire.get_reply(1, VOLUME, 100, 40))

    def test_one_program_may_read_what_others_ask(self):
        reader = self.open(self.bus.tty, os.O_RDONLY)
        for _ in range(3):
            with open(os.open(self.bus.tty, os.O_WRONLY | os.O_NOCTTY), "wb", 0) as port:
                port.write(REQUEST)
        self.assertEqual([read_frame(reader) for _ in range(3)], [REPLY] * 3)

    def test_a_32_bit_program(self):
        program = Path(os.environ["NECMON_BUILD"], "client32")
        self.assertEqual(program.read_bytes()[:5], b"\x7fELF\x01")
        for path in self.bus.device, self.bus.tty:
            with self.subTest(path):
                client = self.start(program, stdin=self.open(path), errors=None)
                self.assertEqual(client.communicate(timeout=TIMEOUT)[0],
                                 bytes([len(REPLY)]) + REPLY)
                self.assertEqual(client.returncode, 0)


class Speed(NullModemCase):
    def test_no_ioctl_changes_c_ospeed(self):
        self.attach_with_monitor(self.sim, NEAR)
        fd = self.open(NEAR)
        self.execute("stty", "-F", NEAR, 115200, status=None)
        self.assertEqual(CABLE.number("speed"), 9600)
        settings = bytearray(fcntl.ioctl(fd, TCGETS2, bytes(44)))
        struct.pack_into("I", settings, 8, termios.CS8 | termios.CREAD | BOTHER)
        struct.pack_into("II", settings, 36, 12345, 12345)
        fcntl.ioctl(fd, TCSETS2, bytes(settings))
        fcntl.ioctl(fd, termios.TIOCSSOFTCAR, bytes(4))
        self.assertEqual(CABLE.number("speed"), 9600)
        self.assertTrue(termios.tcgetattr(fd)[CFLAG] & termios.CLOCAL)
