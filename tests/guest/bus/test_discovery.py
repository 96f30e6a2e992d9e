# SPDX-License-Identifier: GPL-2.0
"""Scanning for displays, reading their identity, and adding or removing monitors by ID."""

import errno
import socket

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import MONITOR_ID, POWER_ON, POWER_STATUS
from harness.netlink import NETLINK_GENERIC
from harness.waiting import SHORT_MS, blocked, wait_until

# A model name as a display sends it, and a pattern for what the driver may show.
TEXTS = [
    (b"P402\0\0\0\0", r"P402"),
    (b"P402  \r\n", r"P402"),
    (b"P402\nNECMON_ID=9", r"P402[ -~]*"),
    (b"\"V4'23\\", r"[ -~]*V4.?23[ -~]*"),
    (b"\x1b[2J\xff\x80X\x7f", r"[ -~]*X[ -~]*"),
    (b"0123456789" * 3 + b"AB", r"(0123456789){3}AB"),
    (bytes(8), r""),
]


def wait_for_scan(bus):
    wait_until(lambda: not bus.read("scan"), "the scan to end", 60)


def addressed_ids(sim):
    return [wire.parse(frame).id for frame in sim.requests()]


class Scan(DriverCase):
    def test_it_probes_each_id_once_and_changes_nothing(self):
        sim = self.simulate("2:V423", "9:X461UNV", 10)
        bus = self.attach(sim.path, scan="9,2-3")
        bus.wait_for(2, 9)
        wait_for_scan(bus)
        self.assertEqual([bus.monitor(n).read("model") for n in bus.ids()],
                         ["V423", "X461UNV"])
        self.assertEqual(list(dict.fromkeys(addressed_ids(sim))), [2, 3, 9])
        self.assertEqual(addressed_ids(sim).count(3), 1)
        self.assertLessEqual({wire.command(2, "C217"), wire.command(2, "C216")}, {*sim.requests()})
        self.assertEqual(wire.of_type("E", sim.requests()), [])
        self.assertEqual(sim.get(2, "saves"), 0)

    def test_whatever_all_displays_answer_only_those_that_are_there_are_listed(self):
        sim = self.simulate(6, 8)
        bus = self.attach(sim.path, scan="")
        for repliers, fault, order in [("all", None, [6, 8, 3, 4, 5]),
                                       ("one", None, [6, 3, 4, 5, 8]),
                                       ("none", None, [3, 4, 5, 6, 8]),
                                       ("one", "corrupt", [3, 4, 5, 6, 8]),
                                       ("none", "collision", [5, 3, 4, 6, 8])]:
            with self.subTest(repliers, fault=fault):
                sim.config(broadcast=repliers)
                sim.clear_log()
                if fault == "corrupt":
                    sim.fault(fault)
                bus.write("scan", "2-6,8")
                if fault == "collision":
                    sim.wait_for_request(wire.get("*", MONITOR_ID))
                    sim.send(b"\x01\x30\xff" + wire.get_reply(5, MONITOR_ID, 100, 5))
                wait_for_scan(bus)
                self.assertEqual(bus.ids(), [6, 8])
                self.assertEqual(sim.requests()[:2],
                                 [wire.command(2, POWER_STATUS), wire.get("*", MONITOR_ID)])
                self.assertEqual(list(dict.fromkeys(addressed_ids(sim)[2:])), order)
                for monitor_id in 6, 8:
                    bus.monitor(monitor_id).hwmon()
                bus.write("remove", "6,8")

    def test_a_new_list_replaces_the_running_scan(self):
        sim, bus = self.make_bus(1)
        sim.add("2-12")
        with self.line_held(sim, bus):
            bus.write("scan", "12,2-9")
            self.assertEqual(bus.read("scan"), "2-9,12")
            bus.write("scan", "11")
            self.assertEqual(bus.read("scan"), "11")
        wait_for_scan(bus)
        self.assertEqual(bus.ids(), [1, 11])
        self.assertEqual(set(addressed_ids(sim)), {11})

    def test_a_late_reply_to_a_probe_adds_the_monitor(self):
        sim = self.simulate(4)
        sim.fault("silence")
        bus = self.attach(sim.path, scan=4)
        wait_for_scan(bus)
        self.assertEqual((bus.ids(), bus.number("statistics/silent_probes")), ([], 1))
        sim.send(wire.reply(4, "B", "02 00 D6 00 0004 0001"))
        bus.wait_for(4)
        self.assertEqual(bus.monitor(4).read("model"), "P402")

    def test_a_hundred_displays_by_default(self):
        sim = self.simulate("1-100", log=False)
        bus = self.attach(sim.path)
        wait_for_scan(bus)
        self.assertEqual(bus.ids(), list(range(1, 101)))

        # A socket that has read nothing yet gets a small buffer, so the dump has to resume.
        netlink = self.netlink()
        netlink.close()
        netlink.socket = socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, NETLINK_GENERIC)
        self.assertEqual([(row["id"], row["serial"]) for row in netlink.dump("monitor-get")],
                         [(n, f"3Z{n:05}NA") for n in range(1, 101)])

    def test_text_from_a_display_is_sanitized_everywhere(self):
        sim, events, netlink = self.simulate(f"1-{len(TEXTS)}"), self.uevents(), self.netlink()
        for monitor_id, (text, _) in enumerate(TEXTS, 1):
            sim.set(monitor_id, "model", text)
            sim.set(monitor_id, "serial", text)
        bus = self.attach(sim.path, scan=f"1-{len(TEXTS)}")
        for monitor_id, (text, pattern) in enumerate(TEXTS, 1):
            with self.subTest(text):
                event = events.wait(ACTION="add", NECMON_ID=monitor_id)
                listed = netlink.do("monitor-get", bus=0, id=monitor_id)
                for name in "model", "serial":
                    shown = bus.monitor(monitor_id).read(name)
                    self.assertRegex(shown, rf"\A{pattern}\Z")
                    self.assertEqual([event[f"NECMON_{name.upper()}"], listed[name]], [shown] * 2)


