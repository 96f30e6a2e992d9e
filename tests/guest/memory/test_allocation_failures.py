# SPDX-License-Identifier: GPL-2.0
"""Each allocation of an operation fails in turn.

The runner looks for kernel warnings after each test, and for leaks after the last.
"""

import errno
import itertools
import os
import select
from collections import Counter

from harness import sysfs, wire
from harness.cases.guest import QUICK, GuestCase
from harness.codes import BACKLIGHT, VOLUME
from harness.ldisc import N_TTY, discipline, set_discipline
from harness.runner import time_limit
from harness.waiting import TIMEOUT, wait_until

FAILSLAB = sysfs.Directory("/sys/kernel/debug/failslab")
CLASS_DEVICE = sysfs.Directory("/sys/class/backlight/necmon0-1")


@time_limit(600)
class FailslabCase(GuestCase):
    parameters = QUICK | dict(scan="", backlight=1, timeout_ms=60000)

    def setUp(self):
        super().setUp()
        self.configure({"ignore-gfp-wait": "N", "verbose": 0})
        self.sim = self.simulate()
        self.sim.set(1, "volume", 17)

    def configure(self, settings):
        for name, value in settings.items():
            self.addCleanup(FAILSLAB.write, name, FAILSLAB.read(name))
            FAILSLAB.write(name, value)

    def assertWorks(self, bus):
        self.assertEqual(bus.monitor(1).number("volume"), 17)


class SystemCalls(FailslabCase):
    def each_failure(self, call):
        """Call repeatedly, failing the 1st allocation, the 2nd, and so on until none fails.

        Yields what each call returned or raised.
        """
        fail_nth = self.open("/proc/thread-self/fail-nth")
        for nth in itertools.count(1):
            os.write(fail_nth, b"%d" % nth)
            try:
                result = call()
            except OSError as error:
                result = error
            finally:
                left = int(os.pread(fail_nth, 16, 0))
                os.write(fail_nth, b"0")
            if left:
                self.assertNotIsInstance(result, OSError)
            yield result
            if left:
                return

    def outcomes(self, call, check, errors=(errno.ENOMEM,)):
        """Pass each successful result to check(). Returns the number of failures."""
        failures = 0
        for result in self.each_failure(call):
            if isinstance(result, OSError):
                self.assertIn(result.errno, errors, result)
                failures += 1
            else:
                check(result)
        return failures

    def bus(self):
        bus = self.attach(self.sim.path)
        bus.write("add", 1)
        CLASS_DEVICE.wait_until_ready()
        return bus

    def test_attach(self):
        fd, ours = self.open(self.sim.path), sysfs.PARAMETERS.number("ldisc")
        self.addCleanup(set_discipline, fd, N_TTY)
        bus, failures = sysfs.Bus(0), 0
        for result in self.each_failure(lambda: set_discipline(fd, ours)):
            if result:
                self.assertEqual(result.errno, errno.ENOMEM)
                self.assertEqual(discipline(fd), N_TTY)
                failures += 1
            else:
                # Success despite the failure: the driver core drops a uevent that it cannot
                # allocate.
                os.write(fd, wire.get(1, VOLUME))
                self.assertEqual(os.read(fd, 64), wire.get_reply(1, VOLUME, 100, 17))
                self.assertEqual(sysfs.devices(), [bus.name])
                set_discipline(fd, N_TTY)
            self.assertEqual(sysfs.devices(), [])
            self.assertFalse(os.path.exists(bus.device))
        # Each of the bus's files needs memory.
        self.assertGreater(failures, 50)
        self.assertWorks(self.bus())

    def test_detach(self):
        """It cannot fail halfway: the bus goes, or stays as it was."""
        fd, ours = self.open(self.sim.path), sysfs.PARAMETERS.number("ldisc")
        self.addCleanup(set_discipline, fd, N_TTY)
        set_discipline(fd, ours)
        for _ in self.each_failure(lambda: set_discipline(fd, N_TTY)):
            self.assertEqual(sysfs.devices(), ["necmon0"] if discipline(fd) == ours else [])
            set_discipline(fd, ours)
        sysfs.Bus(0).write("add", 1)
        self.assertWorks(sysfs.Bus(0))

    def test_sysfs(self):
        bus = self.bus()
        monitor = bus.monitor(1)
        self.sim.set(1, "temperature2", 40)
        self.sim.set(1, "backlight", 60)
        for directory, name, text in ((monitor, "volume", "17"), (monitor, "diagnosis", "ok"),
                                      (monitor.hwmon(), "temp2_input", "40000"),
                                      (CLASS_DEVICE, "actual_brightness", "60")):
            with self.subTest(name):
                self.assertTrue(self.outcomes(lambda: directory.read(name),
                                              lambda result: self.assertEqual(result, text)))

        for directory, name, field in ((monitor, "contrast", "contrast"),
                                       (CLASS_DEVICE, "brightness", "backlight")):
            def check(_):
                self.assertEqual(self.sim.get(1, field), 9)
                self.sim.set(1, field, 8)

            with self.subTest(name):
                self.assertTrue(self.outcomes(lambda: directory.write(name, 9), check))
        self.assertWorks(bus)

    def test_device(self):
        bus = self.bus()
        self.assertTrue(self.outcomes(lambda: os.open(bus.device, os.O_RDWR), os.close))

        for path in bus.device, bus.tty:
            fd = self.open(path)
            request = wire.get(1, VOLUME)

            def check(taken):
                os.write(fd, request[taken:])
                self.assertTrue(select.select([fd], [], [], TIMEOUT)[0])
                self.assertEqual(os.read(fd, 64), wire.get_reply(1, VOLUME, 100, 17))

            with self.subTest(path):
                self.assertTrue(self.outcomes(lambda: os.write(fd, request), check))
        self.assertWorks(bus)

    def test_netlink(self):
        bus = self.bus()
        bus.monitor(1).read("diagnosis")
        bus.set(cache_ms=600000)
        netlink, target = self.netlink(), dict(bus=0, id=1, opcode=VOLUME)
        device = self.open(bus.device)
        # Fill the cache: a cached reply is allocated in the caller, where fail-nth applies.
        self.assertWorks(bus)
        requests = [
            (lambda: netlink.do("param-get", **target), dict(value=17)),
            (lambda: netlink.do("param-get", flags=["fresh"], **target), dict(value=17)),
            (lambda: netlink.do("param-set", value=17, **target), dict(value=17)),
            (lambda: netlink.do("bus-watch", bus=0, fd=device) or {}, {}),
            (lambda: netlink.do("bus-get", bus=0), dict(cache_ms=600000)),
            (lambda: netlink.do("monitor-get", bus=0, id=1), dict(diagnosis="ok")),
        ]
        for request, expected in requests:
            def check(reply):
                self.assertLessEqual(expected.items(), reply.items())

            with self.subTest(expected):
                # A socket reports ENOBUFS when there was no memory for its ack.
                self.assertTrue(self.outcomes(request, check, (errno.ENOMEM, errno.ENOBUFS)))
        self.assertWorks(bus)


