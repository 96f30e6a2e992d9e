# SPDX-License-Identifier: GPL-2.0
"""The bus or the monitor goes while the watchdog is armed, or comes while it is."""

import errno
import fcntl
import signal
import subprocess

from harness import kernel, machine, sysfs, wire
from harness.cases.watchdog import WatchdogCase
from harness.ldisc import TIOCVHANGUP
from harness.waiting import blocked, wait_until
from harness.watchdog import ARMED, ON, PERIOD, Watchdog, is_armed, keep_alive


class Removal(WatchdogCase):
    def assertStale(self):
        self.assertFalse(self.dog.exists())
        with self.assertErrno(errno.ENODEV):
            self.dog.ping()

    def test_detaching_disarms_it_whatever_is_in_flight(self):
        self.arm()
        self.sim.set(2, "mode", "silent")
        reader = blocked(self.bus.monitor(2).read, "contrast")
        self.bus.detach()
        self.assertFalse(is_armed(self.sim, 1))
        with self.assertErrno(errno.ENODEV):
            reader.result()
        self.assertStale()
        self.unload()
        self.dog.close()

    def test_killing_the_holder_of_a_uart_disarms_it(self):
        port = machine.uart_pair()
        self.sim = self.simulate("1:V554", port=port.far)
        holder = self.start_holder(port.near)
        self.bus = sysfs.Bus(0)
        self.opt_in()
        self.dog.open()
        holder.kill()
        holder.wait()
        self.assertFalse(is_armed(self.sim, 1))

    def test_removing_the_monitor_disarms_it_and_adding_it_brings_the_device_back(self):
        self.arm()
        self.bus.write("remove", 1)
        self.assertStale()
        self.wait_for_disarming()
        self.bus.write("add", 1)
        self.assertEqual(Watchdog(self.bus.monitor(1)).name, self.dog.name)
        self.assertFalse(is_armed(self.sim, 1))

    def test_a_feeder_keeps_its_device_across_an_attach_and_its_next_ping_arms_it(self):
        self.arm()
        self.dog.set_timeout(90)
        self.bus.detach()
        self.sim.set(1, PERIOD, 1)
        self.bus = self.attach(self.sim.path, scan="1")
        self.bus.write("watchdog_id", 1)
        self.assertFalse(is_armed(self.sim, 1))
        self.dog.ping()
        wait_until(lambda: is_armed(self.sim, 1), "the watchdog to be armed")
        self.assertEqual(self.sim.get(1, PERIOD), 9)

    def test_opening_fails_while_no_display_is_behind_the_device(self):
        self.start_bus()
        self.opt_in()
        self.bus.write("remove", 1)
        with self.assertErrno(errno.ENODEV):
            self.dog.open()

    def test_opens_race_with_removals_and_with_unloading(self):
        self.start_bus()
        self.opt_in()
        script = "while :; do echo V >/dev/watchdog0; echo V >/dev/watchdog; done"
        # Otherwise the shell would make plain files while the devices are gone.
        script = script.replace("echo V >", "echo V | dd conv=nocreat,notrunc of=")
        self.start("sh", "-c", script, stderr=subprocess.DEVNULL)
        for _ in range(3):
            for _ in range(5):
                self.bus.write("remove", 1)
                self.bus.write("add", 1)
                self.sim.clear_log()
                self.sim.wait_for_request(wire.set(1, ARMED, ON))
            self.bus.detach()
            self.assertFalse(is_armed(self.sim, 1))
            self.load(**self.parameters)
            self.bus = self.attach(self.sim.path, scan="1")
            self.bus.write("watchdog_id", 1)

    def test_a_hangup_cannot_disarm_it_and_says_so(self):
        self.arm()
        with kernel.Log() as log:
            fcntl.ioctl(self.bus.fd, TIOCVHANGUP)
            self.assertIn("no reply confirms that the watchdog is off", "".join(log.read()))
        self.assertStale()

    def test_detaching_ends_an_open_that_waits(self):
        self.start_bus()
        self.opt_in()
        self.sim.fault("silence", request=f"E{ARMED:04X}")
        opening = blocked(self.dog.open)
        self.sim.wait_for_request(wire.set(1, ARMED, ON))
        self.bus.detach()
        with self.assertErrno(errno.ENODEV):
            opening.result()
        self.assertFalse(is_armed(self.sim, 1))

    def test_with_nowayout_nothing_disarms_it(self):
        self.load(**self.parameters, nowayout=1)
        self.arm()
        self.dog.close(magic=True)
        self.dog.open()
        self.bus.write("remove", 1)
        self.bus.write("add", 1)
        self.dog.close()
        self.opt_in()
        self.dog.open()
        self.bus.detach()
        self.assertTrue(is_armed(self.sim, 1))

    def test_with_nowayout_the_bus_outlives_its_holder_until_it_is_detached(self):
        self.load(**self.parameters, nowayout=1)
        port = machine.uart_pair()
        self.sim = self.simulate("1:V554", port=port.far)
        self.bus = sysfs.Bus(0)
        for number in signal.SIGTERM, signal.SIGKILL:
            holder = self.start_holder(port.near)
            self.opt_in()
            self.dog.open()
            self.dog.close()
            holder.send_signal(number)
            holder.wait()
            self.assertEqual(self.bus.monitor(1).number("volume"), self.sim.get(1, "volume"))
            self.necctl("detach")
            self.assertEqual(sysfs.devices(), [])
            self.assertTrue(is_armed(self.sim, 1))


class FoundArmed(WatchdogCase):
    def find_armed(self, period):
        self.sim = self.simulate("1:V554")
        self.sim.set(1, PERIOD, period)
        self.sim.set(1, ARMED, ON)
        self.bus = self.attach(self.sim.path, scan="")

    def test_the_kernel_feeds_it_until_a_program_takes_over(self):
        self.find_armed(period=9)
        self.opt_in()
        self.assertEqual(self.sim.requests()[:3],
                         [wire.get(1, ARMED), keep_alive(1), wire.get(1, PERIOD)])
        self.sim.wait_for_request(keep_alive(1), 2)
        self.assertEqual((self.dog.read("timeout"), self.dog.read("state")), ("90", "inactive"))
        self.dog.open()
        self.assertEqual(set(wire.of_type("E", self.sim.requests())), {keep_alive(1)})
        self.dog.close(magic=True)
        self.assertFalse(is_armed(self.sim, 1))

    def test_it_is_fed_by_the_driver_if_its_device_was_there_before(self):
        self.start_bus()
        self.opt_in()
        self.bus.detach()
        self.find_armed(period=1)
        self.opt_in()
        self.sim.wait_for_request(keep_alive(1), 3)
        self.dog.open()
        self.dog.close(magic=True)
        self.assertFalse(is_armed(self.sim, 1))

    def test_it_is_fed_while_its_display_is_still_being_identified(self):
        self.find_armed(period=1)
        self.bus.set(timeout_ms=1000, retries=100)
        self.sim.fault("silence", request="AC217", rate=1)
        self.netlink().do("bus-set", bus=0, watchdog_id=1)
        self.sim.wait_for_request(keep_alive(1), 2)
        self.assertEqual(self.bus.ids(), [])
        self.bus.detach()
        wait_until(lambda: not is_armed(self.sim, 1), "the watchdog to be disarmed")