class AddAndRemove(DriverCase):
    def test_a_display_that_is_silent_while_off_can_be_switched_on(self):
        sim = self.simulate(3)
        sim.set(3, "standby", "silent")
        sim.set(3, "power", "off")
        bus = self.attach(sim.path, scan="")
        with bus.tuned(timeout_ms=SHORT_MS):
            bus.write("add", 3)
        monitor = bus.monitor(3)
        self.assertEqual([monitor.read("online"), monitor.read("model")], ["0", ""])
        self.assertEqual(list(monitor.path.glob("hwmon*")), [])

        monitor.write("power_mode", "on")
        self.assertIn(wire.command(3, POWER_ON), sim.requests())
        self.assertEqual([monitor.read("online"), monitor.read("power_mode")], ["1", "on"])
        monitor.hwmon()
        self.assertEqual(monitor.read("model"), "P402")

    def test_add_and_remove(self):
        sim, bus = self.make_bus(1)
        sim.add("2-3", "V422")
        bus.write("add", "1-3")
        self.assertEqual([bus.monitor(n).read("model") for n in bus.ids()],
                         ["P402", "V422", "V422"])
        with self.line_held(sim, bus):
            reader = blocked(bus.monitor(2).read, "volume")
            bus.write("remove", "2-4")
            self.assertEqual(bus.ids(), [1])
            with self.assertErrno(errno.ENODEV):
                reader.result()
        bus.write("add", 2)
        self.assertEqual(bus.monitor(2).read("volume"), "40")

    def test_polling_probes_no_other_id_once_the_ids_are_declared(self):
        sim, bus = self.make_bus("1-2")
        with bus.tuned(timeout_ms=SHORT_MS):
            bus.write("scan", 3)
            wait_for_scan(bus)
        sim.add(3)
        self.netlink().do("bus-set", bus=0, declare="1")
        sim.clear_log()
        bus.write("poll_ms", 10)
        sim.wait_for_request(wire.command(1, POWER_STATUS), 3)
        self.assertEqual((bus.ids(), set(addressed_ids(sim))), ([1], {1}))
