# SPDX-License-Identifier: GPL-2.0
"""What a user without privileges may do, and what becomes of their malformed messages."""

import errno
import os
import struct

from harness import kernel, machine, sysfs
from harness.cases.driver import DriverCase
from harness.cases.guest import unprivileged
from harness.codes import TEMPERATURE, VOLUME
from harness.ldisc import set_discipline
from harness.netlink import ACK, DUMP, HEADER, REQUEST, attribute, spec
from harness.waiting import SHORT_MS

MONITOR = dict(bus=0, id=1)
CHANGES = [
    ("bus-set", dict(bus=0, retries=5)),
    ("param-set", dict(MONITOR, opcode=VOLUME, value=1)),
    ("command", dict(MONITOR, body="0C")),
    ("command", dict(MONITOR, body="01D6", flags=["raw"])),
    ("bus-set", dict(bus=0, timeout_ms=SHORT_MS)),
    ("param-set", dict(bus=0, group=1, opcode=VOLUME, value=2)),
    ("command", dict(bus=0, all=True, body="0C")),
]
READING_COMMANDS = ["01D6", "07", "B1", "C216", "C217", "C00B0020", "C211", "C21300", "C22100",
                    "C22C", "CA0200", "C22A02"]
OTHER_COMMANDS = ["0C", "C203D60004", "C210000303", "C21D0100000000", "C2FF", "01D600", "C00B"]
# Operation, and attributes that are wrong or missing.
WRONG_ATTRIBUTES = [
    ("bus-get", {}),
    ("bus-get", MONITOR),
    ("bus-get", dict(bus=b"\0")),
    ("bus-set", dict(bus=0, scan=b"1-2")),
    ("bus-set", dict(bus=0, add="1," * 300)),
    ("bus-set", dict(bus=0, retries=bytes(8))),
    ("monitor-get", dict(bus=0)),
    ("monitor-get", dict(bus=0, id=0)),
    ("monitor-get", dict(bus=0, id=101)),
    ("param-get", MONITOR),
    ("param-get", dict(bus=0, opcode=VOLUME)),
    ("param-get", dict(bus=0, all=True, opcode=VOLUME)),
    ("param-get", dict(MONITOR, opcode=0x10062)),
    ("param-get", dict(MONITOR, opcode=VOLUME, value=1)),
    ("param-get", dict(MONITOR, opcode=VOLUME, flags=["slow"])),
    ("param-get", dict(MONITOR, opcode=VOLUME, flags=1 << 31)),
    ("param-get", dict(MONITOR, opcode=VOLUME, selection=1)),
    ("param-get", dict(MONITOR, opcode=TEMPERATURE, selection=256)),
    ("param-set", dict(MONITOR, opcode=VOLUME)),
    ("param-set", dict(MONITOR, all=True, opcode=VOLUME, value=1)),
    ("param-set", dict(bus=0, group=11, opcode=VOLUME, value=1)),
    ("param-set", dict(bus=0, group=1, opcode=0x027d, selection=1, value=1)),
    ("status-get", MONITOR),
    ("status-get", dict(MONITOR, body="")),
    ("status-get", dict(MONITOR, body="00620001", frame_type=ord("E"))),
    ("status-get", dict(MONITOR, body="01D6", flags=["raw"])),
    ("command", dict(MONITOR, body="0" * 254)),
    ("command", dict(MONITOR, body="0C", frame_type=ord("B"))),
    ("command", dict(MONITOR, body="0C", flags=["raw", "repeatable"])),
]


