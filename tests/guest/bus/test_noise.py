# SPDX-License-Identifier: GPL-2.0
"""Whatever else is on the line, a reader gets its own reply; and what is dropped is counted."""

import errno

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, CONTRAST, TEMPERATURE, VOLUME
from harness.waiting import MEDIUM_MS, SHORT_MS, background

REQUEST = wire.get(1, BACKLIGHT)
WRONG = wire.get_reply(1, BACKLIGHT, 100, 99)
# Bytes that arrive just before the reply, and the counters that they raise.
PREFIXES = {
    "a noise byte": (b"\xff", dict(rx_noise_bytes=1, rx_errors=0)),
    "a login prompt": (b"\r\nlogin: ", dict(rx_noise_bytes=9)),
    "a lone SOH": (b"\x01", dict(rx_noise_bytes=1)),
    "our own request": (REQUEST, dict(rx_echoes=1, rx_frames=1)),
    "a header that would swallow it": (b"\x0100ADFF\x02", dict(rx_bad_length=1, rx_errors=1)),
    "half a frame": (WRONG[:14], dict(rx_bad_length=1)),
    "a wrong check byte": (WRONG[:-2] + b"\xee\r", dict(rx_bad_check=1, rx_errors=1)),
    "a short body": (wire.reply(1, "D", "00 0010 00 0064"), dict(rx_malformed=1, rx_errors=1)),
    "a value that is not hex": (wire.reply(1, "D", "00 0010 00 0064 00GH"), dict(rx_malformed=1)),
    "another display": (wire.get_reply(2, BACKLIGHT, 100, 99), dict(rx_stray=1, rx_frames=2)),
    "another display's NULL": (wire.null(2), dict(rx_stray=1, rx_nulls=0)),
    "another parameter": (wire.get_reply(1, CONTRAST, 100, 99), dict(rx_stray=1)),
    "another page": (wire.get_reply(1, 0x0210, 100, 99), dict(rx_stray=1)),
    "the reply to a set": (wire.set_reply(1, BACKLIGHT, 100, 99), dict(rx_stray=1)),
}


class Noise(DriverCase):
    def test_the_reply_is_found_without_a_retry(self):
        sim, bus = self.make_bus("1-2")
        for level, (name, (prefix, counts)) in enumerate(PREFIXES.items()):
            with self.subTest(name), self.assertCounts(bus, tx_frames=1, **counts):
                sim.set(1, "backlight", level)
                sim.fault("noise", bytes=prefix)
                self.assertEqual(bus.monitor(1).number("backlight"), level)

    def test_a_reply_may_be_split_at_any_byte(self):
        sim, bus = self.make_bus(1)
        sim.set(1, "volume", 72)
        for size in range(1, 27):
            sim.fault("split", size=size, ms=120 if size == 13 else 5)
            self.assertEqual(bus.monitor(1).read("volume"), "72", size)
        self.assertEqual(sim.requests(), [wire.get(1, VOLUME)] * 26)

    def test_what_came_before_a_request_is_not_its_answer(self):
        sim, bus = self.make_bus(1)
        with self.assertCounts(bus, rx_stray=2):
            sim.send(WRONG + WRONG + WRONG[:20])
        sim.fault("noise", bytes=WRONG[20:])
        self.assertEqual(bus.monitor(1).read("backlight"), "70")

        sim.fault("silence")
        sim.clear_log()
        reader = background(bus.monitor(1).read, "backlight")
        sim.wait_for_request(REQUEST)
        with self.assertCounts(bus, rx_stray=1):
            sim.send(wire.get_reply(1, BACKLIGHT, 100, 33) + WRONG)
        self.assertEqual(reader.result(), "33")
        self.assertEqual(bus.monitor(1).read("backlight"), "70")

    def test_a_retry_hides_one_damaged_reply(self):
        sim, bus = self.make_bus(1, retries=20)
        bus.write("timeout_ms", MEDIUM_MS)
        for fault, counter in [("corrupt", "rx_bad_check"), ("truncate", "rx_bad_length"),
                               ("silence", "timeouts")]:
            with self.subTest(fault):
                before = bus.number(f"statistics/{counter}")
                sim.fault(fault, **dict(size=15) if fault == "truncate" else {})
                self.assertEqual(bus.monitor(1).read("backlight"), "70")
                self.assertGreater(bus.number(f"statistics/{counter}"), before)
                self.assertEqual(sim.take_requests()[:2], [REQUEST] * 2)

    def test_a_late_reply_does_not_answer_for_another_sensor(self):
        sim, bus = self.make_bus(1)
        chip = bus.monitor(1).hwmon()
        sim.set(1, "temperature1", 11)
        sim.set(1, "temperature2", 22)
        netlink = self.netlink()
        sim.fault("silence", skip=1)
        with bus.tuned(timeout_ms=MEDIUM_MS), self.assertErrno(errno.ETIMEDOUT):
            netlink.do("param-get", bus=0, id=1, opcode=TEMPERATURE, selection=1)
        sim.fault("silence", skip=1)
        with self.assertCounts(bus, rx_late=1):
            reader = background(chip.read, "temp2_input")
            sim.send(wire.get_reply(1, TEMPERATURE, 0xffff, 22))
        sim.wait_for_request(wire.get(1, TEMPERATURE), 2)
        sim.send(wire.get_reply(1, TEMPERATURE, 0xffff, 44))
        self.assertEqual(reader.result(), "22000")

    def test_a_late_reply_from_another_display_is_ignored(self):
        sim, bus = self.make_bus("1-2")
        sim.fault("silence", id=2)
        with bus.tuned(timeout_ms=SHORT_MS, retries=0), self.assertErrno(errno.ETIMEDOUT):
            bus.monitor(2).read("backlight")
        sim.fault("noise", id=1, bytes=wire.get_reply(2, BACKLIGHT, 100, 99))
        self.assertEqual(bus.monitor(1).read("backlight"), "70")

    def test_noise_before_three_replies_in_ten_fails_no_read(self):
        sim, bus = self.make_bus(1)
        sim.fault("noise", size=1, rate=0.3)
        self.assertEqual([bus.monitor(1).read("backlight") for _ in range(50)], ["70"] * 50)
        self.assertEqual(len(sim.requests()), 50)
        self.assertGreater(bus.number("statistics/rx_noise_bytes"), 0)
