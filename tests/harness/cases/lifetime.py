# SPDX-License-Identifier: GPL-2.0
"""The base class of tests in which something is removed while clients wait for it."""

import glob
import os
import select

from harness import sysfs
from harness.blocked_clients import BlockedClients
from harness.cases.guest import QUICK, GuestCase
from harness.codes import VOLUME
from harness.fdio import try_read, try_write
from harness.waiting import blocked, wait_until

MONITOR_CLIENTS = ["sysfs read", "sysfs write", "hwmon read", "backlight write", "netlink read",
                   "netlink write"]
GONE = dict.fromkeys([*MONITOR_CLIENTS, "device read", "broadcast", "add"], "ENODEV") | {
    "device poll": select.POLLHUP | select.POLLERR}
HUNG_UP = {"tty read": b""}
# A blocked tty read ends with EAGAIN whenever a line discipline is replaced.
DETACHED = {"tty read": "EAGAIN"}


class LifetimeCase(GuestCase):
    parameters = QUICK | dict(backlight=1, scan="")

    def attach_with_monitor(self, sim, tty):
        bus = self.attach(tty)
        bus.write("add", 1)
        BlockedClients.prepare(sim, bus)
        return bus

    def silent_bus(self):
        sim = self.simulate()
        bus = self.attach_with_monitor(sim, sim.path)
        sim.set(1, "mode", "silent")
        return sim, bus

    def blocked_reader(self, path):
        return blocked(try_read, self.open(path, os.O_RDONLY))

    def block_clients(self, bus, tty):
        clients = BlockedClients(self, bus, tty)
        clients.add_writer("broadcast", bus.path / "all/volume", b"7")
        clients.add_writer("add", bus.path / "add", b"9")
        return clients

    def assertFilesAreStale(self, clients, names):
        for name in names:
            fd = clients.files[name]
            result = try_read(fd) if "read" in name else try_write(fd, b"1")
            self.assertEqual(result, "ENODEV", name)

    def assertGone(self, clients, tty_result):
        self.assertEqual(clients.results(), GONE | tty_result)
        wait_until(lambda: not sysfs.devices(), "the devices to go")
        self.assertEqual(glob.glob("/dev/necmon*") + glob.glob("/sys/class/backlight/necmon*"), [])

    def assertNewBusWorks(self, clients, sim, tty):
        """A new bus gets the old one's number, but the old one's open files stay stale."""
        sim.set(1, "mode", "normal")
        bus = self.attach_with_monitor(sim, tty)
        self.assertEqual(bus.index, 0)
        self.assertFilesAreStale(clients, clients.files.keys() - {"tty read"})
        self.assertEqual(bus.monitor(1).number("contrast"), BlockedClients.BEFORE["contrast"])
        self.assertEqual(clients.netlink.do("param-get", bus=0, id=1, opcode=VOLUME)["value"],
                         BlockedClients.BEFORE["volume"])
