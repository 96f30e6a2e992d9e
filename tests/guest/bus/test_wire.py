# SPDX-License-Identifier: GPL-2.0
"""The bytes on the line, and the gaps between frames."""

import os

from harness import machine, wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, VOLUME
from harness.fdio import ask, read_frame

# From NEC's manuals and from published captures.
WRITES = [
    ("backlight", 80, "01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D"),
    ("backlight", 100, "01 30 41 30 45 30 41 02 30 30 31 30 30 30 36 34 03 77 0D"),
    ("volume", 26, "01 30 41 30 45 30 41 02 30 30 36 32 30 30 31 41 03 00 0D"),
    ("volume", 10, "01 30 41 30 45 30 41 02 30 30 36 32 30 30 30 41 03 01 0D"),
    ("mute", 0, "01 30 41 30 45 30 41 02 30 30 38 44 30 30 30 32 03 0A 0D"),
    ("save", 1, "01 30 41 30 41 30 34 02 30 43 03 76 0D"),
    ("power_mode", "off", "01 30 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 34 03 76 0D"),
    ("power_mode", "on", "01 30 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 31 03 73 0D"),
    ("input", "hdmi", "01 30 41 30 45 30 41 02 30 30 36 30 30 30 31 31 03 72 0D"),
]
READS = [
    ("backlight", "70", "01 30 41 30 43 30 36 02 30 30 31 30 03 04 0D"),
    ("volume", "72", "01 30 41 30 43 30 36 02 30 30 36 32 03 01 0D"),
    ("power_mode", "on", "01 30 41 30 41 30 36 02 30 31 44 36 03 74 0D"),
    ("timing", "47770 60.00", "01 30 41 30 41 30 34 02 30 37 03 02 0D"),
]
FIRST_TEMPERATURE = ["01 30 41 30 45 30 41 02 30 32 37 38 30 30 30 31 03 78 0D",
                     "01 30 41 30 43 30 36 02 30 32 37 39 03 09 0D"]
VOLUME_72 = "01 30 30 41 44 31 32 02 30 30 30 30 36 32 30 30 30 30 36 34 30 30 34 38 03 0D 0D"
ADDRESSES = {63: 0x7f, 64: 0x80, 100: 0xa4}


class Uart(DriverCase):
    def test_frames_are_those_of_the_manuals(self):
        sim, bus = self.make_bus(1, uart=0)
        monitor = bus.monitor(1)
        sim.set(1, "volume", 72)
        for name, value, frame in READS:
            with self.subTest(name):
                self.assertEqual(monitor.read(name), value)
                self.assertEqual(sim.take_requests(), [bytes.fromhex(frame)])
        self.assertEqual(ask(self.open(bus.device), wire.get(1, VOLUME)), bytes.fromhex(VOLUME_72))

        sim.set(1, "temperature1", 25)
        sim.clear_log()
        self.assertEqual(monitor.hwmon().read("temp1_input"), "25000")
        self.assertEqual(sim.take_requests(), list(map(bytes.fromhex, FIRST_TEMPERATURE)))

        for name, value, frame in WRITES:
            with self.subTest(name, value=value):
                monitor.write(name, value)
                self.assertEqual(sim.take_requests().count(bytes.fromhex(frame)), 1)
        self.assertEqual(sim.counters()["rx_junk"], 0)

    def test_the_line_is_eight_bit_clean(self):
        sim, bus = self.make_bus(*ADDRESSES, uart=0)
        for monitor_id, address in ADDRESSES.items():
            with self.subTest(monitor_id):
                bus.monitor(monitor_id).write("backlight", monitor_id)
                self.assertEqual(sim.requests()[-2],
                                 wire.frame(address, 0x30, "E", f"0010 {monitor_id:04X}"))
                self.assertEqual(bus.monitor(monitor_id).number("backlight"), monitor_id)
                self.assertEqual(bus.monitor(monitor_id).read("serial"), f"3Z{monitor_id:05}NA")

        fd = self.open(bus.device)
        for body in bytes(range(128)), bytes(range(128, 256)):
            request, reply = wire.command(63, body), wire.reply(63, "B", body)
            sim.fault("silence")
            os.write(fd, request)
            sim.wait_for_request(request)
            sim.send(reply)
            self.assertEqual(read_frame(fd), reply)


class Pacing(DriverCase):
    parameters = {}

    def test_no_gap_is_600_ms_or_less_by_default(self):
        pair = machine.uart_pair(0)
        sim = self.simulate(1, port=pair.far, paced=True, baud=0, interval=600)
        bus = self.attach(pair.near, scan=1)
        bus.wait_for(1)
        # The interval counts from the last byte received, even from an unexpected reply.
        sim.fault("duplicate", ms=100)
        bus.monitor(1).write("backlight", 80)
        self.assertIn(wire.set(1, BACKLIGHT, 80), sim.requests())
        self.assertEqual(sim.short_gaps(), [])
