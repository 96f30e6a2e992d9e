# SPDX-License-Identifier: GPL-2.0
"""Every queue has a bound. A request beyond it fails at once."""

import errno
import os
import select
import socket

from harness import kernel, wire
from harness.cases.driver import DriverCase
from harness.cases.guest import unprivileged
from harness.codes import BACKLIGHT, VOLUME
from harness.fdio import ask, poll, read_frame
from harness.netlink import REQUEST, spec
from harness.uevents import SO_RCVBUFFORCE

QUEUE_DEPTH, UNPRIVILEGED_DEPTH, STREAM_DEPTH, BUSY_FILES = 256, 128, 64, 128
READ = "param-get", dict(bus=0, id=1, opcode=VOLUME)
WRITE = "param-set", dict(bus=0, id=1, opcode=BACKLIGHT, value=5, flags=["unchecked", "mergeable"])
FRAME, REPLY = wire.get(1, VOLUME), wire.get_reply(1, VOLUME, 100, 40)


class Limits(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1)

    def fill(self, netlink, request, count):
        """Check that exactly count requests are queued. Returns the sequence number of the last."""
        operation, attributes = request
        payload = spec().encode(**attributes)
        with self.assertCounts(self.bus, queue_full=1):
            for _ in range(count - 1):
                netlink.send_raw(operation, payload, REQUEST)
            last = netlink.send_raw(operation, payload)
            with self.assertErrno(errno.EAGAIN):
                netlink.replies(netlink.send_raw(operation, payload), timeout=0)
        return last

    def test_a_full_queue_gives_eagain(self):
        netlink = self.netlink()
        netlink.socket.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 4 << 20)
        # The request that line_held() keeps in flight takes one place among the reads.
        with kernel.Log() as log, self.line_held(self.sim, self.bus):
            with unprivileged():
                self.fill(netlink, READ, UNPRIVILEGED_DEPTH)
            read = self.fill(netlink, READ, QUEUE_DEPTH - UNPRIVILEGED_DEPTH - 1)
            with self.assertErrno(errno.EAGAIN):
                os.read(self.open(self.bus.monitor(1).path / "contrast"), 100)
            write = self.fill(netlink, WRITE, QUEUE_DEPTH)
            with self.assertErrno(errno.EAGAIN):
                os.write(self.open(self.bus.monitor(1).path / "mute"), b"1")
            self.assertEqual([line for line in log.read() if "necmon" in line], [])
        self.assertEqual([netlink.replies(last)[0]["value"] for last in (write, read)], [5, 40])
        self.assertEqual(self.sim.requests(),
                         [wire.set(1, BACKLIGHT, 5), wire.get(1, BACKLIGHT), FRAME])
        self.assertEqual(self.bus.monitor(1).read("contrast"), "50")

    def test_unread_replies_stop_a_file_and_overrun_the_tty(self):
        device, tty = self.open(self.bus.device), self.bus.fd
        with self.line_held(self.sim, self.bus):
            for fd in device, tty:
                self.assertEqual(os.write(fd, FRAME * 100), len(FRAME) * STREAM_DEPTH)
                self.assertEqual(poll(fd), 0)
                with self.assertErrno(errno.EAGAIN):
                    os.write(fd, FRAME)
        self.sim.wait_for_request(FRAME, 2 * STREAM_DEPTH)
        self.bus.monitor(1).read("contrast")

        with self.assertErrno(errno.EAGAIN):
            os.write(device, FRAME)
        self.assertEqual(os.read(device, 4096), REPLY * STREAM_DEPTH)
        self.assertEqual(ask(device, FRAME), REPLY)

        with self.assertCounts(self.bus, raw_unread_replies=1):
            os.write(tty, wire.get(1, BACKLIGHT))
        self.assertEqual(os.read(tty, len(REPLY) * (STREAM_DEPTH - 1)), REPLY * (STREAM_DEPTH - 1))
        self.assertEqual(read_frame(tty), wire.get_reply(1, BACKLIGHT, 100, 70))

    def test_closed_files_count_until_their_frames_are_sent(self):
        fd = self.open(self.bus.device)
        with self.line_held(self.sim, self.bus):
            for _ in range(BUSY_FILES - 1):
                with open(self.bus.device, "wb", buffering=0) as device:
                    self.assertEqual(device.write(FRAME), len(FRAME))
            with self.assertErrno(errno.EAGAIN):
                os.write(fd, FRAME)
        self.assertEqual(poll(fd, select.POLLOUT, 30), select.POLLOUT)
        self.assertEqual(ask(fd, FRAME), REPLY)

    def test_the_longest_frame(self):
        body = "C2FF".ljust(253, "0")
        longest, fd = wire.command(1, body), self.open(self.bus.device)
        self.assertEqual(len(longest), 264)
        with self.assertCounts(self.bus, raw_noise_bytes=266):
            os.write(fd, wire.command(1, body + "0"))
        self.assertEqual(ask(fd, longest), wire.null(1))
        self.assertEqual(self.netlink().do("command", bus=0, id=1, body=body,
                                           flags=["raw"])["body"], b"BE")
        self.assertEqual(self.sim.requests(), [longest] * 2)
