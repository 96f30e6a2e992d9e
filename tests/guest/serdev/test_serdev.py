# SPDX-License-Identifier: GPL-2.0
"""A bus that the firmware describes. tests/packaging/board has the same with a real device tree."""

import errno
import json
import os

import serial

from harness import kernel, oracle, sysfs, wire
from harness.cases.stress import StressCase
from harness.cases.udev import UdevCase
from harness.codes import VOLUME
from harness.load import Load
from harness.machine import SerdevPort
from harness.waiting import TIMEOUT, wait_until
from harness.watchdog import Watchdog, is_armed, keep_alive

BUS = sysfs.Bus(0)


class SerdevCase(StressCase, UdevCase):
    parameters = StressCase.parameters | dict(timeout_ms=7000, poll_ms=0)

    def setUp(self):
        super().setUp()
        self.port = SerdevPort()
        self.sim = self.simulate("3-4:V554", port=self.port.far)
        self.addCleanup(self.port.unbind)

    def start_bus(self):
        self.port.bind()
        BUS.wait_for(3, 4)
        self.dog = Watchdog(BUS.monitor(4))
        self.addCleanup(self.dog.close)


class Serdev(SerdevCase):
    def test_the_node_makes_a_bus_with_no_tty(self):
        self.start_bus()
        self.assertEqual([BUS.read(name) for name in ("tty", "scan", "watchdog_id")], ["", "", "4"])
        BUS.monitor(3).write("volume", 12)
        self.assertEqual(self.sim.get(3, "volume"), 12)
        self.assertFalse(is_armed(self.sim, 4))
        described = self.netlink().do("bus-get", bus=0)
        self.assertEqual([described[key] for key in ("tty", "tty_device", "serdev")],
                         ["", 0, self.port.name])
        with serial.Serial(str(BUS.device), timeout=TIMEOUT) as port:
            port.write(wire.get(3, VOLUME))
            self.assertEqual(port.read(27), wire.get_reply(3, VOLUME, 100, 12))

    def test_necctl_names_it_by_its_device(self):
        self.start_bus()
        name = self.port.name
        self.assertRegex(self.necctl("list").stdout, rf"{name} +V554")
        row = json.loads(self.necctl("list", "--json", "-b", name).stdout)[0]
        self.assertEqual((row["tty"], row["serdev"]), ("", name))
        self.assertIn(f"{name} is attached as necmon0, by the device tree",
                      self.necctl("doctor").stdout)
        self.assertIn(f"echo {name} | sudo tee {self.port.driver.path}/unbind",
                      self.necctl("detach", status=3).stderr)
        self.sim.set("all", "mode", "silent")
        with BUS.tuned(timeout_ms=20):
            self.assertIn("monitor control", self.necctl("-m", 3, "get", "mute", status=5).stderr)

    def test_udev_gives_access_and_links(self):
        self.start_udevd()
        self.start_bus()
        links = {"/dev/necmon/watchdog": self.dog.device,
                 f"/dev/necmon/by-serdev/{self.port.name}": BUS.device}
        wait_until(lambda: all(map(os.path.exists, links)), "the links")
        self.settle()
        self.assertEqual({link: os.path.realpath(link) for link in links}, links)
        self.assertEqual(sorted(os.listdir("/dev/necmon")), ["by-serdev", "watchdog"])
        self.necctl("-m", 3, "set", "volume", 9, groups=["video"])

    def test_the_module_stays_while_the_watchdog_is_armed(self):
        self.start_bus()
        self.dog.open()
        self.dog.close()
        with self.assertErrno(errno.EAGAIN):
            kernel.unload("necmon")
        self.dog.open()
        self.dog.close(magic=True)
        kernel.unload("necmon")
        self.assertEqual(sysfs.devices(), [])
        with self.port.bus.tuned(drivers_autoprobe=1):
            self.load(**self.parameters)
        BUS.wait_for(3, 4)

    def test_unbinding_disarms_the_watchdog_and_hears_the_reply(self):
        self.start_bus()
        self.dog.open()
        self.sim.wait_for_request(keep_alive(4))
        with kernel.Log() as log:
            self.port.unbind()
            self.assertEqual(log.read(), [f"necmon necmon0: detached from {self.port.name}"])
        self.assertFalse(is_armed(self.sim, 4))

    def test_unbind_and_rebind_under_load(self):
        clients = Load(oracle.Oracle(self.sim), BUS, 6, self.seed)
        self.addCleanup(clients.stop)
        self.start_bus()
        clients.start()
        for _ in range(6):
            goal = clients.right() + 8
            clients.attached.set()
            wait_until(lambda: clients.right() >= goal or clients.wrong, "answers")
            clients.attached.clear()
            self.port.unbind()
            self.assertEqual(sysfs.devices(), [])
            self.port.bind()
            BUS.wait_for(3, 4)
        clients.stop()
        self.assertNoWrongAnswer(clients, "ENODEV", "ENOENT")
