# SPDX-License-Identifier: GPL-2.0
"""A write's outcome is true, whatever becomes of its frame and its reply."""

import errno
import threading

from guest.ldisc.test_port_faults import CABLE, NEAR, NullModem
from harness import wire
from harness.cases.driver import (INPUT, MIXED_MS, POWER_OFF, SILENCE_MS, VOLUME, DriverCase, tuned,
                                  wait_for_request)
from harness.waiting import PATIENCE, background, wait_until


class Replies(DriverCase):
    def test_the_late_reply_to_a_broadcast_acknowledges_no_other_write(self):
        sim, bus = self.chain(1, timeout_ms=MIXED_MS)
        bus.display(1).read("volume")
        sim.config(broadcast="all")
        sim.fault("late", ms=MIXED_MS * 3 // 2, request="E0062")
        sim.fault("lost", skip=1, request="E0062")
        bus.write("all/volume", 5)
        bus.display(1).write("volume", 9)
        self.assertEqual(sim.get(1, "volume"), 9)

    def test_a_slow_write_that_is_obeyed_but_not_answered_is_read_back(self):
        sim, bus = self.chain(1)
        display = bus.display(1)
        display.read("input")
        bus.set(timeout_ms=MIXED_MS // 2)
        sim.fault("silence", request="E0060", count=0)
        display.write("input", "hdmi")
        self.assertEqual(sim.requests().count(wire.set(1, INPUT, 0x11)), 1)
        self.assertEqual([display.read("input"), display.read("online")], ["hdmi", "1"])

        sim.fault("lost", request="E0060")
        display.write("input", "vga")
        self.assertEqual((sim.requests().count(wire.set(1, INPUT, 1)), sim.get(1, "input")), (2, 1))

    def test_a_run_of_slow_writes_starves_no_reader(self):
        sim, bus = self.chain("1-2", timeout_ms=MIXED_MS // 4)
        sim.config(busy_null=200)
        for file, value in ((bus.display(2).path / "power_mode", "on"),
                            (bus.path / "all/power_mode", "on"), (bus.path / "all/input", "vga")):
            done = threading.Event()

            def write():
                while not done.is_set():
                    file.write_text(value)

            sim.clear_log()
            writers = [background(write) for _ in range(3)]
            try:
                wait_until(lambda: len(sim.requests()) > 3, "the writers to start")
                self.assertEqual(background(bus.display(2).read, "volume").result(PATIENCE), "40")
            finally:
                done.set()
            for writer in writers:
                writer.result(PATIENCE)


class StuckPort(NullModem):
    def test_a_write_that_may_still_happen_says_so_and_no_other_does_happen(self):
        bus = self.bus_on(self.sim, NEAR)
        display = bus.display(1)
        self.addCleanup(CABLE.write, "stuck", 0)
        with tuned(bus, timeout_ms=SILENCE_MS):
            CABLE.write("stuck", 1)
            self.assertIn("may still take effect", self.necctl("power", "off", status=5).stderr)
            with self.assertErrno(errno.ETIMEDOUT):
                display.write("mute", 1)
        CABLE.write("stuck", 0)
        wait_for_request(self.sim, wire.command(1, POWER_OFF))
        display.write("power_mode", "on")
        self.assertEqual((self.sim.requests().count(wire.command(1, POWER_OFF)),
                          self.sim.get(1, "mute.sets")), (1, 0))

        display.read("volume")
        with tuned(bus, timeout_ms=SILENCE_MS), self.assertErrno(errno.EINPROGRESS):
            CABLE.write("stuck", 1)
            bus.write("all/volume", 3)
        CABLE.write("stuck", 0)
        wait_for_request(self.sim, wire.set("*", VOLUME, 3))
