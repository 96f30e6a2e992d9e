# SPDX-License-Identifier: GPL-2.0
"""The base class of the tests that run in a guest."""

import contextlib
import errno
import glob
import grp
import os
import subprocess
import time
import unittest
from pathlib import Path

from harness import kernel, machine, sysfs
from harness.ldisc import AttachedBus
from harness.netlink import Netlink
from harness.sim import Sim
from harness.uevents import Uevents
from harness.waiting import FOREVER_MS, wait_until

NOBODY = 65534
# Module parameters: no pacing, cache or polling, and a timeout so long that a test can hold a reply
# back. A test shortens it only for the steps that need it to expire.
QUICK = dict(interval_ms=0, settle_ms=50, cache_ms=0, poll_ms=0, timeout_ms=20000)


def _gids(groups):
    return [grp.getgrnam(name).gr_gid for name in groups]


@contextlib.contextmanager
def unprivileged(*groups):
    """Run the block as "nobody", in these groups and with no capability. Affects all threads."""
    before = os.getgroups()
    os.setgroups(_gids(groups))
    os.setresgid(NOBODY, NOBODY, 0)
    os.setresuid(NOBODY, NOBODY, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)
        os.setresgid(0, 0, 0)
        os.setgroups(before)


class GuestCase(unittest.TestCase):
    """Each test gets a freshly loaded module, which must unload afterwards and leave nothing.

    Whatever these methods start or open is cleaned up after the test, in reverse order.
    """

    # The module's parameters; None leaves it unloaded.
    parameters = QUICK
    maxDiff = None

    def setUp(self):
        self.addCleanup(self.unload)
        if self.parameters is not None:
            self.load(**self.parameters)

    def load(self, **parameters):
        """Reload the module with these parameters."""
        self.unload()
        kernel.load("necmon", **parameters)

    def unload(self):
        if not kernel.loaded("necmon"):
            return
        module = sysfs.Directory("/sys/module/necmon")
        wait_until(lambda: not sysfs.devices(), "every bus to go")
        wait_until(lambda: not module.number("refcnt"), "the module to be unused")
        kernel.unload("necmon")
        patterns = ["/dev/necmon[0-9]*", "/sys/class/necmon", "/sys/class/backlight/necmon*"]
        self.assertEqual([path for pattern in patterns for path in glob.glob(pattern)], [])

    def simulate(self, *displays, **options):
        return self.enterContext(Sim(*displays, **options))

    def attach(self, tty, **tunables):
        """Make an AttachedBus that has these tunables, "scan" included, from the start."""
        with sysfs.PARAMETERS.tuned(**tunables):
            bus = AttachedBus(tty)
        self.addCleanup(bus.detach)
        return bus

    def make_bus(self, *displays, uart=None, paced=False, **tunables):
        """Simulate displays and attach them, on a pty or on the UART pair of that number.

        Returns (sim, bus) once each monitor has its hwmon device, with the Sim's log cleared.
        """
        pair = None if uart is None else machine.uart_pair(uart)
        sim = self.simulate(*displays, port=pair.far if pair else "pty", paced=paced)
        ids = list(sim.displays())
        bus = self.attach(pair.near if pair else sim.path,
                          **{"scan": ",".join(map(str, ids))} | tunables)
        bus.wait_for(*ids)
        for monitor_id in ids:
            bus.monitor(monitor_id).hwmon()
        sim.clear_log()
        return sim, bus

    def make_busy(self, sim, bus, monitor_id):
        """Change its input, after which it answers NULL until sim.busy(monitor_id, 0, 0)."""
        sim.config(busy_null=FOREVER_MS)
        with bus.tuned(verify=0):
            bus.monitor(monitor_id).write("input", "vga")

    def adapter(self, number=0):
        adapter = machine.Adapter(number)
        self.addCleanup(adapter.unplug)
        return adapter

    def netlink(self, events=False):
        return self.enterContext(contextlib.closing(Netlink(events)))

    def uevents(self, subsystem="necmon"):
        return self.enterContext(contextlib.closing(Uevents(subsystem)))

    def open(self, path, flags=os.O_RDWR):
        """A descriptor that is closed after the test."""
        fd = os.open(path, flags | os.O_NOCTTY)
        self.addCleanup(os.close, fd)
        return fd

    def write_file(self, path, text):
        """Make or replace a file until the test ends."""
        path = Path(path)
        if path.exists():
            self.addCleanup(path.write_bytes, path.read_bytes())
        else:
            self.addCleanup(path.unlink)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def restore_clock_afterwards(self):
        offset = time.time() - time.monotonic()
        self.addCleanup(lambda: time.clock_settime(time.CLOCK_REALTIME, offset + time.monotonic()))

    def start(self, *argv, groups=None, **options):
        """Start a program with text pipes; as "nobody" if groups is a list, even an empty one."""
        if groups is not None:
            options |= dict(user=NOBODY, group=NOBODY, extra_groups=_gids(groups), cwd="/")
        pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                     errors="backslashreplace")
        process = self.enterContext(subprocess.Popen(list(map(str, argv)), **pipes | options))
        self.addCleanup(process.kill)
        return process

    def execute(self, *argv, status=0, input=None, **options):
        """Run a program as start() would and check its exit status, unless that is None."""
        process = self.start(*argv, **options)
        done = subprocess.CompletedProcess(argv, None, *process.communicate(input))
        done.returncode = process.returncode
        if status is not None:
            self.assertEqual(done.returncode, status, f"{argv}\n{done.stdout}{done.stderr}")
        return done

    def necctl(self, *argv, **options):
        return self.execute("necctl", *argv, **options)

    def start_holder(self, tty):
        """Have necctl attach monitor ID 1 as necmon0, and return the process that holds the tty."""
        holder = self.start("necctl", "attach", "--foreground", "--ids", 1, tty)
        self.assertIn("is attached as necmon0", holder.stdout.readline())
        return holder

    @contextlib.contextmanager
    def assertErrno(self, *numbers):
        """The block raises an OSError with one of these numbers."""
        with self.assertRaises(OSError) as caught:
            yield caught
        self.assertIn(errno.errorcode.get(caught.exception.errno),
                      [errno.errorcode[number] for number in numbers], caught.exception)
