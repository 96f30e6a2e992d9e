# SPDX-License-Identifier: GPL-2.0
"""The stream of frames, which is the same on /dev/necmonN and on the attached tty."""

import errno
import os
import select

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, CONTRAST, VOLUME
from harness.fdio import ask, poll, read_frame
from harness.waiting import MEDIUM_MS, SHORT_MS, TIMEOUT, blocked

REQUEST, REPLY = wire.get(1, VOLUME), wire.get_reply(1, VOLUME, 100, 40)
BAD_FRAME = dict(raw_bad_frames=1)
INVALID = {
    "check byte": (REQUEST[:-2] + b"\x55\r", BAD_FRAME),
    "no CR": (REQUEST[:-1] + b"\n", BAD_FRAME),
    "length": (REQUEST.replace(b"06\2", b"04\2"), BAD_FRAME),
    "a reply": (REPLY, BAD_FRAME),
    "a reply's type": (wire.request(1, "D", "0062"), BAD_FRAME),
    "source": (wire.frame(0x41, 0x42, "C", "0062"), BAD_FRAME),
    "to the host": (wire.frame(0x30, 0x30, "C", "0062"), BAD_FRAME),
    "ID 101": (wire.frame(0xa5, 0x30, "C", "0062"), dict(raw_noise_bytes=15)),
    "text": (b"AT\r", dict(raw_noise_bytes=3)),
}


class Stream(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2")
        self.clients = {"device": self.open(self.bus.device), "tty": self.open(self.bus.tty)}

    def test_pieces_of_any_size(self):
        requests = REQUEST + wire.set(2, BACKLIGHT, 13) + wire.command(1, "C217")
        replies = REPLY + wire.set_reply(2, BACKLIGHT, 100, 13) + wire.reply(1, "B", "C31750343032")
        for name, fd in self.clients.items():
            for size in 1, 7, 16, 4096:
                with self.subTest(name, size=size):
                    for start in range(0, len(requests), size):
                        piece = requests[start:start + size]
                        self.assertEqual(os.write(fd, piece), len(piece))
                    data = b""
                    while len(data) < len(replies) and poll(fd, select.POLLIN, TIMEOUT):
                        data += os.read(fd, size)
                    self.assertEqual(data, replies)
                    self.assertEqual(b"".join(self.sim.take_requests()), requests)

    def test_blocking_nonblocking_and_poll(self):
        for name, fd in self.clients.items():
            with self.subTest(name):
                reader = blocked(os.read, fd, 100)
                os.write(fd, REQUEST)
                self.assertEqual(reader.result(), REPLY)

                os.set_blocking(fd, False)
                with self.line_held(self.sim, self.bus):
                    os.write(fd, REQUEST)
                    self.assertEqual(poll(fd), select.POLLOUT)
                    with self.assertErrno(errno.EAGAIN):
                        os.read(fd, 100)
                self.assertEqual(poll(fd, select.POLLIN, TIMEOUT), select.POLLIN)
                self.assertEqual(os.read(fd, 26), REPLY[:26])
                self.assertEqual(poll(fd), select.POLLIN | select.POLLOUT)
                self.assertEqual(os.read(fd, 100), REPLY[26:])
                self.assertEqual(poll(fd), select.POLLOUT)

    def test_each_gets_only_its_own_replies(self):
        fds = [*self.clients.values(), self.open(self.bus.device)]
        requests = [wire.set(1, CONTRAST, fd) for fd in fds]
        for part in slice(9), slice(9, None):
            self.sim.fault("stray_id")
            self.bus.monitor(1).read("contrast")
            self.sim.fault("stray_opcode")
            for fd, request in zip(fds, requests):
                os.write(fd, request[part])
        for fd in reversed(fds):
            self.assertEqual(read_frame(fd), wire.set_reply(1, CONTRAST, 100, fd))
        self.bus.monitor(2).read("contrast")
        self.assertEqual([poll(fd, select.POLLIN) for fd in fds], [0, 0, 0])

    def test_null_and_refusals_are_passed_on_but_damage_is_not(self):
        unknown, unsupported = wire.command(1, "C2FF"), wire.get(1, 0x11ff)
        for name, fd in self.clients.items():
            with self.subTest(name):
                self.assertEqual(ask(fd, unknown),
                                 bytes.fromhex("01 30 30 41 42 30 34 02 42 45 03 01 0D"))
                self.assertEqual(wire.parse(ask(fd, unsupported)).text[:6], "0111FF")
                self.sim.fault("corrupt")
                with self.bus.tuned(timeout_ms=SHORT_MS):
                    os.write(fd, wire.get(2, VOLUME))
                self.assertEqual(ask(fd, REQUEST), REPLY)
                self.assertEqual(self.sim.take_requests(),
                                 [unknown, unsupported, wire.get(2, VOLUME), REQUEST])

    def test_what_is_not_valid_never_reaches_the_line(self):
        self.sim.counters(reset=True)
        for name, fd in self.clients.items():
            for kind, (data, counts) in INVALID.items():
                with self.subTest(name, kind=kind), self.assertCounts(self.bus, **counts):
                    if fd == self.clients["device"] and counts is BAD_FRAME:
                        with self.assertErrno(errno.EINVAL):
                            os.write(fd, data)
                    else:
                        self.assertEqual(os.write(fd, data), len(data))
                    self.assertEqual(ask(fd, REQUEST), REPLY)
        self.assertEqual(self.sim.counters()["rx_bytes"], 2 * len(INVALID) * len(REQUEST))

    def test_a_broadcasts_replies_go_to_its_sender(self):
        self.sim.config(broadcast="all")
        fd = self.clients["device"]
        with self.bus.tuned(timeout_ms=MEDIUM_MS):
            os.write(fd, wire.get("*", VOLUME))
        self.assertEqual([read_frame(fd), read_frame(fd)],
                         [REPLY, wire.get_reply(2, VOLUME, 100, 40)])

    def test_a_read_of_all_declared_displays_frees_the_line(self):
        self.sim.config(broadcast="all")
        self.netlink().do("bus-set", bus=0, declare="1-2")
        fd = self.clients["device"]
        # With this timeout, a read that held the line would outlast the wait for the next reply.
        for timeout_ms in MEDIUM_MS, 60000, 60000:
            with self.bus.tuned(timeout_ms=timeout_ms):
                os.write(fd, wire.get("*", VOLUME) + REQUEST)
                self.assertEqual([read_frame(fd) for _ in range(3)],
                                 [REPLY, wire.get_reply(2, VOLUME, 100, 40), REPLY])

    def test_a_frame_is_sent_after_its_file_is_closed(self):
        request = wire.set(2, VOLUME, 3)
        with self.assertCounts(self.bus, raw_unread_replies=1), self.line_held(self.sim, self.bus):
            with open(self.bus.device, "wb") as device:
                device.write(request)
        self.sim.wait_for_request(request)
