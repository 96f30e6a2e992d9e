# SPDX-License-Identifier: GPL-2.0
"""Opting in to the watchdog, and what a feeder's calls do to the display."""

import errno
import os
import signal
import time

from harness import kernel, sysfs, wire
from harness.cases.watchdog import TIMEOUT_MS, WatchdogCase
from harness.codes import VOLUME
from harness.runner import time_limit
from harness.waiting import FOREVER_MS, MEDIUM_MS, SHORT_MS, background, blocked, wait_until
from harness.watchdog import ARMED, KEEP_ALIVE, OFF, ON, PERIOD, Watchdog, is_armed, keep_alive


class OptIn(WatchdogCase):
    def test_registering_reads_one_parameter_and_arms_nothing(self):
        self.start_bus()
        self.assertEqual((self.bus.read("watchdog_id"), self.has_device()), ("0", False))
        self.bus.write("watchdog_id", 1)
        self.assertTrue(self.has_device())
        dog = Watchdog(self.bus.monitor(1))
        self.assertEqual([dog.read(name) for name in ("identity", "state", "timeout", "nowayout")],
                         ["necmon", "inactive", "60", "0"])
        self.assertEqual(self.sim.requests(), [wire.get(1, ARMED)])
        self.bus.write("watchdog_id", 0)
        self.assertFalse(self.has_device())

    def test_bad_ids_change_nothing(self):
        self.start_bus()
        self.opt_in()
        for text, number in ("101", errno.ERANGE), ("1,2", errno.EINVAL), ("", errno.EINVAL):
            with self.subTest(text), self.assertErrno(number):
                self.bus.write("watchdog_id", text)
        with self.assertErrno(errno.ERANGE):
            self.netlink().do("bus-set", bus=0, watchdog_id=101)
        self.assertEqual((self.bus.read("watchdog_id"), self.has_device()), ("1", True))

    def test_a_model_that_lacks_it_is_refused_and_the_old_choice_stays(self):
        self.start_bus()
        self.opt_in()
        with kernel.Log() as log, self.assertErrno(errno.EOPNOTSUPP):
            try:
                self.bus.write("watchdog_id", 2)
            finally:
                self.assertIn("necmon necmon0: display 2 has no watchdog", log.read())
        self.assertEqual((self.bus.read("watchdog_id"), self.has_device()), ("1", True))
        self.assertEqual(wire.of_type("E", self.sim.requests()), [])

    def test_each_bus_can_have_one(self):
        for number in range(2):
            self.start_bus()
            self.opt_in()
            self.assertEqual(self.dog.name, f"watchdog{number}")
        self.bus.write("watchdog_id", 0)
        self.assertFalse(self.has_device())

    def test_netlink_adds_the_monitor_too(self):
        sim = self.simulate("7:V554")
        bus, netlink = self.attach(sim.path, scan=""), self.netlink()
        netlink.do("bus-set", bus=0, watchdog_id=7)
        Watchdog(bus.monitor(7))
        self.assertEqual(netlink.do("bus-get", bus=0)["watchdog_id"], 7)

    def test_a_display_that_refuses_while_it_is_off_is_asked_again_when_it_comes_on(self):
        self.start_bus()
        self.sim.set(1, "cm_watchdog.supported", 0)
        self.sim.set(1, "power", "off")
        self.assertEqual(self.bus.monitor(1).read("power_mode"), "off")
        self.bus.write("watchdog_id", 1)
        self.assertFalse(self.has_device())
        self.sim.set(1, "cm_watchdog.supported", 1)
        self.bus.monitor(1).write("power_mode", "on")
        Watchdog(self.bus.monitor(1))

    def test_a_display_that_is_silent_at_first_gets_its_device_later(self):
        self.start_bus()
        self.sim.set(1, "mode", "silent")
        with self.bus.tuned(timeout_ms=SHORT_MS):
            self.bus.write("watchdog_id", 1)
        self.assertFalse(self.has_device())
        self.sim.set(1, "mode", "normal")
        Watchdog(self.bus.monitor(1))


