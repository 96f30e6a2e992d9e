# SPDX-License-Identifier: GPL-2.0
"""The player inside the display, under the real systemd and udev."""

import time
from pathlib import Path

from harness import machine, manual, oracle, sysfs, watchdog
from harness.cases import stress
from harness.cases.system import UnitCase, install, uninstall
from harness.runner import time_limit
from harness.waiting import wait_until

BUS = sysfs.Bus(0)
setUpModule, tearDownModule = install, uninstall


def examples(heading):
    return manual.examples("compute-module.md", heading)


class FeederCase(UnitCase):
    def start_feeder(self, seconds=60):
        config, apply = examples("The watchdog")
        # Once the file is gone, this has systemd disarm the watchdog and close it.
        self.addCleanup(self.execute, "systemctl", "daemon-reload")
        self.write_file(*manual.as_file(config.replace("Sec=60", f"Sec={seconds}")))
        self.execute(*manual.as_command(apply))

    def keep_alives(self, monitor_id):
        return self.sim.get(monitor_id, "cm_watchdog_kick.sets")


class Manual(FeederCase):
    """The guest's node stands in for the overlay's. It makes display 4 the one with the slot."""

    def run_example(self, example):
        return self.execute(*manual.as_command(example.replace("-m 1", "-m 4"))).stdout

    def boot(self):
        """At boot, udev replays the "add" event of the node's device, and loads its driver."""
        port = machine.SerdevPort()
        self.sim = self.simulate("3:M551", "4:V554", port=port.far)
        self.write_file("/etc/modprobe.d/necmon.conf", "options necmon timeout_ms=7000\n")
        self.addCleanup(port.unbind)
        with port.bus.tuned(drivers_autoprobe=1):
            self.execute("udevadm", "trigger", "--settle", "--action=add",
                         port.bus.path / "devices" / port.name)
        BUS.wait_for(3, 4)

    def test_the_console_is_taken_off_the_uart(self):
        cmdline = self.write_file("/boot/firmware/cmdline.txt",
                                  "console=serial0,115200 console=tty1 console=ttyAMA0 rootwait\n")
        self.run_example(examples("The overlay")[1])
        self.assertEqual(cmdline.read_text(), "console=tty1 rootwait\n")

    @time_limit(300)
    def test_systemd_arms_a_watchdog_that_appears_later_and_doctor_is_content(self):
        self.start_feeder()
        self.boot()
        wait_until(lambda: self.keep_alives(4), "a keep-alive", 120)
        self.sim.set(4, "cm_shutdown_signal", watchdog.OFF)
        self.sim.set(4, "cm_off_delay", 0)
        self.sim.set(4, "cm_fan_mode", watchdog.OFF)
        self.run_example(*examples("The display's settings"))
        # necsim has this setting only on the M551.
        self.run_example(examples("The remote control")[0].replace("-m 1", "-m 3"))
        self.assertEqual(self.sim.get(3, "cm_ir_forward"), watchdog.ON)
        report = self.run_example(*examples("Check it"))
        self.assertIn("armed with a period of 60 s", report)
        self.assertNotIn("warning: necmon", report)

    def test_the_unit_sets_the_clock_once_the_bus_is_there(self):
        self.restore_clock_afterwards()
        self.addCleanup(self.execute, "systemctl", "disable", "--now", "necmon-clock")
        self.boot()
        self.sim.set(4, "clock", "2000-01-01 00:00")
        self.execute("systemctl", "start", "necmon-clock", status=1)
        self.wait_for_state("necmon-clock", "failed")
        self.run_example(*examples("The clock"))
        self.assertEqual(self.sim.get(4, "clock")[:4], time.strftime("%Y"))

        self.sim.set(4, "clock", "2031-01-15 09:30")
        port = machine.SerdevPort()
        port.unbind()
        self.wait_for_state("dev-necmon0.device", "inactive")
        self.execute("systemctl", "start", "--no-block", "necmon-clock")
        port.bind()
        self.wait_for_state("necmon-clock", "active")
        self.assertEqual(time.strftime("%Y-%m-%d %H"), "2031-01-15 09")


class UnderLoad(FeederCase, stress.FaultyLine):
    """Many clients on a faulty line. NECMON_TEST_PINGS says for how long."""

    model = "V554"

    def setUp(self):
        super().setUp()
        self.execute("modprobe", "necmon", *(f"{name}={value}" for name, value
                                             in stress.FaultyLine.parameters.items()))

    @time_limit(3600)
    def test_it_expires_only_when_systemd_stops_feeding_it(self):
        host = oracle.FIRST_ID
        self.prepare(displays=64, timeout_ms=10)
        with self.bus.tuned(timeout_ms=1500):
            self.bus.write("watchdog_id", host)
            self.start_feeder(20)
            wait_until(lambda: self.keep_alives(host) > 1, "keep-alives")
        self.assertEqual(self.sim.get(host, watchdog.PERIOD), 2)

        started, goal = time.monotonic(), self.keep_alives(host) + stress.setting("PINGS", 6)
        while self.keep_alives(host) < goal and not self.sim.get(host, "watchdog_expiries"):
            self.request(500)
        self.assertEqual(self.sim.get(host, "watchdog_expiries"), 0)
        self.assertMostSucceeded()
        print(f"     {self.clients.outcomes().total()} requests,",
              f"{time.monotonic() - started:.0f} s,",
              f"longest gap {self.sim.get(host, 'watchdog_gap')} ms")

        freezer = Path("/sys/fs/cgroup/init.scope/cgroup.freeze")
        self.addCleanup(freezer.write_text, "0")
        freezer.write_text("1")
        wait_until(lambda: self.sim.get(host, "watchdog_expiries"), "the expiry", 120)
