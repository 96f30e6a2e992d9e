# SPDX-License-Identifier: GPL-2.0
"""A smoke test of every interface on a Board, with a static necctl and the docs' inittab."""

import json
import unittest

from harness import builds, kernel, manual, wire
from harness.board import Board
from harness.codes import VOLUME
from harness.sim import Sim
from harness.waiting import wait_until

BUS = "/sys/class/necmon/necmon0"
CLASSES = {"hwmon", "backlight"}


class BoardCase(unittest.TestCase):
    # A first run fetches or builds a kernel.
    time_limit = 3600
    maxDiff = None
    # The necctl to take: "static", which has glibc, or "musl".
    necctl = "static"

    def sh(self, command, status=0):
        actual, output = self.board.run(command)
        self.assertEqual(actual, status, f"{command}\n{output}")
        return output

    def wait_for(self, path):
        wait_until(lambda: not self.board.run(f"ls {path}")[0], path, 120)

    def boot(self, machine, kernel_dir, files, overlay=None):
        """Boot with these files, wired to self.sim. Returns the inittab's last two lines."""
        *mounts, insmod, attach = manual.examples(
            "install.md", "A root file system with only BusyBox")[-1].splitlines()[1:]
        necctl = builds.build(f"{self.necctl}-{machine.architecture}") / self.necctl / "necctl"
        self.board = self.enterContext(Board(machine, kernel_dir,
                                             files | {"/usr/bin/necctl": necctl}, mounts,
                                             self.sim.path, overlay))
        return insmod, attach

    def check_the_log(self):
        log = self.sh("dmesg")
        self.assertIn("Linux version", log)
        self.assertIsNone(kernel.REPORT.search(log), log)

    def run_smoke_test(self, machine, kernel_dir, module=None, classes=CLASSES):
        """module: the file, unless the driver is built in. classes: those that it should join."""
        self.sim = self.enterContext(Sim(1, "100:V423", port="unix", paced=True, interval=600))
        insmod, attach = self.boot(machine, kernel_dir,
                                   {"/lib/necmon.ko": module} if module else {})

        self.check_the_log_stays_off_the_console()
        if module:
            self.check_advice_without_the_module(machine.port)
            self.sh(insmod.split(":")[-1])
        self.check_attach_and_identity(machine.port)
        self.check_sysfs()
        self.check_netlink()
        self.check_classes(classes)
        self.check_raw_frame()
        self.assertEqual(self.sim.short_gaps(), [])
        self.check_detach()
        self.check_lan_by_name(machine.port)
        self.check_attach_from_inittab(attach.replace("ttyAMA0", machine.port))
        if module:
            self.sh("rmmod necmon && test ! -e /sys/class/necmon")
        self.check_the_log()

    def run_on_stock_kernel(self, machine, name):
        self.run_smoke_test(machine, builds.kernel(name), builds.build(name) / "driver/necmon.ko")

    def check_the_log_stays_off_the_console(self):
        self.sh("echo '<1>an alert' >/dev/kmsg")
        self.assertIn("an alert", self.sh("dmesg | tail"))
        self.assertNotIn(b"an alert", self.board.console)

    def check_advice_without_the_module(self, port):
        self.assertIn("no modprobe; run 'insmod'", self.sh(f"necctl attach /dev/{port}", 1))
        self.assertIn("no modprobe; run 'insmod'", self.sh("necctl doctor", 1))
        self.sh("umount /sys")
        self.assertIn("/sys is not mounted", self.sh(f"necctl attach /dev/{port}", 1))
        self.sh("mount -t sysfs sysfs /sys")

    def check_attach_and_identity(self, port):
        """ID 100 is the byte A4, and char is signed on x86 but not on ARM."""
        self.sim.set(100, "serial", b"A\xff\x80Z")
        self.sh("echo 1 >/sys/module/necmon/parameters/backlight")
        self.sh(f"necctl attach /dev/{port} --ids 1,100 --timeout-ms 30000 --poll-ms 0")
        self.assertEqual(self.sh(f"cat {BUS}/tty {BUS}-1/model {BUS}-1/serial {BUS}-100/model"),
                         f"{port}\nP402\n3Z00001NA\nV423\n")
        self.assertEqual(self.sh(f"cat {BUS}-100/serial"), "A??Z\n")

    def check_sysfs(self):
        self.sh(f"echo 80 >{BUS}-1/backlight")
        self.assertIn(wire.BACKLIGHT_80, self.sim.requests())
        self.sim.set(100, "volume", 72)
        self.assertEqual(self.sh(f"cat {BUS}-1/backlight {BUS}-100/volume"), "80\n72\n")
        # Truncated to a 32-bit long, this would be 80.
        self.assertIn("out of range", self.sh(f"echo {2**32 + 80} >{BUS}-1/backlight", 1))

    def check_netlink(self):
        self.sim.set(1, "temperature2", -12.5)
        self.sh("necctl -m 100 set contrast 33")
        self.assertEqual(self.sim.get(100, "contrast"), 33)
        self.assertEqual(json.loads(self.sh("necctl --json -m 1 get temperature.2")),
                         [{"bus": 0, "id": 1, "temperature.2": -12.5}])
        # Past the end of a 32-bit time_t.
        self.sh("necctl -m 1 clock set 2040-02-29 12:00")
        self.assertRegex(self.sim.get(1, "clock"), "^2040-02-29 12:")

    def check_classes(self, classes):
        files = dict(hwmon=(f"{BUS}-1/hwmon*/temp2_input", "-12500\n"),
                     backlight=("/sys/class/backlight/necmon0-1/actual_brightness", "80\n"))
        for name in classes:
            path, value = files[name]
            self.wait_for(path)
            self.assertEqual(self.sh(f"cat {path}"), value)
        for name in CLASSES - classes:
            self.sh(f"ls {files[name][0]}", 1)

    def check_raw_frame(self):
        request = "".join(f"\\{byte:03o}" for byte in wire.get(100, VOLUME))
        reply = self.sh(f"exec 3<>/dev/necmon0 && printf '{request}' >&3 && head -c 27 <&3")
        self.assertEqual(reply.encode("latin-1"), wire.get_reply(100, VOLUME, 100, 72))

    def check_detach(self):
        self.assertEqual(self.sh(f"cat {BUS}/statistics/rx_errors {BUS}/statistics/timeouts"),
                         "0\n0\n")
        self.sh("necctl detach")
        self.assertEqual(self.sh("ls /sys/class/necmon"), "")

    def check_lan_by_name(self, port):
        """nc stands in for a display's LAN port. A static necctl must resolve its name."""
        self.sh("mkdir /dev/pts && mount -t devpts devpts /dev/pts && ip link set lo up")
        self.sh(f"echo 127.0.0.1 lobby >/etc/hosts && stty -F /dev/{port} raw -echo")
        self.sh(f"nc -l -p 7142 <>/dev/{port} >&0 &")
        wait_until(lambda: ":7142 " in self.sh("netstat -ltn"), "nc to listen")
        self.assertIn("3Z00001NA", self.sh("necctl attach tcp://lobby --ids 1 --timeout-ms 30000"))
        self.sh("necctl detach")
        wait_until(lambda: self.board.run("pidof nc")[0], "nc to exit")

    def check_attach_from_inittab(self, line):
        self.sh(f"echo '{line}' >>/etc/inittab && kill -HUP 1")
        self.wait_for(f"{BUS}-1/model")
        # init kills a process whose line has left the inittab.
        self.sh("sed -i /necctl/d /etc/inittab && kill -HUP 1")
        wait_until(lambda: self.board.run("pidof necctl")[0], "the holder to exit")