class Feeding(WatchdogCase):
    def test_open_ping_and_magic_close(self):
        self.start_bus()
        self.opt_in()
        self.sim.clear_log()
        self.dog.open()
        self.assertTrue(is_armed(self.sim, 1))
        self.sim.wait_for_request(keep_alive(1))
        self.dog.ping()
        self.sim.wait_for_request(keep_alive(1), 2)
        self.assertEqual(self.sim.take_requests(), [wire.set(1, PERIOD, 6), wire.set(1, ARMED, ON),
                                                    keep_alive(1), keep_alive(1)])
        self.dog.close(magic=True)
        self.assertEqual(self.sim.requests()[-1], wire.set(1, ARMED, OFF))
        self.assertEqual(self.dog.read("state"), "inactive")

    def test_a_close_without_magic_leaves_it_to_expire(self):
        self.arm()
        self.dog.close()
        with self.assertErrno(errno.EBUSY):
            self.bus.write("watchdog_id", 0)
        self.sim.set(1, "watchdog_step", 10)
        wait_until(lambda: self.sim.get(1, "watchdog_expiries"), "the expiry")
        self.dog.open()
        self.dog.close(magic=True)
        self.assertFalse(is_armed(self.sim, 1))

    def test_busybox_feeds_it_and_disarms_it(self):
        self.start_bus()
        self.opt_in()
        feeder = self.start("busybox", "watchdog", "-F", "-T", 120, "-t", "100ms", self.dog.device)
        self.sim.wait_for_request(keep_alive(1), 5)
        self.assertEqual((self.sim.get(1, ARMED), self.sim.get(1, PERIOD)), (ON, 12))
        feeder.terminate()
        self.assertEqual(feeder.communicate(), ("", ""))
        self.assertFalse(is_armed(self.sim, 1))

    def test_a_ping_returns_at_once_and_goes_ahead_of_all_that_waits(self):
        self.arm()
        with self.line_held(self.sim, self.bus):
            self.bus.write("scan", 1)
            writes = [blocked(self.bus.monitor(n).write, "mute", 1) for n in (1, 2)]
            self.dog.ping()
        for write in writes:
            write.result()
        self.assertEqual(self.sim.requests()[0], keep_alive(1))

    def test_a_keep_alive_drops_no_cached_value_but_arming_does(self):
        self.arm(cache_ms=FOREVER_MS)
        netlink, monitor = self.netlink(), self.bus.monitor(1)
        self.assertEqual(netlink.do("param-get", bus=0, id=1, opcode=ARMED)["value"], ON)
        monitor.read("contrast")
        self.dog.ping()
        self.sim.wait_for_request(keep_alive(1))
        with self.assertCounts(self.bus, cache_hits=1, tx_frames=0):
            monitor.read("contrast")
        self.dog.close(magic=True)
        self.assertEqual(netlink.do("param-get", bus=0, id=1, opcode=ARMED)["value"], OFF)

    def test_a_keep_alive_is_repeated_until_a_busy_display_takes_it(self):
        self.arm()
        self.bus.write("timeout_ms", MEDIUM_MS)
        taken = self.sim.get(1, "cm_watchdog_kick.sets")
        self.sim.busy(1, null_ms=FOREVER_MS)
        self.dog.ping()
        self.sim.wait_for_request(keep_alive(1), 3)
        self.assertEqual(self.bus.monitor(2).number("contrast"), self.sim.get(2, "contrast"))
        self.sim.busy(1)
        wait_until(lambda: self.sim.get(1, "cm_watchdog_kick.sets") > taken, "the keep-alive")

    def test_a_watchdog_that_is_switched_off_behind_it_is_logged_and_left_off(self):
        self.arm()
        self.sim.set(1, ARMED, OFF)
        with kernel.Log() as log:
            self.dog.ping()
            wait_until(lambda: "refuses keep-alives" in "".join(log.read()), "the warning")
        self.bus.monitor(2).read("contrast")
        self.assertEqual(wire.of_type("E", self.sim.requests()), [keep_alive(1)])


