# SPDX-License-Identifier: GPL-2.0
"""A port, a display or the module goes away in the middle of everybody's requests."""

import errno
import fcntl
import glob
import os
import select
import termios
from pathlib import Path

from harness import kernel, machine, sleepers, sysfs
from harness.cases.guest import N_TTY, QUICK, GuestCase, discipline, set_discipline
from harness.sleepers import Users, frozen
from harness.stress import TIOCVHANGUP
from harness.waiting import PATIENCE, background, wait_until

DISPLAY_USERS = ["sysfs read", "sysfs write", "hwmon read", "backlight write", "netlink read",
                 "netlink write"]
GONE = dict.fromkeys([*DISPLAY_USERS, "device read", "broadcast", "add"], "ENODEV") | {
    "device poll": select.POLLHUP | select.POLLERR}
HUNG_UP = {"tty read": b""}
# As from any other discipline that is replaced.
DETACHED = {"tty read": "EAGAIN"}


class Lifetime(GuestCase):
    parameters = QUICK | dict(backlight=1, scan="")

    def bus_on(self, sim, tty):
        bus = self.attach(tty)
        bus.write("add", 1)
        Users.prepare(sim, bus)
        return bus

    def silent_bus(self):
        sim = self.simulate()
        bus = self.bus_on(sim, sim.path)
        sim.set(1, "mode", "silent")
        return sim, bus

    def occupy(self, bus, tty):
        users = Users(self, bus, tty)
        users.add_writer("broadcast", bus.path / "all/volume", b"7")
        users.add_writer("add", bus.path / "add", b"9")
        return users

    def assertFilesAreDead(self, users, names):
        for name in names:
            fd = users.files[name]
            result = sleepers.read(fd) if "read" in name else sleepers.write(fd, b"1")
            self.assertEqual(result, "ENODEV", name)

    def assertGone(self, users, tty_result):
        self.assertEqual(users.results(), GONE | tty_result)
        wait_until(lambda: not sysfs.devices(), "the devices to go")
        self.assertEqual(glob.glob("/dev/necmon*") + glob.glob("/sys/class/backlight/necmon*"), [])

    def assertReplaced(self, users, sim, tty):
        """A new bus gets the old one's number, but none of its files."""
        sim.set(1, "mode", "normal")
        bus = self.bus_on(sim, tty)
        self.assertEqual(bus.index, 0)
        self.assertFilesAreDead(users, users.files.keys() - {"tty read"})
        self.assertEqual(bus.display(1).number("contrast"), Users.BEFORE["contrast"])
        self.assertEqual(users.netlink.do("param-get", bus=0, id=1, opcode=0x62)["value"],
                         Users.BEFORE["volume"])


class PortGoes(Lifetime):
    def test_detach(self):
        sim, bus = self.silent_bus()
        users = self.occupy(bus, bus.tty)
        bus.detach()
        self.assertGone(users, DETACHED)
        self.assertReplaced(users, sim, sim.path)

    def test_last_close(self):
        pair = machine.uart_pair()
        sim = self.simulate(port=pair.far)
        bus = self.bus_on(sim, pair.near)
        sim.set(1, "mode", "silent")
        users = self.occupy(bus, None)
        fd, bus.fd = bus.fd, None
        os.close(fd)
        self.assertGone(users, {})
        self.assertReplaced(users, sim, pair.near)

    def test_hangup(self):
        sim, bus = self.silent_bus()
        users = self.occupy(bus, bus.tty)
        fcntl.ioctl(bus.fd, TIOCVHANGUP)
        self.assertGone(users, HUNG_UP)
        self.assertEqual(discipline(self.open(bus.tty)), N_TTY)
        self.assertReplaced(users, sim, sim.path)

    def test_master_of_a_pty_closes(self):
        sim, bus = self.silent_bus()
        users = self.occupy(bus, bus.tty)
        sim.drop()
        self.assertGone(users, HUNG_UP)
        self.assertReplaced(users, sim, sim.path)

    def test_usb_adapter_is_pulled(self):
        adapter = self.adapter()
        sim = self.simulate(port=adapter.far)
        holder = self.start("necctl", "attach", "--foreground", "--ids", 1, adapter.plug())
        self.assertIn("is attached as necmon0", holder.stdout.readline())
        bus = sysfs.Bus(0)
        Users.prepare(sim, bus)
        sim.set(1, "mode", "silent")
        users = self.occupy(bus, adapter.path)
        adapter.pull()
        self.assertGone(users, HUNG_UP)
        holder.wait(PATIENCE)
        self.assertReplaced(users, sim, adapter.plug())

    def test_uart_is_unbound(self):
        """Unlike USB, the serial core deletes the tty's device before it hangs up."""
        pair = machine.uart_pair(1)
        card = f"0000:00:{machine.FIRST_PAIR_SLOT + 1:02x}.0"
        driver = sysfs.Directory(Path("/sys/bus/pci/devices", card, "driver").resolve())
        with self.simulate(port=pair.far) as sim:
            bus = self.bus_on(sim, pair.near)
        users = self.occupy(bus, pair.near)
        try:
            driver.write("unbind", card)
            self.assertGone(users, HUNG_UP)
        finally:
            driver.write("bind", card)
            machine.uart_pair.cache_clear()
        pair = machine.uart_pair(1)
        self.assertReplaced(users, self.simulate(port=pair.far), pair.near)
        self.assertIn(card, bus.path.resolve().parts)


