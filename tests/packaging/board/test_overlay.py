# SPDX-License-Identifier: GPL-2.0
"""The emulated Compute Module with the overlay in its device tree, from boot to power-off."""

from harness import board, builds, manual, watchdog
from harness.cases.board import BUS
from harness.cases.overlay import OverlayCase
from harness.waiting import wait_until

KEY_POWER = 116


class Overlay(OverlayCase):
    def arm(self, monitor_id):
        """And close it with no magic, as a feeder that is killed does."""
        self.sh("echo 1 >/dev/watchdog0")
        self.assertTrue(watchdog.is_armed(self.sim, monitor_id))

    def test_the_line_in_the_manual_gives_a_bus_a_power_key_and_a_watchdog(self):
        overlay, = manual.examples("compute-module.md", "The overlay")[0].splitlines()[1:]
        keys = next(builds.kernel("arm64").glob("usr/lib/modules/**/gpio_keys.ko.xz"))
        self.start(["1:V554"], overlay, files={"/lib/gpio_keys.ko.xz": keys})
        self.load(1)
        self.assertRegex(self.sh("necctl list"), r"serial0-0 +V554")
        self.sh(f"echo 33 >{BUS}-1/volume && test ! -e /dev/ttyAMA0")
        self.assertEqual(self.sim.get(1, "volume"), 33)
        self.check_power_key()
        self.check_busybox_watchdog()

        self.arm(1)
        self.check_the_log()
        self.board.shut_down("reboot -f")
        self.assertFalse(watchdog.is_armed(self.sim, 1))

    def check_power_key(self):
        self.sh("unxz /lib/gpio_keys.ko.xz && insmod /lib/gpio_keys.ko")
        self.sh("mount -t debugfs debugfs /sys/kernel/debug")
        self.assertEqual(self.sh("cat /sys/devices/platform/necmon-keys/keys"), f"{KEY_POWER}\n")
        self.assertRegex(self.sh("cat /sys/kernel/debug/gpio"),
                         r"GPIO23 +\|NEC shutdown signal *\) in .*ACTIVE LOW")

    def check_busybox_watchdog(self):
        self.sh("watchdog -T 120 -t 1 /dev/watchdog0")
        self.sim.wait_for_request(watchdog.keep_alive(1), 3)
        self.assertEqual(self.sim.get(1, watchdog.PERIOD), 12)
        self.assertIn("armed with a period of 120 s", self.sh("necctl doctor"))
        self.sh("killall watchdog")
        wait_until(lambda: self.board.run("pidof watchdog")[0], "the feeder to exit")
        self.assertFalse(watchdog.is_armed(self.sim, 1))

    def check_unbinding_the_mini_uart(self, monitor_id):
        """The UART stops sending before we hear of it, so the next bus finds it armed."""
        driver, uart = "/sys/bus/platform/drivers/bcm2835-aux-uart", "3f215040.serial"
        self.arm(monitor_id)
        self.sh(f"echo {uart} >{driver}/unbind && test ! -e {BUS}")
        self.assertIn("no reply confirms that the watchdog is off", self.sh("dmesg"))
        self.sim.clear_log()
        self.sh(f"echo {uart} >{driver}/bind")
        self.sim.wait_for_request(watchdog.keep_alive(monitor_id))
        self.wait_for(f"{BUS}-{monitor_id}/watchdog/watchdog0")
        self.assertTrue(watchdog.is_armed(self.sim, monitor_id))
        self.sh("echo V >/dev/watchdog0")
        self.assertFalse(watchdog.is_armed(self.sim, monitor_id))

    def test_the_mini_uart_other_ids_and_a_reboot_with_nowayout(self):
        self.start(["7:V554", 2], "dtoverlay=necmon,uart1,id=7,id2=2",
                   board.COMPUTE_MODULE_3._replace(port="ttyS1"))
        self.load(7)
        self.wait_for(f"{BUS}-2")
        self.assertEqual(self.sh(f"cat {BUS}/scan {BUS}-2/model"), "\nP402\n")
        self.check_unbinding_the_mini_uart(7)
        self.sh("rmmod necmon")

        self.load(7, "nowayout=1")
        self.arm(7)
        self.check_the_log()
        self.board.shut_down("reboot -f")
        self.assertTrue(watchdog.is_armed(self.sim, 7))

    def test_a_bad_id_is_named_in_the_log(self):
        self.start([], "dtoverlay=necmon,id=101")
        self.sh(f"insmod /lib/necmon.ko && test ! -e {BUS}")
        self.assertIn("101 is no monitor ID from 1 to 100", self.sh("dmesg"))
        self.assertEqual(self.sim.counters()["rx_bytes"], 0)