class Timeouts(WatchdogCase):
    def test_it_is_rounded_up_and_a_shorter_one_follows_a_keep_alive(self):
        self.arm(timeout_ms=MEDIUM_MS)
        self.assertEqual(self.dog.set_timeout(11), 20)
        self.assertEqual(self.sim.requests()[:2], [keep_alive(1), wire.set(1, PERIOD, 2)])
        for seconds in 10, 300:
            self.assertEqual(self.dog.set_timeout(seconds), seconds)
            self.assertEqual(self.sim.get(1, PERIOD), seconds // 10)
        for seconds in 0, 9:
            with self.subTest(seconds), self.assertErrno(errno.EINVAL):
                self.dog.set_timeout(seconds)

    @time_limit(300)
    def test_the_kernel_bridges_one_that_is_longer_than_the_display_can_hold(self):
        self.arm()
        self.assertEqual(self.dog.set_timeout(600), 600)
        self.assertEqual(self.sim.get(1, PERIOD), 30)
        self.bus.monitor(2).read("contrast")
        self.sim.clear_log()
        time.sleep(150)
        self.sim.wait_for_request(keep_alive(1))

    def test_one_that_cannot_be_kept_is_refused(self):
        self.arm()
        for interval, timeout, least in (600, 1500, 20), (2000, 1500, 30), (0, 5000, 50):
            with self.subTest(least):
                self.bus.set(timeout_ms=timeout, interval_ms=interval)
                # Before, the watchdog core has no such file.
                if kernel.VERSION >= (5, 14):
                    self.assertEqual(self.dog.number("min_timeout"), least - 9)
                with self.assertErrno(errno.EINVAL):
                    self.dog.set_timeout(least - 10)
        self.assertEqual((self.dog.number("timeout"), self.sim.get(1, PERIOD)), (60, 6))
        self.assertEqual(self.dog.set_timeout(50), 50)

    def test_tunables_that_would_break_an_armed_one_are_refused(self):
        self.arm()
        netlink = self.netlink()
        for name, value in dict(timeout_ms=8000, interval_ms=1000).items():
            with self.subTest(name), self.assertErrno(errno.EBUSY):
                self.bus.write(name, value)
        with self.assertErrno(errno.EBUSY):
            netlink.do("bus-set", bus=0, retries=9, timeout_ms=8000)
        self.assertEqual([self.bus.number(name) for name in ("timeout_ms", "retries")],
                         [TIMEOUT_MS, 2])
        self.bus.write("timeout_ms", 7400)
        with self.assertErrno(errno.EBUSY):
            self.bus.write("pacing", "auto")
        netlink.do("bus-set", bus=0, interval_ms=1000, timeout_ms=2000)
        self.dog.close(magic=True)
        self.bus.write("timeout_ms", 60000)

    def test_opening_takes_a_longer_default_if_need_be_and_fails_if_none_will_do(self):
        self.start_bus(timeout_ms=60000)
        self.opt_in()
        with self.assertErrno(errno.EINVAL):
            self.dog.open()
        self.bus.write("timeout_ms", 20000)
        self.dog.open()
        self.assertEqual((self.dog.number("timeout"), self.sim.get(1, PERIOD)), (170, 17))


class Failures(WatchdogCase):
    def lose_replies(self, opcode):
        self.bus.write("timeout_ms", MEDIUM_MS)
        self.sim.fault("silence", request=f"E{opcode:04X}", count=3)

    def test_an_open_that_fails_does_not_leave_it_armed(self):
        self.start_bus()
        self.opt_in()
        self.lose_replies(ARMED)
        with self.assertErrno(errno.ETIMEDOUT):
            self.dog.open()
        self.assertIn(wire.set(1, ARMED, ON), self.sim.requests())
        self.wait_for_disarming()

    def test_a_timeout_that_fails_is_taken_back(self):
        self.arm()
        self.lose_replies(PERIOD)
        with self.assertErrno(errno.ETIMEDOUT):
            self.dog.set_timeout(20)
        wait_until(lambda: self.sim.get(1, PERIOD) == 6, "the old period")
        self.assertEqual(self.dog.number("timeout"), 60)

    def test_a_ping_during_a_failing_keep_alive_does_not_wait_for_the_queue(self):
        self.arm()
        self.lose_replies(KEEP_ALIVE)
        self.dog.ping()
        self.sim.wait_for_request(keep_alive(1), 2)
        self.dog.ping()
        os.write(self.open(self.bus.device), wire.get(2, VOLUME) * 10)
        self.sim.wait_for_request(keep_alive(1), 3)
        self.assertIn(keep_alive(1), self.sim.requests()[2:4])

    def test_a_period_above_the_displays_maximum_is_refused(self):
        self.arm()
        self.sim.set(1, "cm_watchdog_period.max", 10)
        with self.assertErrno(errno.EINVAL):
            self.dog.set_timeout(110)
        self.assertEqual(self.dog.number("timeout"), 60)

    def test_a_late_reply_to_another_value_confirms_nothing(self):
        self.arm()
        self.sim.fault("lost", request=f"E{ARMED:04X}")
        closing = background(self.dog.close, magic=True)
        self.sim.wait_for_request(wire.set(1, ARMED, OFF))
        self.sim.send(wire.set_reply(1, ARMED, 2, ON))
        closing.result()
        self.assertFalse(is_armed(self.sim, 1))

    def test_disarming_goes_on_after_the_close(self):
        self.arm()
        self.sim.set(1, "mode", "silent")
        self.bus.write("timeout_ms", SHORT_MS)
        self.dog.close(magic=True)
        self.bus.write("timeout_ms", MEDIUM_MS)
        self.sim.set(1, "mode", "normal")
        self.wait_for_disarming()

    def test_opening_fails_at_once_while_the_display_is_offline(self):
        self.start_bus()
        self.opt_in()
        self.take_offline(self.sim, self.bus, 1)
        with self.assertErrno(errno.ETIMEDOUT):
            self.dog.open()
        self.assertEqual(wire.of_type("E", self.sim.requests()), [])
        self.sim.set(1, "mains", "on")

    def test_a_feeder_that_is_killed_while_it_opens_arms_nothing(self):
        self.start_bus()
        self.opt_in()
        self.sim.fault("silence", request=f"E{ARMED:04X}")
        feeder = self.start("sh", "-c", f"exec 3>{self.dog.device}")
        self.sim.wait_for_request(wire.set(1, ARMED, ON))
        feeder.kill()
        self.assertEqual(feeder.wait(), -signal.SIGKILL)
        self.sim.send(wire.set_reply(1, ARMED, 2, ON))
        self.wait_for_disarming()
        self.assertEqual(self.sim.get(1, KEEP_ALIVE), 0)

    def test_the_system_does_not_sleep_while_it_is_armed(self):
        # Should the bus not refuse, this older device ends the suspend with another error.
        kernel.load("fail_suspend")
        self.addCleanup(kernel.unload, "fail_suspend")
        power = sysfs.Directory("/sys/power")
        self.arm()
        with power.tuned(pm_async=0, sync_on_suspend=0), self.assertErrno(errno.EBUSY):
            power.write("state", "freeze")
        os.write(self.dog.fd, b"1")
        self.sim.wait_for_request(keep_alive(1))
