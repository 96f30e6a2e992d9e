# SPDX-License-Identifier: GPL-2.0
"""The standard device classes, through the programs that people use them with."""

import json
import os

from support import sysfs
from support.guest import QUICK, GuestCase
from support.waiting import wait_until

BACKLIGHT = sysfs.Directory("/sys/class/backlight/necmon0-1")
SENSOR_SELECT = 0x0278


class Sensors(GuestCase):
    def test_each_display_is_a_chip_with_labels_and_fan_faults(self):
        sim, bus = self.chain(1, "2:V422")
        bus.display(1).hwmon().write("update_interval", 0)
        for sensor, degrees in enumerate((41.5, -25, 0), 1):
            sim.set(1, f"temperature{sensor}", degrees)
        sim.set(1, "diagnosis", b"\x81")

        done = self.execute("sensors", "-j")
        self.assertEqual(done.stderr, "")
        chips = {name.split("-")[0]: chip for name, chip in json.loads(done.stdout).items()}
        readings = {name: {key: value for feature in chip.values() if isinstance(feature, dict)
                           for key, value in feature.items()} for name, chip in chips.items()}
        first, second = readings["necmon0_1"], readings["necmon0_2"]
        self.assertEqual([first[f"temp{n}_input"] for n in (1, 2, 3)], [41.5, -25, 0])
        self.assertEqual([first["fan1_fault"], first["fan2_fault"]], [0, 1])
        self.assertEqual([key for key in second if "temp" in key], ["temp1_input", "temp2_input"])

        label = bus.display(1).hwmon().read("temp1_label")
        self.assertRegex(self.execute("sensors", "necmon0_1-*").stdout,
                         rf"(?m)^{label}: +\+41\.5.C")

    def test_update_interval_is_how_long_a_reading_lasts(self):
        sim, bus = self.chain(1)
        chip = bus.display(1).hwmon()
        chip.write("update_interval", 60000)
        self.assertEqual(chip.read("update_interval"), "60000")
        before = chip.read("temp1_input")
        sim.set(1, "temperature1", 77)
        self.assertEqual(chip.read("temp1_input"), before)
        chip.write("update_interval", 0)
        self.assertEqual(chip.read("temp1_input"), "77000")


class Backlight(GuestCase):
    def chain_with_backlight(self):
        self.load(**QUICK, backlight=1)
        sim = self.simulate(1)
        sim.set(1, "backlight", 35)
        bus = self.attach(sim.path, scan=1)
        wait_until((BACKLIGHT.path / "power").exists, "the backlight device")
        return sim, bus

    def brightnessctl(self, *argv):
        return self.execute("brightnessctl", "-d", BACKLIGHT.name, *argv).stdout.strip()

    def test_brightnessctl_drives_it(self):
        sim, bus = self.chain_with_backlight()
        self.assertEqual([self.brightnessctl("get"), self.brightnessctl("max")], ["35", "100"])
        for change, level in ("80%", 80), ("15-", 65):
            self.brightnessctl("set", change)
            self.assertEqual(sim.get(1, "backlight"), level)
        self.assertEqual(bus.display(1).read("backlight"), "65")

        sim.set(1, "backlight", 20)
        self.assertEqual(BACKLIGHT.read("actual_brightness"), "20")

    def test_it_is_opt_in(self):
        """With no such device, systemd has no brightness to restore at boot."""
        self.chain(1)
        self.assertEqual(os.listdir(BACKLIGHT.path.parent), [])

    def test_nothing_is_set_or_saved_unasked(self):
        """From attach through polling to detach."""
        sim, bus = self.chain_with_backlight()
        bus.display(1).hwmon().read("temp1_input")
        events = self.uevents()
        bus.display(1).read("power_mode")
        bus.write("poll_ms", 100)
        for mode in "off", "on":
            sim.set(1, "power", mode)
            events.wait(NECMON_EVENT="power", NECMON_POWER=mode)
        bus.detach()

        frames = [entry.frame for entry in sim.log() if entry.direction == "rx"]
        self.assertEqual({int(frame.text[:4], 16) for frame in frames if frame.type == "E"},
                         {SENSOR_SELECT})
        self.assertLessEqual({frame.text for frame in frames if frame.type == "A"},
                             {"01D6", "B1", "C216", "C217"})
        self.assertEqual(sim.get(1, "saves"), 0)
