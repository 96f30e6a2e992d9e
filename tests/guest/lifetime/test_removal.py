# SPDX-License-Identifier: GPL-2.0
"""A port, a monitor or the module is removed while clients of every interface wait."""

import errno
import fcntl
import glob
import os
import select
import termios
from pathlib import Path

from harness import kernel, machine, sysfs
from harness.blocked_clients import BlockedClients
from harness.cases.lifetime import DETACHED, HUNG_UP, MONITOR_CLIENTS, LifetimeCase
from harness.codes import VOLUME
from harness.ldisc import N_TTY, TIOCVHANGUP, discipline, set_discipline
from harness.waiting import TIMEOUT, background


class PortRemoval(LifetimeCase):
    def test_detach(self):
        sim, bus = self.silent_bus()
        clients = self.block_clients(bus, bus.tty)
        bus.detach()
        self.assertGone(clients, DETACHED)
        self.assertNewBusWorks(clients, sim, sim.path)

    def test_last_close(self):
        pair = machine.uart_pair()
        sim = self.simulate(port=pair.far)
        bus = self.attach_with_monitor(sim, pair.near)
        sim.set(1, "mode", "silent")
        clients = self.block_clients(bus, None)
        fd, bus.fd = bus.fd, None
        os.close(fd)
        self.assertGone(clients, {})
        self.assertNewBusWorks(clients, sim, pair.near)

    def test_hangup(self):
        sim, bus = self.silent_bus()
        clients = self.block_clients(bus, bus.tty)
        fcntl.ioctl(bus.fd, TIOCVHANGUP)
        self.assertGone(clients, HUNG_UP)
        self.assertEqual(discipline(self.open(bus.tty)), N_TTY)
        self.assertNewBusWorks(clients, sim, sim.path)

    def test_master_of_a_pty_closes(self):
        sim, bus = self.silent_bus()
        clients = self.block_clients(bus, bus.tty)
        sim.drop()
        self.assertGone(clients, HUNG_UP)
        self.assertNewBusWorks(clients, sim, sim.path)

    def test_usb_adapter_is_pulled(self):
        adapter = self.adapter()
        sim = self.simulate(port=adapter.far)
        holder = self.start_holder(adapter.plug())
        bus = sysfs.Bus(0)
        BlockedClients.prepare(sim, bus)
        sim.set(1, "mode", "silent")
        clients = self.block_clients(bus, adapter.path)
        adapter.unplug()
        self.assertGone(clients, HUNG_UP)
        holder.wait(TIMEOUT)
        self.assertNewBusWorks(clients, sim, adapter.plug())

    def test_uart_is_unbound(self):
        """Unlike USB, the serial core deletes the tty's device before it hangs up."""
        pair = machine.uart_pair(1)
        card = f"0000:00:{machine.FIRST_PAIR_SLOT + 1:02x}.0"
        driver = sysfs.Directory(Path("/sys/bus/pci/devices", card, "driver").resolve())
        with self.simulate(port=pair.far) as sim:
            bus = self.attach_with_monitor(sim, pair.near)
        clients = self.block_clients(bus, pair.near)
        try:
            driver.write("unbind", card)
            self.assertGone(clients, HUNG_UP)
        finally:
            driver.write("bind", card)
            machine.uart_pair.cache_clear()
        pair = machine.uart_pair(1)
        self.assertNewBusWorks(clients, self.simulate(port=pair.far), pair.near)
        self.assertIn(card, bus.path.resolve().parts)


