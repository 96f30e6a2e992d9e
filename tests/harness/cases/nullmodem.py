# SPDX-License-Identifier: GPL-2.0
"""The base class of tests on the two ports of modules/nullmodem.c."""

import contextlib
import os

from harness import kernel, sysfs, wire
from harness.cases.lifetime import LifetimeCase
from harness.codes import VOLUME
from harness.ldisc import set_discipline
from harness.waiting import wait_until

NEAR, FAR = "/dev/ttyNM0", "/dev/ttyNM1"
CABLE = sysfs.Directory("/sys/module/nullmodem/parameters")


class NullModemCase(LifetimeCase):
    def setUp(self):
        kernel.load("nullmodem")
        self.addCleanup(wait_until, self.unload_cable, "the cable to be unused")
        super().setUp()
        self.sim = self.simulate(port=FAR)

    @staticmethod
    def unload_cable():
        # The module stays in use until a work item has freed the closed tty.
        with contextlib.suppress(BlockingIOError):
            kernel.unload("nullmodem")
        return not kernel.loaded("nullmodem")

    def hold_with_necctl(self):
        holder = self.start_holder(NEAR)
        self.assertEqual(sysfs.Bus(0).monitor(1).read("model"), "P402")
        return holder

    def hold_with_sleep(self):
        """To the kernel this is the same as hold_with_necctl(), and it is much faster."""
        with open(os.open(NEAR, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK), "rb", 0) as port:
            set_discipline(port, sysfs.PARAMETERS.number("ldisc"))
            return self.start("/bin/busybox", "sleep", 600, stdin=port, stdout=None, stderr=None)

    def attach_and_kill(self, hold, times):
        for turn in range(times):
            self.sim.set(1, "volume", turn % 100)
            holder = hold()
            with open("/dev/necmon0", "r+b", 0) as device:
                device.write(wire.get(1, VOLUME))
                self.assertEqual(device.read(64), wire.get_reply(1, VOLUME, 100, turn % 100))
            holder.kill()
            holder.communicate()
            self.assertEqual(sysfs.devices(), [])
