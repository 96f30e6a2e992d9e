# SPDX-License-Identifier: GPL-2.0
"""Programs that take /dev/necmonN for a serial port, or reach it through socat."""

import errno
import fcntl
import os
import select
import signal
import socket
import struct
import termios
import time
from pathlib import Path

import serial

from harness import manual, wire
from harness.cases.driver import DriverCase
from harness.cases.guest import unprivileged
from harness.codes import BACKLIGHT, VOLUME
from harness.fdio import ask, poll, read_frame
from harness.ldisc import N_TTY, set_discipline
from harness.waiting import TIMEOUT, blocked, wait_until

REQUEST, REPLY = wire.get(1, BACKLIGHT), wire.get_reply(1, BACKLIGHT, 100, 70)
TCGETS2, TIOCVHANGUP = 0x802c542a, 0x5437
IFLAG, OFLAG, CFLAG, LFLAG, ISPEED, OSPEED, CC = range(7)


def listening_addresses(port):
    """As /proc has them: in hex, with the low byte first."""
    rows = [line.split() for path in Path("/proc/net").glob("tcp*")
            for line in path.read_text().splitlines()]
    return [row[1].split(":")[0] for row in rows if row[1].endswith(f":{port:04X}") and
            row[3] == "0A"]


class Device(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1, uart=0)

    def test_a_library_sets_it_up_and_gains_no_power(self):
        def real_port():
            return [fcntl.ioctl(self.bus.fd, request, bytes(44))
                    for request in (TCGETS2, termios.TIOCMGET)]

        before = real_port()
        self.sim.counters(reset=True)
        os.chmod(self.bus.device, 0o666)
        with unprivileged(), serial.Serial(str(self.bus.device), 12345, xonxoff=True, rtscts=True,
                                           timeout=TIMEOUT, exclusive=True) as port:
            fcntl.ioctl(port.fd, termios.TIOCEXCL)
            port.dtr = port.rts = False
            port.break_condition = True
            port.send_break()
            port.set_low_latency_mode(True)
            port.set_output_flow_control(False)
            port.reset_output_buffer()
            with self.assertErrno(errno.ENOTTY):
                set_discipline(port.fd, N_TTY)
            with self.assertErrno(errno.ENOTTY):
                fcntl.ioctl(port.fd, TIOCVHANGUP)
            self.assertEqual(real_port(), before)
            self.assertEqual(struct.unpack("36xII", fcntl.ioctl(port.fd, TCGETS2, bytes(44))),
                             (9600, 9600))
            self.assertEqual([port.cts, port.dsr, port.cd, port.ri], [True, True, True, False])
            self.assertEqual(os.get_terminal_size(port.fd), (0, 0))

            with serial.Serial(port.name, timeout=TIMEOUT) as other:
                for client in port, other:
                    client.write(REQUEST)
                    client.flush()
                    wait_until(lambda: client.in_waiting == len(REPLY), "the reply")
                other.reset_input_buffer()
                self.assertEqual([other.in_waiting, port.out_waiting, port.read(len(REPLY))],
                                 [0, 0, REPLY])
        self.assertEqual(self.sim.counters()["rx_bytes"], 2 * len(REQUEST))

    def test_vmin_and_vtime_hold_for_one_open_file_until_the_port_is_gone(self):
        timed, plain = self.open(self.bus.device), self.open(self.bus.device)
        settings = termios.tcgetattr(timed)
        settings[IFLAG] = termios.IGNPAR
        for tenths in 0, 3:
            settings[CC][termios.VMIN], settings[CC][termios.VTIME] = 0, tenths
            termios.tcsetattr(timed, termios.TCSANOW, settings)
            self.assertEqual(termios.tcgetattr(timed), settings)
            start = time.monotonic()
            self.assertEqual(os.read(timed, 100), b"")
            self.assertGreaterEqual(time.monotonic() - start, 0.09 * tenths)
        reader = blocked(os.read, plain, 100)
        os.write(timed, REQUEST)
        self.assertTrue(poll(timed, select.POLLIN, TIMEOUT))

        self.bus.detach()
        with self.assertErrno(errno.ENODEV):
            reader.result()
        self.assertEqual(fcntl.ioctl(timed, termios.FIONREAD, bytes(4))[0], len(REPLY))
        self.assertEqual(os.read(timed, 100), REPLY)
        with self.assertErrno(errno.ENODEV):
            os.read(timed, 100)
        with self.assertErrno(errno.ENODEV):
            fcntl.ioctl(timed, termios.FIONREAD, bytes(4))

    def test_programs_that_now_see_a_terminal(self):
        octal = "".join(f"\\{byte:03o}" for byte in REQUEST)
        for shell, reader in [("bash", r"IFS= read -r -t 9 -d $'\r' x; printf '%s\r' $x"),
                              ("bash", r"IFS= read -r -n 26 x; printf '%s\r' $x"),
                              ("dash", "head -c 7; dd bs=1 count=20"),
                              ("dash", "stty 9600 raw -echo min 0 time 5 && cat")]:
            with self.subTest(reader):
                script = f"exec <>{self.bus.device}; test -t 0; printf '{octal}' >&0; {reader}"
                process = self.start(shell, "-ec", script, errors=None, start_new_session=True)
                self.assertEqual(process.communicate(timeout=TIMEOUT)[0], REPLY)
        with open(self.bus.device, "r+b", 0) as port, open(port.fileno(), "rb",
                                                           closefd=False) as buffered:
            port.write(REQUEST)
            self.assertEqual(buffered.read(len(REPLY)), REPLY)

    def test_the_recipe_for_tcp(self):
        server = self.start(*manual.as_command(*manual.examples("raw.md", "Over TCP")),
                            start_new_session=True)
        self.addCleanup(os.killpg, server.pid, signal.SIGKILL)
        wait_until(lambda: listening_addresses(7142), "socat to listen")
        self.assertEqual(listening_addresses(7142), ["0100007F"])
        clients = {level: self.enterContext(socket.create_connection(("127.0.0.1", 7142)))
                   for level in (11, 22)}
        for client in clients.values():
            self.assertEqual(ask(client.fileno(), REQUEST), REPLY)
        # A client such as nc stops sending at once, and its reply may take a while.
        self.sim.fault("late", ms=1000)
        for level, client in clients.items():
            client.sendall(wire.set(1, VOLUME, level))
            client.shutdown(socket.SHUT_WR)
        for level, client in clients.items():
            self.assertEqual(read_frame(client.fileno()), wire.set_reply(1, VOLUME, 100, level))


class Lan(DriverCase):
    def test_the_example_of_pyserial(self):
        sim = self.simulate(1, port="tcp")
        self.necctl("attach", "--ids", 1, f"tcp://{sim.path}")
        self.addCleanup(self.necctl, "detach")
        example, = manual.examples("raw.md", "Serial libraries")
        self.assertEqual(self.execute("/usr/bin/python3", "-c", example).stdout, "70\n")