class MonitorRemoval(LifetimeCase):
    def test_remove_cancels_all_but_raw_requests(self):
        sim = self.simulate()
        bus = self.attach_with_monitor(sim, sim.path)
        with sim.paused():
            clients = BlockedClients(self, bus, bus.tty)
            bus.write("remove", 1)
            self.assertEqual(sysfs.devices(), [bus.name])
            self.assertEqual(clients.results(MONITOR_CLIENTS),
                             dict.fromkeys(MONITOR_CLIENTS, "ENODEV"))
        raw = BlockedClients.ANSWERS.keys() - MONITOR_CLIENTS
        self.assertEqual(clients.results(raw), {name: BlockedClients.ANSWERS[name] for name in raw})

        bus.write("add", 1)
        self.assertFilesAreStale(clients, clients.files.keys() - raw)
        for name in BlockedClients.WRITTEN:
            self.assertEqual(bus.monitor(1).number(name), BlockedClients.BEFORE[name])


class ModuleUnload(LifetimeCase):
    def assertInUse(self):
        with self.assertErrno(errno.EWOULDBLOCK):
            kernel.unload("necmon")

    def test_rmmod_is_refused_while_a_tty_or_a_device_file_needs_it(self):
        _, bus = self.silent_bus()
        self.assertInUse()
        clients = self.block_clients(bus, bus.tty)
        self.assertInUse()
        bus.detach()
        self.assertGone(clients, DETACHED)
        self.assertInUse()

        for name in "device read", "device poll":
            os.dup2(clients.files["tty read"], clients.files.pop(name))
        kernel.unload("necmon")
        self.assertFilesAreStale(clients, clients.files.keys() - {"tty read"})
        with self.assertErrno(errno.ENOENT):
            clients.netlink.do("bus-get", bus=0)

    def test_rmmod_races_with_detach(self):
        """Clients that the detach has woken may still be running the module's code."""
        def unload():
            while kernel.loaded("necmon"):
                try:
                    kernel.unload("necmon")
                except BlockingIOError:
                    os.sched_yield()

        _, bus = self.silent_bus()
        monitor, netlink = bus.monitor(1), self.netlink()
        paths = [monitor.path / "contrast", monitor.hwmon().path / "temp1_input",
                 monitor.backlight().path / "actual_brightness"]
        readers = [self.blocked_reader(path) for path in paths]
        request = netlink.send("param-get", bus=0, id=1, opcode=VOLUME)
        unloading = background(unload)
        bus.detach()
        unloading.result()
        self.assertEqual([reader.result() for reader in readers], ["ENODEV"] * len(paths))
        with self.assertErrno(errno.ENODEV):
            netlink.replies(request)

    @staticmethod
    def registrations():
        tables = ["/proc/devices", "/proc/tty/ldiscs"]
        directories = ["/dev", "/sys/class", "/sys/class/hwmon", "/sys/class/backlight",
                       "/sys/dev/char", "/sys/devices/virtual", "/sys/kernel/tracing/events"]
        return {*(line for table in tables for line in Path(table).read_text().splitlines()),
                *(path for directory in directories for path in glob.glob(f"{directory}/*"))}

    def test_detach_and_rmmod_leave_nothing_behind(self):
        sim, netlink = self.simulate("1-3"), self.netlink()
        fd = self.open(sim.path)
        self.unload()
        before = self.registrations()
        self.load(**self.parameters | dict(scan="1-100", poll_ms=10))
        loaded = self.registrations()

        bus = self.attach(sim.path)
        BlockedClients.prepare(sim, bus)
        os.write(fd, BlockedClients.FRAME)
        self.assertTrue(select.select([fd], [], [], TIMEOUT)[0])
        # A scan, polling and a reply that nobody has read are all pending.
        set_discipline(fd, N_TTY)
        self.assertEqual(self.registrations(), loaded)
        self.assertNotIn("necmon", Path("/proc/timer_list").read_text())
        settings = termios.tcgetattr(fd)
        settings[4:6] = termios.B19200, termios.B19200
        termios.tcsetattr(fd, termios.TCSANOW, settings)
        self.assertEqual(termios.tcgetattr(fd)[4:6], settings[4:6])

        kernel.unload("necmon")
        self.assertEqual(self.registrations(), before)
        with self.assertErrno(errno.ENOENT):
            netlink.resolve("necmon")
