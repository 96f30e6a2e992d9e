# SPDX-License-Identifier: GPL-2.0
"""Netlink outside the initial network namespace, as root and with every capability."""

import ctypes
import errno
import os
import socket

from harness import sysfs, wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, VOLUME
from harness.netlink import Netlink
from harness.waiting import background, wait_until

CLONE_NEWNET = 0x40000000
WATCHERS_MAX = 128
MONITOR = dict(bus=0, id=1)
READS = [("bus-get", dict(bus=0)), ("stats-get", dict(bus=0)), ("monitor-get", MONITOR),
         ("param-get", dict(MONITOR, opcode=VOLUME)), ("status-get", dict(MONITOR, body="01D6")),
         ("bus-watch", dict(bus=0))]
CHANGES = [("bus-set", dict(bus=0, retries=5)), ("command", dict(MONITOR, body="0C")),
           ("param-set", dict(MONITOR, opcode=VOLUME, value=1)), ("monitor-lock", MONITOR),
           ("monitor-unlock", MONITOR), ("label-set", dict(bus=0, labels="1=lobby"))]


class Namespaces(DriverCase):
    def foreign_client(self):
        """A client that has joined the multicast group. It alone keeps its namespace alive."""
        def connect():
            self.assertEqual(ctypes.CDLL(None).unshare(CLONE_NEWNET), 0)
            return Netlink(events=True)

        client = background(connect).result()
        self.addCleanup(client.close)
        return client

    def make_bus(self, *displays):
        """With the power mode known, so that a change of it is an event."""
        sim, bus = super().make_bus(*displays)
        self.assertEqual(bus.monitor(1).read("power_mode"), "on")
        sim.clear_log()
        return sim, bus

    @staticmethod
    def next_off_event(client):
        return next(event for _, event in iter(client.event, None) if event.get("power") == 4)

    def test_only_the_descriptor_counts(self):
        sim, bus = self.make_bus(1)
        _, other = self.make_bus(1)
        client = self.foreign_client()
        reader, writer = self.open(bus.device, os.O_RDONLY), self.open(bus.device, os.O_WRONLY)
        wrong = [{}, *(dict(fd=fd) for fd in (self.open(other.device), bus.fd, 999,
                                              self.open(bus.device, os.O_PATH)))]
        refused = [(request, fd) for request in READS + CHANGES for fd in wrong]
        for (operation, request), fd in refused + [(each, dict(fd=reader)) for each in CHANGES]:
            with self.subTest(operation, **fd), self.assertErrno(errno.EPERM):
                client.do(operation, **request, **fd)
        for operation in "bus-get", "monitor-get", "label-get":
            for request in [{}, dict(fd=writer), *(dict(fd, bus=0) for fd in wrong)]:
                with self.subTest(operation, **request), self.assertErrno(errno.EPERM):
                    client.dump(operation, **request)
            self.assertEqual(client.dump(operation, bus=0, fd=reader),
                             self.netlink().dump(operation, bus=0))
        self.assertEqual(sim.requests(), [])

        for operation, request in READS:
            client.do(operation, **request, fd=reader)
        for operation, request in CHANGES:
            client.do(operation, **request, fd=writer)
        self.assertEqual((sim.get(1, "volume"), bus.read("retries")), (1, "5"))

    def test_events_are_those_of_the_watched_bus(self):
        _, bus = self.make_bus(1)
        _, other = self.make_bus(1)
        watcher, stranger = self.foreign_client(), self.foreign_client()
        host = self.netlink(events=True)
        fd = self.open(bus.device, os.O_RDONLY)
        with self.assertErrno(errno.EPERM):
            host.do("bus-watch", bus=0)
        for _ in range(2):
            watcher.do("bus-watch", bus=0, fd=fd)
        for each in other, bus:
            each.monitor(1).write("power_mode", "off")
            off = self.next_off_event(host)
        self.assertEqual((self.next_off_event(watcher), off["bus"], off["power"]), (off, 0, 4))
        other.detach()
        bus.detach()
        # The number is the same, but neither the watch nor the descriptor is for this bus.
        self.make_bus(1)
        rest = [(name, event["bus"]) for name, event in iter(lambda: watcher.event(0), None)]
        self.assertEqual(rest, [("monitor-del-ntf", 0), ("bus-del-ntf", 0)])
        self.assertIsNone(stranger.event(timeout=0))
        with self.assertErrno(errno.EPERM):
            watcher.do("bus-watch", bus=0, fd=fd)

    def test_watches_are_limited_and_tell_of_lost_events(self):
        _, bus = self.make_bus(1)
        fd, slow = self.open(bus.device), self.foreign_client()
        slow.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 0)
        *watchers, last = [slow, *(self.netlink() for _ in range(WATCHERS_MAX))]
        for client in watchers:
            client.do("bus-watch", bus=0, fd=fd)
        with self.assertErrno(errno.EAGAIN):
            last.do("bus-watch", bus=0, fd=fd)
        watchers.pop().close()
        last.do("bus-watch", bus=0, fd=fd)

        for _ in range(3):
            bus.monitor(1).write("power_mode", "on")
            bus.monitor(1).write("power_mode", "off")
            self.next_off_event(last)
        with self.assertErrno(errno.ENOBUFS):
            slow.event()

    def test_necctl_attaches_and_detaches_there(self):
        sim = self.simulate(1)
        necctl = ["unshare", "--net", "necctl"]
        holder = self.start(*necctl, "attach", "--foreground", "--ids", 1, sim.path)
        self.assertIn("is attached as necmon0", holder.stdout.readline())
        self.assertEqual(self.execute(*necctl, "get", "volume").stdout, "40\n")
        self.execute(*necctl, "detach")
        self.assertEqual((holder.wait(), sysfs.devices()), (0, []))

    def test_a_namespace_that_dies_in_mid_request(self):
        sim, bus = self.make_bus(1)
        fd, host = self.open(bus.device), self.netlink()
        for detach in False, True:
            client = self.foreign_client()
            client.do("bus-watch", bus=0, fd=fd)
            client.do("monitor-lock", **MONITOR, fd=fd)
            sim.clear_log()
            with sim.paused():
                sent = bus.number("statistics/tx_frames")
                client.send("param-get", **MONITOR, opcode=BACKLIGHT, fd=fd)
                wait_until(lambda: bus.number("statistics/tx_frames") > sent, "the read to leave")
                client.send("param-set", **MONITOR, opcode=VOLUME, value=1, fd=fd)
                closing = background(client.close)
                if detach:
                    bus.detach()
                closing.result()
            if not detach:
                host.do("monitor-lock", **MONITOR)
                host.do("monitor-unlock", **MONITOR)
                bus.monitor(1).write("power_mode", "on")
                self.assertNotIn(wire.set(1, VOLUME, 1), sim.requests())
        self.assertEqual(sim.get(1, "volume"), 40)
        wait_until(lambda: not sysfs.devices(), "the bus to go")
