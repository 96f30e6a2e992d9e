# SPDX-License-Identifier: GPL-2.0
"""An unprivileged reader cannot use up the queue, memory or the log, or delay writes for long."""

import contextlib
import errno
import os

from harness import kernel, memory, wire
from harness.cases.guest import GuestCase, unprivileged
from harness.codes import BACKLIGHT, SELECT_SENSOR, TEMPERATURE, VOLUME
from harness.fdio import try_read
from harness.netlink import HEADER, REQUEST, attribute, spec
from harness.waiting import background

UNPRIVILEGED_DEPTH = 128


class UnprivilegedReader(GuestCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2")
        self.bus.set(timeout_ms=60000)
        self.root = self.netlink()
        with unprivileged():
            self.nobody = self.netlink()

    def test_cannot_fill_the_queue_or_the_kernels_memory(self):
        body = bytes([spec().operations["param-get"], 1, 0, 0])
        body += spec().encode(bus=0, id=1, opcode=VOLUME)
        # Pad the request, to show that the driver does not keep the whole buffer while it waits.
        request = HEADER.pack(HEADER.size + len(body), self.root.family, REQUEST, 7, 0) + body
        request += bytes(60000)

        before = memory.in_use()
        with self.sim.paused():
            with unprivileged():
                sockets = [self.netlink() for _ in range(3)]
                for netlink in sockets:
                    for _ in range(UNPRIVILEGED_DEPTH):
                        netlink.socket.send(request)
                volume = self.open(self.bus.monitor(1).path / "volume", os.O_RDONLY)
                self.assertEqual(background(try_read, volume).result(), "EAGAIN")
            self.assertEqual(self.bus.number("statistics/queue_full"),
                             (len(sockets) - 1) * UNPRIVILEGED_DEPTH + 1)
            with self.assertErrno(errno.EAGAIN):
                sockets[-1].replies(7)
            self.assertLess(memory.in_use() - before, 2 << 20)
            others = self.root.send("param-get", bus=0, id=2, opcode=VOLUME)
        self.assertEqual(self.root.replies(others)[0]["value"], self.sim.get(2, "volume"))

    def test_cannot_write_to_the_log(self):
        target = spec().encode(bus=0, id=1, opcode=VOLUME)
        # Attributes of the wrong length are left out: netlink itself logs those, rate-limited.
        refused = [
            ("param-set", target + spec().encode(value=1)),
            ("bus-set", spec().encode(bus=0, remove="1")),
            ("status-get", spec().encode(bus=0, id=1, body="C203D60004")),
            ("param-get", spec().encode(bus=7, id=1, opcode=VOLUME)),
            ("param-get", spec().encode(bus=0, id=1, opcode=0x00fe)),
            ("param-get", target + attribute(99, b"x")),
            ("param-get", spec().encode(bus=0, id=101, opcode=VOLUME)),
            ("param-get", b""),
            (200, target),
        ]
        monitor = self.bus.monitor(1)
        with kernel.Log() as log, unprivileged():
            for command, payload in refused:
                with self.subTest(command=command, payload=payload), self.assertRaises(OSError):
                    self.nobody.replies(self.nobody.send_raw(command, payload))
            # Read every file, as a desktop's hardware tools do.
            for directory in self.bus, monitor, monitor.hwmon():
                for name in os.listdir(directory.path):
                    with contextlib.suppress(OSError):
                        directory.read(name)
            self.assertEqual(log.read(), [])

    def frames_with_writes(self, reads, writes):
        """The frames that are sent if the writes are queued while the first read is in flight."""
        self.sim.clear_log()
        with self.sim.paused():
            with unprivileged():
                asked = [self.nobody.send("param-get", bus=0, **what) for what in reads]
            written = [self.root.send("param-set", bus=0, id=1, opcode=opcode, value=value)
                       for opcode, value in writes]
        for netlink, requests in (self.root, written), (self.nobody, asked):
            for request in requests:
                netlink.replies(request)
        return self.sim.requests()

    def test_delays_writes_by_one_exchange(self):
        reads = [dict(id=2, opcode=opcode) for opcode in (0x10, 0x12, 0x54, 0x62, 0x8c, 0x92)]
        values = range(12)
        frames = self.frames_with_writes(reads, [(VOLUME, value) for value in values])
        first, last = (frames.index(wire.set(1, VOLUME, value)) for value in (0, 11))
        turns = "".join(str(wire.parse(frame).id) for frame in frames[:last])
        self.assertLessEqual(turns[:first].count("2"), 1)
        self.assertNotIn("22", turns)
        self.assertLessEqual(turns.count("2"), 1 + turns.count("1") // 4)

    def test_delays_a_write_by_one_selector_pair(self):
        reads = [dict(id=n, opcode=TEMPERATURE, selection=sensor)
                 for n in (1, 2) for sensor in (3, 2, 1)]
        self.assertEqual(self.frames_with_writes(reads, [(BACKLIGHT, 80)])[:4],
                         [wire.set(1, SELECT_SENSOR, 3), wire.get(1, TEMPERATURE),
                          wire.get(1, BACKLIGHT), wire.set(1, BACKLIGHT, 80)])