class DisplayGoes(Lifetime):
    def test_remove_ends_all_but_raw_requests(self):
        sim = self.simulate()
        bus = self.bus_on(sim, sim.path)
        with frozen(sim):
            users = Users(self, bus, bus.tty)
            bus.write("remove", 1)
            self.assertEqual(sysfs.devices(), [bus.name])
            self.assertEqual(users.results(DISPLAY_USERS), dict.fromkeys(DISPLAY_USERS, "ENODEV"))
        raw = Users.ANSWERS.keys() - DISPLAY_USERS
        self.assertEqual(users.results(raw), {name: Users.ANSWERS[name] for name in raw})

        bus.write("add", 1)
        self.assertFilesAreDead(users, users.files.keys() - raw)
        for name in Users.WRITTEN:
            self.assertEqual(bus.display(1).number(name), Users.BEFORE[name])


class ModuleGoes(Lifetime):
    def assertInUse(self):
        with self.assertErrno(errno.EWOULDBLOCK):
            kernel.unload("necmon")

    def test_rmmod_is_refused_while_a_tty_or_a_device_file_needs_it(self):
        _, bus = self.silent_bus()
        self.assertInUse()
        users = self.occupy(bus, bus.tty)
        self.assertInUse()
        bus.detach()
        self.assertGone(users, DETACHED)
        self.assertInUse()

        for name in "device read", "device poll":
            os.dup2(users.files["tty read"], users.files.pop(name))
        kernel.unload("necmon")
        self.assertFilesAreDead(users, users.files.keys() - {"tty read"})
        with self.assertErrno(errno.ENOENT):
            users.netlink.do("bus-get", bus=0)

    def test_rmmod_at_the_first_moment(self):
        """Those whom the detach has woken may still be on their way out of the module."""
        def unload():
            while kernel.loaded("necmon"):
                try:
                    kernel.unload("necmon")
                except BlockingIOError:
                    os.sched_yield()

        _, bus = self.silent_bus()
        display, netlink = bus.display(1), self.netlink()
        paths = [display.path / "contrast", display.hwmon().path / "temp1_input",
                 Users.backlight(bus).path / "actual_brightness"]
        readers = [sleepers.Sleeper(path.name, sleepers.read, self.open(path, os.O_RDONLY))
                   for path in paths]
        request = netlink.send("param-get", bus=0, id=1, opcode=0x62)
        unloading = background(unload)
        bus.detach()
        unloading.result(PATIENCE)
        self.assertEqual([reader.result() for reader in readers], ["ENODEV"] * len(paths))
        with self.assertErrno(errno.ENODEV):
            netlink.replies(request)

    @staticmethod
    def traces():
        tables = ["/proc/devices", "/proc/tty/ldiscs"]
        directories = ["/dev", "/sys/class", "/sys/class/hwmon", "/sys/class/backlight",
                       "/sys/dev/char", "/sys/devices/virtual", "/sys/kernel/tracing/events"]
        return {*(line for table in tables for line in Path(table).read_text().splitlines()),
                *(path for directory in directories for path in glob.glob(f"{directory}/*"))}

    def test_detach_and_rmmod_leave_nothing_behind(self):
        sim, netlink = self.simulate("1-3"), self.netlink()
        fd = self.open(sim.path)
        self.unload()
        before = self.traces()
        self.load(**self.parameters | dict(scan="1-100", poll_ms=10))
        loaded = self.traces()

        bus = self.attach(sim.path)
        Users.prepare(sim, bus)
        os.write(fd, Users.FRAME)
        self.assertTrue(select.select([fd], [], [], PATIENCE)[0])
        # A scan, polling and a reply that nobody has read are all pending.
        set_discipline(fd, N_TTY)
        self.assertEqual(self.traces(), loaded)
        self.assertNotIn("necmon", Path("/proc/timer_list").read_text())
        settings = termios.tcgetattr(fd)
        settings[4:6] = termios.B19200, termios.B19200
        termios.tcsetattr(fd, termios.TCSANOW, settings)
        self.assertEqual(termios.tcgetattr(fd)[4:6], settings[4:6])

        kernel.unload("necmon")
        self.assertEqual(self.traces(), before)
        with self.assertErrno(errno.ENOENT):
            netlink.resolve("necmon")
