# SPDX-License-Identifier: GPL-2.0
"""The tracepoints."""

import errno
import re

from harness import sysfs, wire
from harness.cases.driver import DriverCase
from harness.fdio import ask
from harness.waiting import SHORT_MS, wait_until

PIN = "07030905"


class Trace(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1)
        self.tracing = sysfs.Directory("/sys/kernel/tracing")
        self.tracing.write("events/necmon/enable", 1)
        self.addCleanup(self.tracing.write, "events/necmon/enable", 0)
        self.take()

    def take(self):
        """The events since the last call, without their sequence numbers."""
        trace = self.tracing.path / "trace"
        text = trace.read_text()
        trace.write_text("")
        return re.findall(r" necmon_(\w+): necmon0 (?:seq=\d+ )?(.*)", text)

    def test_frames_requests_and_discards(self):
        self.sim.fault("noise", bytes=b"xyz" + wire.null(1)[:-2] + b"\xee\r")
        self.bus.monitor(1).read("backlight")
        events = self.take()
        self.assertEqual([event for event in events if event[0] != "discard"], [
            ("request_queued", "read dest=41 type=C body=0010 err=0"),
            ("frame_sent", "dest=41 source=30 type=C body=0010"),
            ("frame_received", "dest=30 source=41 type=D body=0000100000640046"),
            ("request_done", "read dest=41 type=C body=0010 err=0"),
        ])
        self.assertEqual([text for name, text in events if name == "discard"],
                         ["noise size=1"] * 3 + ["bad_check size=13"])

        self.sim.set(1, "mains", "off")
        self.bus.set(timeout_ms=SHORT_MS, retries=0)
        with self.assertErrno(errno.ETIMEDOUT):
            self.bus.monitor(1).write("save", 1)
        self.assertIn(("request_done", f"write dest=41 type=A body=0C err={-errno.ETIMEDOUT}"),
                      self.take())

    def test_no_pin_and_no_control_character_is_shown(self):
        fd = self.open(self.bus.device)
        for code in "C21D01", "c21d01", "CA0C0100", "CA1B01", "ca1b00":
            with self.subTest(code):
                self.sim.fault("echo")
                ask(fd, wire.command(1, code + PIN))
                bodies = [re.search(r"body=(\S*)", text)[1] for _, text in self.take()]
                self.assertEqual(bodies.count(code[:4]), 4, bodies)
                self.assertNotIn(PIN, "".join(bodies))

        ask(fd, wire.command(1, b"C2FF\x1b\n\0\xffend"))
        self.assertRegex(dict(self.take())["frame_sent"], r"body=C2FF[ -~]+end\Z")

    def test_a_rescan_takes_over_the_read_of_a_polling_round(self):
        """As a poll, that read would keep the scan waiting for polling's share of the line."""
        with self.line_held(self.sim, self.bus):
            self.bus.set(poll_ms=1)
            wait_until(lambda: " poll " in (self.tracing.path / "trace").read_text(), "a round")
            self.sim.send(wire.reply(1, "A", "CA0A 02 00 01"))
        self.sim.wait_for_request(wire.command(1, "C216"))
        done = [text.split()[0] for name, text in self.take() if name == "request_done"]
        self.assertEqual(done[:3], ["read", "scan", "scan"])