class Unprivileged(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1:X651UHD")
        self.sim.set(1, "tuner", 1)
        # Load the specification now: the checkout may be readable only by root.
        spec()
        with unprivileged():
            self.client = self.netlink(events=True)

    def test_anyone_may_list_and_read(self):
        with unprivileged():
            self.assertEqual(self.bus.monitor(1).read("volume"), "40")
            self.assertEqual(self.client.dump("bus-get"), [self.client.do("bus-get", bus=0)])
            self.assertEqual(self.client.dump("monitor-get"),
                             [self.client.do("monitor-get", **MONITOR)])
            self.assertEqual(self.client.do("param-get", **MONITOR, opcode=VOLUME)["value"], 40)
            for body in READING_COMMANDS:
                with self.subTest(body):
                    self.assertEqual(self.client.do("status-get", **MONITOR, body=body)["id"], 1)
        self.bus.monitor(1).write("power_mode", "off")
        self.assertEqual(self.client.event()[1]["event"], "power")

    def test_nothing_can_be_changed(self):
        other = self.attach(machine.uart_pair(0).near, scan="")
        wrong_fds = {
            "read-only": self.open(self.bus.device, os.O_RDONLY),
            "a path": self.open(self.bus.device, os.O_PATH),
            "another bus": self.open(other.device),
            "another device": self.open("/dev/null"),
            "the tty": self.bus.fd,
            "closed": 999,
            "negative": 2**32 - 1,
        }
        port = self.open(machine.uart_pair(1).near)
        roots_client = self.netlink()
        with unprivileged():
            for name, with_fd in [("none", {}), *((n, dict(fd=fd)) for n, fd in wrong_fds.items())]:
                for operation, request in CHANGES:
                    with self.subTest(operation, fd=name), self.assertErrno(errno.EPERM):
                        self.client.do(operation, **request, **with_fd)
            for body in OTHER_COMMANDS:
                with self.subTest(body), self.assertErrno(errno.EPERM):
                    self.client.do("status-get", **MONITOR, body=body)
            with self.assertErrno(errno.EPERM):
                roots_client.do("command", **MONITOR, body="0C")

            for directory, name in [(self.bus.monitor(1), "volume"), (self.bus, "all/volume"),
                                    (self.bus, "retries"), (self.bus, "remove"), (self.bus, "scan"),
                                    (sysfs.PARAMETERS, "retries")]:
                with self.subTest(name), self.assertErrno(errno.EACCES):
                    directory.write(name, 1)
            with self.assertErrno(errno.EACCES):
                self.open(self.bus.device)
            with self.assertErrno(errno.EPERM):
                set_discipline(port, 29)
        # Root's write to a socket that an unprivileged user opened is refused too.
        with self.assertErrno(errno.EPERM):
            self.client.do("command", **MONITOR, body="0C")
        self.assertEqual((self.sim.requests(), self.bus.read("retries")), ([], "2"))

    def test_a_writable_fd_of_the_bus_authorizes_changes(self):
        fd = self.open(self.bus.device, os.O_WRONLY)
        self.sim.set(1, "groups", "A")
        with unprivileged():
            for operation, request in CHANGES:
                self.client.do(operation, **request, fd=fd)
        self.assertEqual((self.sim.get(1, "volume"), self.bus.read("retries")), (2, "5"))

    def test_malformed_messages_are_refused_quietly(self):
        with_fd = spec().encode(fd=self.open(self.bus.device))
        read = spec().encode(**MONITOR, opcode=VOLUME)
        messages = [(operation, spec().encode(**request) + with_fd * (operation in dict(CHANGES)))
                    for operation, request in WRONG_ATTRIBUTES]
        messages += [("param-get", read + tail) for tail in [
            attribute(0, b""), attribute(999, b"x"), b"\x08", struct.pack("HH", 2, 1),
            struct.pack("HH", 400, 1), spec().encode(bus=0) * 500]]
        log = self.enterContext(kernel.Log())
        with unprivileged():
            for operation, payload in messages:
                with self.subTest(operation, payload=payload[:64].hex(" ", -4)):
                    with self.assertErrno(errno.EINVAL, errno.ERANGE, errno.EMSGSIZE) as caught:
                        self.client.replies(self.client.send_raw(operation, payload))
                    self.assertTrue(caught.exception.message)

            for operation, flags in [(0, ACK), (200, ACK), ("monitor-add-ntf", ACK),
                                     ("param-get", DUMP), ("bus-set", DUMP)]:
                with self.subTest(operation), self.assertErrno(errno.EOPNOTSUPP):
                    self.client.replies(self.client.send_raw(operation, read, REQUEST | flags))
            with self.assertErrno(errno.EINVAL):
                self.client.dump("monitor-get", opcode=VOLUME)
            self.client.socket.send(HEADER.pack(HEADER.size + 1, self.client.family, REQUEST,
                                                5000, 0) + b"\4")
            with self.assertErrno(errno.EINVAL):
                self.client.replies(5000)
        self.assertEqual(self.sim.requests(), [])
        self.assertEqual([line for line in log.read() if "necmon" in line], [])
