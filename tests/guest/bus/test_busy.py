# SPDX-License-Identifier: GPL-2.0
"""A display that is busy after a slow operation: requests wait until it is ready."""

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import AUTO_SETUP, BACKLIGHT, INPUT, MUTE, POWER_OFF, POWER_ON, VOLUME
from harness.waiting import FOREVER_MS, MEDIUM_MS, SHORT_MS, blocked, wait_until


def accepted_sets(sim):
    """The sets that were acknowledged, as (ID, parameter, value)."""
    replies = [entry.frame for entry in sim.log() if entry.direction == "tx"]
    return [(reply.id, int(reply.text[2:6], 16), int(reply.text[12:], 16))
            for reply in replies if reply.type == "F"]


class Busy(DriverCase):
    def test_writes_right_after_power_on_wait_until_the_display_is_ready(self):
        sim, bus = self.make_bus("1-2", retries=0)
        monitor = bus.monitor(1)
        sim.set(1, "power", "off")
        sim.config(busy_silent=FOREVER_MS)
        monitor.write("power_mode", "on")
        with bus.tuned(timeout_ms=SHORT_MS):
            writers = [blocked(monitor.write, *write) for write in [("input", "hdmi"), ("mute", 1)]]
            wait_until(lambda: bus.number("statistics/timeouts") > 3, "silent tries")
            sim.busy(1, 0, FOREVER_MS)
        bus.set(timeout_ms=MEDIUM_MS)
        sim.wait_for_nulls(5)
        bus.monitor(2).write("volume", 5)
        self.assertEqual(bus.monitor(2).read("volume"), "5")

        sim.config(busy_silent=0, busy_null=50)
        sim.busy(1, 0, 0)
        for writer in writers:
            writer.result()
        self.assertEqual(accepted_sets(sim), [(2, VOLUME, 5), (1, INPUT, 0x11), (1, MUTE, 1)])
        self.assertEqual(sim.requests().count(wire.command(1, POWER_ON)), 1)
        self.assertEqual(monitor.read("online"), "1")

    def test_each_slow_operation_makes_requests_wait(self):
        sim, bus = self.make_bus(1, retries=0, verify=0)
        netlink = self.netlink()
        key = wire.command(1, "C210 0017 03")
        for opcode, value, flags in [(INPUT, 1, []), (0x0273, 1, []), (AUTO_SETUP, 1, []),
                                     (0x02cb, 2, []), (BACKLIGHT, 1, ["slow"])]:
            with self.subTest(f"{opcode:04X}"):
                sim.config(busy_null=FOREVER_MS)
                netlink.do("param-set", bus=0, id=1, opcode=opcode, value=value, flags=flags)
                sim.busy(1, 0, FOREVER_MS)
                once = netlink.send("command", bus=0, id=1, body=key[8:-3], flags=["raw"])
                read = netlink.send("param-get", bus=0, id=1, opcode=VOLUME)
                sim.wait_for_nulls(3)
                self.assertNotIn(key, sim.requests())
                sim.busy(1, 0, 0)
                self.assertEqual(netlink.replies(read)[0]["value"], 40)
                netlink.replies(once)
                self.assertEqual(sim.take_requests().count(key), 1)

    def test_retries_are_settle_ms_apart(self):
        sim, bus = self.make_bus(1, settle_ms=100)
        sim.config(busy_null=FOREVER_MS)
        bus.monitor(1).write("power_mode", "on")
        reader = blocked(bus.monitor(1).read, "volume")
        sim.wait_for_nulls(3)
        sim.busy(1, 0, 0)
        self.assertEqual(reader.result(), "40")
        log = sim.log()
        self.assertGreaterEqual(min(request.start - reply.end
                                    for reply, request in zip(log[1::2], log[2::2])), 0.1)

    def test_a_slow_operation_gets_a_longer_timeout(self):
        sim, bus = self.make_bus(1, retries=0)
        bus.write("timeout_ms", MEDIUM_MS)
        sim.fault("late", ms=MEDIUM_MS + 100)
        bus.monitor(1).write("power_mode", "off")
        self.assertEqual(sim.requests(), [wire.command(1, POWER_OFF)])
