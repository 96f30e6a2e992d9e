# SPDX-License-Identifier: GPL-2.0
"""The operations of the generic netlink family."""

import errno
import os

from harness import kernel, wire
from harness.cases.driver import DriverCase
from harness.codes import AUTO_SETUP, BACKLIGHT, SELECT_SENSOR, TEMPERATURE, VOLUME
from harness.netlink import NLMSG_ERROR, REQUEST, spec
from harness.waiting import FOREVER_MS, SHORT_MS, background

MONITOR = dict(bus=0, id=1)
TUNABLES = dict(interval_ms=1, timeout_ms=2345, retries=3, settle_ms=4, cache_ms=5, poll_ms=600000)


class Listing(DriverCase):
    def test_buses_and_monitors(self):
        sim, first = self.make_bus(1, "3:V422")
        _, second = self.make_bus(2, uart=0)
        netlink = self.netlink()
        netlink.do("bus-set", bus=1, **TUNABLES)
        self.assertEqual({name: second.number(name) for name in TUNABLES}, TUNABLES)
        described = dict(bus=1, tty=os.path.basename(second.tty), scan="", pending="",
                         tty_device=os.stat(second.tty).st_rdev, pacing="fixed", verify=1,
                         **TUNABLES)
        self.assertEqual(netlink.do("bus-get", bus=1), described)
        self.assertEqual(netlink.dump("bus-get"), [netlink.do("bus-get", bus=0), described])

        third = dict(bus=0, id=3, model="V422", serial="3Z00003NA", online=1, power=1, sensors=2)
        self.assertEqual(netlink.do("monitor-get", bus=0, id=3), third)
        for only, listed in [({}, [(0, 1), (0, 3), (1, 2)]), (dict(bus=1), [(1, 2)]),
                             (dict(bus=7), [])]:
            self.assertEqual([(row["bus"], row["id"])
                              for row in netlink.dump("monitor-get", **only)], listed)
        self.assertEqual(sim.requests(), [])

        for name in "input", "diagnosis":
            first.monitor(3).read(name)
        self.assertEqual(netlink.dump("monitor-get", bus=0)[1],
                         third | dict(input=3, diagnosis="ok"))
        first.detach()
        self.assertEqual(netlink.dump("bus-get"), [described])

    def test_counters_and_busy_displays(self):
        sim, bus = self.make_bus("1-3")
        netlink = self.netlink()
        sim.fault("null")
        bus.monitor(1).read("volume")
        stats = netlink.do("stats-get", bus=0)["stats"]
        self.assertEqual(stats, bus.statistics())
        self.assertEqual((stats["rx_nulls"], stats["tx_frames"]), (1, sim.counters()["rx_frames"]))
        with self.assertErrno(errno.ENODEV):
            netlink.do("stats-get", bus=1)

        self.make_busy(sim, bus, 2)
        self.assertEqual(netlink.do("bus-get", bus=0)["busy"], "2")
        sim.busy(2, 0, 0)
        bus.monitor(2).read("volume")
        self.assertNotIn("busy", netlink.do("bus-get", bus=0))

    def test_changing_a_bus(self):
        sim, bus = self.make_bus("1-2")
        netlink = self.netlink()
        for wrong in dict(timeout_ms=0), dict(poll_ms=2**32 - 1), dict(add="101"), dict(scan="x"):
            with self.subTest(wrong), self.assertErrno(errno.EINVAL, errno.ERANGE):
                netlink.do("bus-set", bus=0, retries=9, remove="1", **wrong)
        self.assertEqual((bus.read("retries"), bus.ids()), ("2", [1, 2]))

        sim.add("3-5")
        with self.line_held(sim, bus):
            netlink.do("bus-set", bus=0, remove="2", add="3", scan="4-5")
            described = netlink.do("bus-get", bus=0)
            self.assertEqual([described["pending"], described["scan"]], ["3", "4-5"])
        bus.wait_for(3, 4, 5)
        self.assertEqual(bus.ids(), [1, 3, 4, 5])


