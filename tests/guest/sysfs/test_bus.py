# SPDX-License-Identifier: GPL-2.0
"""A bus's directory, and the module parameters that give it its defaults."""

import errno
import os

from harness import kernel, machine, sysfs
from harness.cases.driver import DriverCase
from harness.ldisc import discipline

DEFAULTS = dict(interval_ms=600, timeout_ms=1500, retries=2, settle_ms=1000, cache_ms=2000,
                poll_ms=30000)
OTHERS = {name: value + 1 for name, value in DEFAULTS.items()}
NOT_TUNABLE = {"soon": errno.EINVAL, -1: errno.EINVAL, 2**32: errno.ERANGE}


def tunables(directory):
    return {name: directory.number(name) for name in DEFAULTS}


class Bus(DriverCase):
    parameters = {}

    def test_defaults_and_changes(self):
        self.assertEqual([sysfs.PARAMETERS.read(name) for name in ("ldisc", "scan", "backlight")],
                         ["29", "1-100", "N"])
        bus = self.attach(machine.uart_pair(0).near, scan="")
        for directory in sysfs.PARAMETERS, bus:
            self.assertEqual(tunables(directory), DEFAULTS)
            directory.set(**OTHERS)
            for name in DEFAULTS:
                for text, error in NOT_TUNABLE.items():
                    with self.subTest(directory.name, name=name, text=text):
                        with self.assertErrno(error):
                            directory.write(name, text)
            with self.assertErrno(errno.EINVAL):
                directory.write("timeout_ms", 0)
            self.assertEqual(tunables(directory), OTHERS)

        bus.set(cache_ms=b"010\r\n", settle_ms=b"0x11")
        self.assertEqual([bus.read("cache_ms"), bus.read("settle_ms")], ["10", "17"])
        for name in "scan", "add", "remove":
            for text in "0", "101", "5-3", "1-", "one", "1\n2":
                with self.subTest(name, text=text), self.assertErrno(errno.EINVAL):
                    bus.write(name, text)
        self.assertEqual(bus.ids(), [])

    def test_a_bus_is_its_ttys_child_and_takes_the_lowest_free_number(self):
        ttys = [machine.uart_pair(0).near, machine.uart_pair(1).near]
        first, second = [self.attach(tty, scan="") for tty in ttys]
        self.assertEqual(sysfs.devices(), ["necmon0", "necmon1"])
        name = os.path.basename(ttys[1])
        self.assertEqual(second.read("tty"), name)
        self.assertTrue((second.path / "device").samefile(f"/sys/class/tty/{name}"))
        device = os.stat(second.device).st_rdev
        self.assertEqual(second.read("dev"), f"{os.major(device)}:{os.minor(device)}")

        self.open(first.device)
        first.detach()
        self.assertEqual(self.attach(ttys[0], scan="").name, "necmon0")


class Parameters(DriverCase):
    parameters = None

    def test_a_new_bus_takes_its_defaults_from_them(self):
        self.load(**OTHERS, ldisc=28, scan="60-99,7")
        bus = self.attach(machine.uart_pair(0).near)
        self.assertEqual(discipline(bus.fd), 28)
        self.assertEqual(tunables(bus), OTHERS)
        self.assertRegex(bus.read("scan"), r"^(7,)?[6-9]\d-99$")

    def test_an_invalid_value_fails_the_load(self):
        for name, value in [("ldisc", 0), ("ldisc", 27), ("ldisc", 99), ("scan", "0-5"),
                            ("timeout_ms", 0)]:
            with self.subTest(name, value=value), self.assertErrno(errno.EINVAL):
                kernel.load("necmon", **{name: value})
        self.assertFalse(kernel.loaded("necmon"))
