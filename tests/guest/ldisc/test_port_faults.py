# SPDX-License-Identifier: GPL-2.0
"""Ports with no carrier, framing errors, little or no write room, or stopped flow."""

import errno
import fcntl
import sys
import termios
import tty

from harness import sysfs, wire
from harness.blocked_clients import BlockedClients
from harness.cases.lifetime import DETACHED, LifetimeCase
from harness.cases.nullmodem import CABLE, NEAR, NullModemCase
from harness.codes import VOLUME
from harness.waiting import MEDIUM_MS, wait_until


class NoCarrier(NullModemCase):
    def test_attach_kill_and_attach_again(self):
        self.attach_and_kill(self.hold_with_necctl, 3)
        self.attach_and_kill(self.hold_with_sleep, 100)


class FramingErrors(NullModemCase):
    def test_the_reply_is_rejected_even_if_its_check_byte_matches(self):
        bus = self.attach_with_monitor(self.sim, NEAR)
        self.sim.set(1, "volume", 9)
        self.assertEqual(wire.get_reply(1, VOLUME, 100, 9).count(b"9"), 1)
        CABLE.set(bad_byte=ord("9"))
        bus.set(timeout_ms=MEDIUM_MS, retries=0)
        with self.assertErrno(errno.EBADMSG):
            bus.monitor(1).read("volume")
        self.assertEqual(bus.number("statistics/rx_line_errors"), 1)

        CABLE.set(bad_byte=-1)
        bus.set(timeout_ms=60000)
        self.assertEqual(bus.monitor(1).read("volume"), "9")


class WriteRoom(NullModemCase):
    def test_a_few_bytes_at_a_time(self):
        monitor = self.attach_with_monitor(self.sim, NEAR).monitor(1)
        monitor.read("volume")
        for room, wakes in (1, "Y"), (5, "Y"), (1, "N"), (7, "N"):
            with self.subTest(room=room, wakes=wakes):
                CABLE.set(room=room, wakes=wakes)
                self.sim.clear_log()
                monitor.write("volume", room)
                self.assertEqual(monitor.number("volume"), room)
                self.assertEqual(self.sim.requests(),
                                 [wire.set(1, VOLUME, room), *[wire.get(1, VOLUME)] * 2])
        self.assertEqual(self.sim.counters()["rx_junk"], 0)

    def test_a_short_stall_only_delays_requests(self):
        bus = self.attach_with_monitor(self.sim, NEAR)
        CABLE.set(room=0)
        clients = BlockedClients(self, bus, NEAR)
        self.assertEqual(self.sim.requests(), [])
        CABLE.set(room=3)
        self.assertEqual(clients.results(), BlockedClients.ANSWERS)

    def test_a_long_stall_times_out(self):
        bus = self.attach_with_monitor(self.sim, NEAR)
        CABLE.set(room=0)
        bus.set(timeout_ms=30, retries=1)
        for directory in bus.monitor(1), sysfs.Directory(bus.path / "all"):
            with self.assertErrno(errno.ETIMEDOUT):
                directory.write("mute", 1)
        self.assertEqual(bus.number("statistics/tx_stalls"), 5)

        CABLE.set(room=64)
        bus.set(timeout_ms=60000)
        bus.monitor(1).write("volume", 9)
        self.assertEqual(bus.monitor(1).number("volume"), 9)
        self.assertEqual(self.sim.get(1, "mute.sets"), 0)

    def test_detach_during_a_stall(self):
        bus = self.attach_with_monitor(self.sim, NEAR)
        CABLE.set(room=0)
        clients = self.block_clients(bus, NEAR)
        bus.detach()
        self.assertGone(clients, DETACHED)


class FlowControl(LifetimeCase):
    def test_output_was_stopped_before(self):
        sim = self.simulate()
        termios.tcflow(self.open(sim.path), termios.TCOOFF)
        bus = self.attach(sim.path)
        bus.write("add", 1)
        self.assertEqual(bus.monitor(1).read("model"), "P402")

    def test_input_was_throttled_before(self):
        adapter = self.adapter()
        sim = self.simulate(port=adapter.far)
        fd = self.open(adapter.plug())
        tty.setraw(fd)

        def is_throttled():
            # QEMU's adapter holds back a transfer that ends with a full packet, until more comes.
            sim.send(bytes(1))
            queued = int.from_bytes(fcntl.ioctl(fd, termios.TIOCINQ, bytes(4)), sys.byteorder)
            # N_TTY throttles when less than 128 of its 4096 bytes are free.
            return queued > 4096 - 128

        sim.send(bytes(4000))
        wait_until(is_throttled, "the buffer to fill")
        bus = self.attach(adapter.path)
        bus.write("add", 1)
        self.assertEqual(bus.monitor(1).read("serial"), "3Z00001NA")
