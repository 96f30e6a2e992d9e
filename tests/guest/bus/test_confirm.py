# SPDX-License-Identifier: GPL-2.0
"""A write succeeds if the display then holds the value, and only then."""

import errno
import time

from harness import sysfs, wire
from harness.cases.driver import DriverCase
from harness.cases.guest import unprivileged
from harness.codes import BACKLIGHT, INPUT, VOLUME
from harness.runner import time_limit
from harness.waiting import MEDIUM_MS, SHORT_MS, blocked, wait_until

WRITES = dict(backlight=20, contrast=21, volume=22, mute=1, input="hdmi", picture_mode="cinema",
              color_temperature=6000, tile_enable=1, tile_columns=2, power_on_delay=3)


class OneDisplay(DriverCase):
    def test_a_write_that_is_acknowledged_and_ignored_fails_on_every_interface(self):
        self.load(**self.parameters, backlight=1)
        sim, bus = self.make_bus(1)
        device = sysfs.Directory("/sys/class/backlight/necmon0-1")
        device.wait_until_ready()
        before = sim.parameters(1)
        sim.fault("ignore", count=0)
        for name, value in WRITES.items():
            with self.subTest(name), self.assertErrno(errno.EIO):
                bus.monitor(1).write(name, value)
        with self.assertErrno(errno.EIO):
            device.write("brightness", 20)
        netlink = self.netlink()
        for operation, request in [("param-set", dict(opcode=0x0091, value=9)),
                                   ("command", dict(frame_type=ord("E"), body="00620009"))]:
            with self.subTest(operation), self.assertErrno(errno.EIO):
                netlink.do(operation, bus=0, id=1, **request)
        self.assertEqual(sim.parameters(1), before)

    def test_verify_can_be_switched_off_for_a_bus_or_a_request(self):
        sim, bus = self.make_bus(1)
        netlink, request = self.netlink(), dict(bus=0, id=1, opcode=VOLUME, value=9)
        bus.monitor(1).read("volume")
        sim.clear_log()
        sim.fault("ignore", count=0)
        netlink.do("param-set", **request, flags=["no-verify"])
        bus.set(verify=0)
        bus.monitor(1).write("volume", 9)
        self.assertEqual(sim.requests(), [wire.set(1, VOLUME, 9)] * 2)
        with self.assertErrno(errno.EIO):
            netlink.do("param-set", **request, flags=["verify"])

    def test_a_reply_that_names_another_value_is_no_acknowledgment(self):
        for verify, level in (1, 20), (0, 30):
            sim, bus = self.make_bus(1, verify=verify)
            bus.monitor(1).read("backlight")
            sim.fault("lost", request="E0010")
            writer = blocked(bus.monitor(1).write, "backlight", level)
            sim.wait_for_request(wire.set(1, BACKLIGHT, level))
            sim.send(wire.reply(1, "F", "00 0010 00 0064 000A"))
            writer.result(2 * self.parameters["timeout_ms"] // 1000 + 30)
            self.assertEqual(sim.get(1, "backlight"), level)

    def test_a_write_that_is_obeyed_without_a_reply_succeeds(self):
        sim, bus = self.make_bus(1)
        bus.set(timeout_ms=MEDIUM_MS // 4)
        sim.fault("silence", request="E", count=0)
        for name, value in WRITES.items():
            bus.monitor(1).write(name, value)
            self.assertEqual(bus.monitor(1).read(name), str(value))
        self.assertEqual(len(wire.of_type("E", sim.requests())), len(WRITES))
        self.assertEqual(bus.monitor(1).read("online"), "1")

    def test_a_refused_read_back_is_no_success_if_the_display_then_falls_silent(self):
        sim, bus = self.make_bus(1)
        bus.monitor(1).read("backlight")
        bus.set(timeout_ms=MEDIUM_MS)
        sim.fault("ignore", request="E0010")
        sim.fault("lost", request="A01D6", count=0)
        sim.fault("lost", request="C0010")
        sim.clear_log()
        writer = blocked(bus.monitor(1).write, "backlight", 20)
        sim.wait_for_request(wire.get(1, BACKLIGHT))
        sim.send(wire.reply(1, "D", "01 0010 00 0000 0000"))
        with self.assertErrno(errno.ETIMEDOUT):
            writer.result(60)
        self.assertIn(wire.command(1, "01D6"), sim.requests())

    def test_hdmi_may_be_set_as_04_and_read_as_11(self):
        sim, _ = self.make_bus(1)
        sim.set(1, "input", 0x11)
        sim.fault("ignore", count=0)
        self.netlink().do("param-set", bus=0, id=1, opcode=INPUT, value=4)
        self.assertEqual(sim.get(1, "input"), 0x11)

    def test_a_display_that_tells_only_its_power_mode_is_off_and_stays_online(self):
        sim, bus = self.make_bus(1)
        monitor = bus.monitor(1)
        bus.set(timeout_ms=MEDIUM_MS // 4)
        sim.set(1, "standby", "power_only")
        sim.set(1, "power", "off")
        for request in lambda: monitor.write("backlight", 50), lambda: monitor.read("volume"):
            with self.assertErrno(errno.EHOSTDOWN):
                request()
            self.assertEqual([monitor.read("online"), monitor.read("power_mode")], ["1", "off"])

    def test_a_dead_display_fails_a_slow_write(self):
        sim, bus = self.make_bus("1-3")
        sim.set("all", "mains", "off")
        bus.set(timeout_ms=SHORT_MS)
        for monitor_id, write in (1, ("input", "hdmi")), (2, ("power_mode", "on")):
            with self.assertErrno(errno.ETIMEDOUT):
                bus.monitor(monitor_id).write(*write)
            self.assertEqual(bus.monitor(monitor_id).read("online"), "0")

    @time_limit(330)
    def test_polling_notices_a_swap(self):
        sim, bus = self.make_bus(1, poll_ms=20000)
        sim.add(1, "V423")
        wait_until(lambda: time.sleep(1) or bus.monitor(1).read("model") == "V423", "the new model",
                   300)


class Several(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-2", "3:V423")
        self.bus.set(timeout_ms=MEDIUM_MS // 4)

    def levels(self):
        return [self.sim.get(n, "backlight") for n in (1, 2, 3)]

    def test_one_that_missed_the_frame_is_written_to(self):
        self.sim.fault("lost", id=2)
        self.bus.write("all/backlight", 20)
        self.assertEqual(wire.of_type("E", self.sim.requests()),
                         [wire.set("*", BACKLIGHT, 20), wire.set(2, BACKLIGHT, 20)])
        self.assertEqual(self.levels(), [20] * 3)

    def test_the_first_failure_is_the_error_and_the_others_are_served(self):
        with self.assertErrno(errno.ERANGE):
            self.bus.write("all/backlight", 999)
        self.sim.fault("lost", id=3, request="E0010")
        self.sim.fault("ignore", id=2, count=0)
        with self.assertErrno(errno.EIO):
            self.bus.write("all/backlight", 20)
        self.assertEqual(self.levels(), [20, 70, 20])
        self.sim.set(1, "power", "off")
        with self.assertErrno(errno.EHOSTDOWN):
            self.bus.write("all/backlight", 30)
        reply = self.netlink().do("param-set", bus=0, all=True, opcode=BACKLIGHT, value=40,
                                  flags=["outcomes"])
        self.assertEqual([(row["id"], row["error"]) for row in reply["outcome"]],
                         [(1, errno.EHOSTDOWN), (2, errno.EIO), (3, 0)])
        self.assertEqual(self.levels(), [20, 70, 40])

    def test_only_the_members_of_a_group_count(self):
        netlink = self.netlink()
        self.sim.set("2-3", "groups", "A")
        self.sim.fault("lost", id=3)
        netlink.do("param-set", bus=0, group=1, opcode=BACKLIGHT, value=20)
        self.assertEqual(self.levels(), [70, 20, 20])
        with self.assertErrno(errno.ENODEV):
            netlink.do("param-set", bus=0, group=2, opcode=BACKLIGHT, value=30)

    def test_a_save_for_all_is_acknowledged_by_each(self):
        self.sim.fault("lost", id=2)
        self.bus.write("all/save", 1)
        self.assertTrue(all(self.sim.get(n, "saves") for n in (1, 2, 3)))

    def test_a_later_write_is_not_undone(self):
        with self.bus.tuned(timeout_ms=MEDIUM_MS), self.line_held(self.sim, self.bus):
            writers = [blocked(self.bus.monitor(1).write, "backlight", 10),
                       blocked(self.bus.write, "all/backlight", 20),
                       blocked(self.bus.monitor(2).write, "backlight", 30)]
        for writer in writers:
            writer.result()
        self.assertEqual(self.levels(), [20, 30, 20])


class Locks(DriverCase):
    def test_a_lock_keeps_out_other_sockets_until_it_ends(self):
        self.make_bus("1-2")
        first, second = self.netlink(), self.netlink()
        first.do("monitor-lock", bus=0, id=1)
        second.do("monitor-lock", bus=0, id=2)
        second.do("monitor-unlock", bus=0, id=1)
        with self.assertErrno(errno.EBUSY):
            second.do("monitor-lock", bus=0, id=1)
        second.do("monitor-unlock", bus=0, id=2)
        first.do("monitor-lock", bus=0, id=2)
        first.close()
        for monitor_id in 1, 2:
            second.do("monitor-lock", bus=0, id=monitor_id)
        with unprivileged(), self.assertErrno(errno.EPERM):
            self.netlink().do("monitor-lock", bus=0, id=1)
