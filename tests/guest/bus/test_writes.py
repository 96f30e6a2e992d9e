# SPDX-License-Identifier: GPL-2.0
"""A write's result matches what the display did, even if its frame or reply is lost or late."""

import errno
import threading

from harness import wire
from harness.cases.driver import DriverCase
from harness.cases.nullmodem import CABLE, NEAR, NullModemCase
from harness.codes import INPUT, POWER_OFF, SELECT_SENSOR, VOLUME
from harness.waiting import MEDIUM_MS, SHORT_MS, background, wait_until


class Replies(DriverCase):
    def test_the_late_reply_to_a_broadcast_acknowledges_no_other_write(self):
        sim, bus = self.make_bus(1, timeout_ms=MEDIUM_MS)
        bus.monitor(1).read("volume")
        sim.config(broadcast="all")
        sim.fault("late", ms=MEDIUM_MS * 3 // 2, request="E0062")
        sim.fault("lost", skip=1, request="E0062")
        bus.write("all/volume", 5)
        bus.monitor(1).write("volume", 9)
        self.assertEqual(sim.get(1, "volume"), 9)

    def test_an_unanswered_slow_write_is_read_back(self):
        sim, bus = self.make_bus(1)
        monitor = bus.monitor(1)
        monitor.read("input")
        bus.set(timeout_ms=MEDIUM_MS // 2)
        sim.fault("silence", request="E0060", count=0)
        monitor.write("input", "hdmi")
        self.assertEqual(sim.requests().count(wire.set(1, INPUT, 0x11)), 1)
        self.assertEqual([monitor.read("input"), monitor.read("online")], ["hdmi", "1"])

        sim.fault("lost", request="E0060")
        monitor.write("input", "vga")
        self.assertEqual((sim.requests().count(wire.set(1, INPUT, 1)), sim.get(1, "input")), (2, 1))

    def test_a_run_of_slow_writes_starves_no_reader(self):
        sim, bus = self.make_bus("1-2", timeout_ms=MEDIUM_MS // 4)
        sim.config(busy_null=200)
        for file, value in ((bus.monitor(2).path / "power_mode", "on"),
                            (bus.path / "all/power_mode", "on"), (bus.path / "all/input", "vga")):
            done = threading.Event()

            def write():
                while not done.is_set():
                    file.write_text(value)

            sim.clear_log()
            writers = [background(write) for _ in range(3)]
            try:
                wait_until(lambda: len(sim.requests()) > 3, "the writers to start")
                self.assertEqual(background(bus.monitor(2).read, "volume").result(), "40")
            finally:
                done.set()
            for writer in writers:
                writer.result()


class StuckPort(NullModemCase):
    def test_only_a_write_reported_as_in_progress_is_sent_later(self):
        bus = self.attach_with_monitor(self.sim, NEAR)
        monitor = bus.monitor(1)
        self.addCleanup(CABLE.write, "stuck", 0)
        with bus.tuned(timeout_ms=SHORT_MS):
            CABLE.write("stuck", 1)
            self.assertIn("may still take effect", self.necctl("power", "off", status=5).stderr)
            with self.assertErrno(errno.ETIMEDOUT):
                monitor.write("mute", 1)
        CABLE.write("stuck", 0)
        self.sim.wait_for_request(wire.command(1, POWER_OFF))
        monitor.write("power_mode", "on")
        self.assertEqual((self.sim.requests().count(wire.command(1, POWER_OFF)),
                          self.sim.get(1, "mute.sets")), (1, 0))

        # It was offline, so the driver identifies it again, and counts its sensors last.
        self.sim.wait_for_request(wire.get(1, SELECT_SENSOR))
        monitor.read("volume")
        with bus.tuned(timeout_ms=SHORT_MS), self.assertErrno(errno.EINPROGRESS):
            CABLE.write("stuck", 1)
            bus.write("all/volume", 3)
        CABLE.write("stuck", 0)
        self.sim.wait_for_request(wire.set("*", VOLUME, 3))