class Requests(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1)
        self.client = self.netlink()

    def test_replies(self):
        self.sim.add(9)
        self.sim.set(1, "temperature3", -25)
        model = dict(frame_type=ord("B"), body=b"C31750343032")
        for operation, request, reply, frames in [
            ("param-get", dict(opcode=BACKLIGHT), dict(value=70, maximum=100),
             [wire.get(1, BACKLIGHT)]),
            ("param-get", dict(opcode=TEMPERATURE, selection=3), dict(value=0xffce, maximum=0xffff),
             [wire.set(1, SELECT_SENSOR, 3), wire.get(1, TEMPERATURE)]),
            ("param-set", dict(opcode=0x0091, value=9), dict(value=9, maximum=12),
             [wire.get(1, 0x0091), wire.set(1, 0x0091, 9), wire.get(1, 0x0091)]),
            ("param-set", dict(opcode=0x027d, value=2, selection=2, flags=["unchecked"]),
             dict(value=2, maximum=7), [wire.set(1, SELECT_SENSOR, 2), wire.set(1, 0x027d, 2),
                                        wire.set(1, SELECT_SENSOR, 2), wire.get(1, 0x027d)]),
            ("status-get", dict(body="C217"), model, [wire.command(1, "C217")]),
            ("command", dict(body="0C"), dict(frame_type=ord("B"), body=b"000C"),
             [wire.command(1, "0C")]),
            ("command", dict(body="0062", frame_type=ord("C")),
             dict(frame_type=ord("D"), body=b"0000620000640028"), [wire.get(1, VOLUME)]),
            ("command", dict(id=9, body="C217", flags=["raw"]), model, [wire.command(9, "C217")]),
            ("command", dict(body="C2FF", flags=["raw"]), dict(frame_type=ord("B"), body=b"BE"),
             [wire.command(1, "C2FF")]),
            ("param-set", dict(opcode=AUTO_SETUP, value=1, flags=["unchecked"]),
             dict(value=1, maximum=1, momentary=True), [wire.set(1, AUTO_SETUP, 1)]),
        ]:
            with self.subTest(operation, **request):
                echoed = {name: request[name] for name in ("id", "opcode") if name in request}
                self.assertEqual(self.client.do(operation, **MONITOR | request),
                                 MONITOR | echoed | reply)
                self.assertEqual(self.sim.take_requests(), frames)

    def test_an_ack_comes_only_if_it_is_asked_for(self):
        request = spec().encode(**MONITOR, opcode=VOLUME)
        plain = self.client.send_raw("param-get", request, flags=REQUEST)
        self.client.do("param-get", **MONITOR, opcode=BACKLIGHT)
        self.assertNotEqual(self.client.receive(plain, 0).type, NLMSG_ERROR)
        self.assertIsNone(self.client.receive(plain, 0))

    def test_each_failure_has_its_error_and_says_why(self):
        def fails(error, words, operation, **request):
            with self.subTest(operation, **request):
                with self.assertErrno(error) as caught:
                    self.client.do(operation, **MONITOR | request)
                self.assertIn(words, caught.exception.message)

        fails(errno.ENODEV, "bus", "param-get", bus=1, opcode=VOLUME)
        fails(errno.ENODEV, "display", "param-get", id=2, opcode=VOLUME)
        fails(errno.ENODEV, "display", "monitor-get", id=2)
        fails(errno.ERANGE, "maximum", "param-set", opcode=VOLUME, value=101)
        fails(errno.ERANGE, "maximum", "param-set", opcode=VOLUME, value=2**16 + 1)
        self.assertEqual(self.sim.get(1, "volume.sets"), 0)
        fails(errno.ERANGE, "maximum", "param-get", opcode=TEMPERATURE, selection=4)
        fails(errno.EOPNOTSUPP, "support", "param-get", opcode=0x11ff)
        fails(errno.EBUSY, "command", "command", body="C2FF")
        self.sim.set(1, "power", "off")
        fails(errno.EHOSTDOWN, "switched on", "param-get", opcode=VOLUME)
        self.sim.set(1, "mains", "off")
        self.bus.write("timeout_ms", SHORT_MS)
        fails(errno.ETIMEDOUT, "answer", "status-get", body="B1")

    def test_a_waiting_request_blocks_no_other_family(self):
        self.sim.config(busy_null=FOREVER_MS)
        self.bus.monitor(1).write("power_mode", "on")
        other = self.netlink()
        waiting = background(self.client.do, "param-get", **MONITOR, opcode=VOLUME,
                             flags=["repeatable"])
        self.sim.wait_for_request(wire.get(1, VOLUME), 2)

        background(kernel.load, "dummy_genl").result()
        self.addCleanup(kernel.unload, "dummy_genl")
        self.assertIn(b"dummy_genl\0", other.resolve("dummy_genl").values())
        self.assertEqual(other.do("monitor-get", **MONITOR)["online"], 1)
        self.assertFalse(waiting.done())
        self.sim.busy(1, 0, 0)
        self.assertEqual(waiting.result()["value"], 40)