class Workers(FailslabCase):
    """Fail any allocation that has the module on its stack, whichever task makes it."""

    def setUp(self):
        super().setUp()
        module = sysfs.Directory("/sys/module/necmon")
        start = int(module.read("sections/.text"), 16)
        self.configure({"require-start": hex(start),
                        "require-end": hex(start + module.number("coresize")),
                        "stacktrace-depth": 32, "times": 0, "probability": 100})
        self.bus = self.attach(self.sim.path)
        self.addCleanup(self.use_up_failure)

    def arm(self, nth):
        # failslab fails when its count is a multiple of the interval. The count cannot be reset,
        # but after a failure it equals the interval, unless that was 1.
        count = FAILSLAB.number("interval")
        FAILSLAB.set(interval=nth + (count if count > 1 else 0), times=1)

    @staticmethod
    def has_failed():
        return not FAILSLAB.number("times")

    def use_up_failure(self):
        while not self.has_failed():
            try:
                os.close(os.open(self.bus.device, os.O_RDWR))
            except OSError as error:
                self.assertEqual(error.errno, errno.ENOMEM)

    def test_discovery(self):
        monitor, outcomes = self.bus.monitor(1), Counter()
        for nth in itertools.count(1):
            self.arm(nth)
            self.bus.write("scan", 1)
            wait_until(lambda: not self.bus.read("scan") and
                       (self.has_failed() or CLASS_DEVICE.ready()), "discovery")
            if self.has_failed() and monitor.exists():
                self.assertWorks(self.bus)
            outcomes[monitor.exists()] += 1
            self.bus.write("remove", 1)
            self.assertEqual(sysfs.devices(), [self.bus.name])
            self.assertFalse(CLASS_DEVICE.exists())
            if not self.has_failed():
                break
        # The monitor's own files need memory, and so do those of its class devices.
        self.assertGreater(min(outcomes[False], outcomes[True]), 30, outcomes)

    def test_polling_retries_a_monitor_that_failed_to_register(self):
        lost = 0
        # The first allocations include the monitor, its device, and perhaps a tty buffer.
        for nth in range(1, 6):
            self.bus.set(poll_ms=0, remove=1)
            self.arm(nth)
            self.bus.write("scan", 1)
            wait_until(lambda: self.has_failed() and not self.bus.read("scan"), "the failure")
            lost += not self.bus.ids()
            self.bus.set(poll_ms=10)
            self.bus.monitor(1).hwmon()
            self.assertWorks(self.bus)
        self.assertGreaterEqual(lost, 2)

    def test_no_memory_for_a_reply(self):
        self.bus.write("add", 1)
        CLASS_DEVICE.wait_until_ready()
        netlink, device = self.netlink(), self.open(self.bus.device)

        with self.sim.paused():
            request = netlink.send("param-get", bus=0, id=1, opcode=VOLUME)
            self.arm(1)
        with self.assertErrno(errno.ENOMEM):
            netlink.replies(request)

        with self.sim.paused():
            os.write(device, wire.get(1, BACKLIGHT) + wire.get(1, VOLUME))
            self.arm(1)
        self.assertEqual(os.read(device, 64), wire.get_reply(1, VOLUME, 100, 17))
        self.assertEqual(self.bus.number("statistics/raw_unread_replies"), 1)

    def test_a_watcher_gets_an_event_or_is_told_of_its_loss(self):
        port, told = self.simulate().path, set()
        for nth in itertools.count(1):
            bus, netlink = self.attach(port), self.netlink()
            netlink.do("bus-watch", bus=1, fd=self.open(bus.device))
            self.arm(nth)
            bus.detach()
            try:
                told.add(netlink.event()[0])
            except OSError as error:
                told.add(errno.errorcode[error.errno])
            if not self.has_failed():
                break
        self.assertEqual(told, {"bus-del-ntf", "ENOBUFS"})
