# SPDX-License-Identifier: GPL-2.0
"""The backlight class, as brightnessctl and systemd use it."""

import os

from harness import sysfs
from harness.cases.guest import QUICK, GuestCase
from harness.codes import SELECT_SENSOR

CLASS_DEVICE = sysfs.Directory("/sys/class/backlight/necmon0-1")


class Backlight(GuestCase):
    def make_bus_with_backlight(self):
        self.load(**QUICK, backlight=1)
        sim = self.simulate(1)
        sim.set(1, "backlight", 35)
        bus = self.attach(sim.path, scan=1)
        CLASS_DEVICE.wait_until_ready()
        return sim, bus

    def brightnessctl(self, *argv):
        return self.execute("brightnessctl", "-d", CLASS_DEVICE.name, *argv).stdout.strip()

    def test_brightnessctl_drives_it(self):
        sim, bus = self.make_bus_with_backlight()
        self.assertEqual([self.brightnessctl("get"), self.brightnessctl("max")], ["35", "100"])
        for change, level in ("80%", 80), ("15-", 65):
            self.brightnessctl("set", change)
            self.assertEqual(sim.get(1, "backlight"), level)
        self.assertEqual(bus.monitor(1).read("backlight"), "65")

        sim.set(1, "backlight", 20)
        self.assertEqual(CLASS_DEVICE.read("actual_brightness"), "20")

    def test_bl_power_leaves_a_level_from_the_remote_control(self):
        sim, _ = self.make_bus_with_backlight()
        sim.set(1, "backlight", 90)
        for power in 4, 0:
            CLASS_DEVICE.write("bl_power", power)
        self.assertEqual([sim.get(1, "backlight"), sim.get(1, "backlight.sets")], [90, 0])

    def test_it_is_opt_in(self):
        """With no such device, systemd has no brightness to restore at boot."""
        self.make_bus(1)
        self.assertEqual(os.listdir(CLASS_DEVICE.path.parent), [])

    def test_nothing_is_set_or_saved_unasked(self):
        """From attach through polling to detach."""
        sim, bus = self.make_bus_with_backlight()
        bus.monitor(1).hwmon().read("temp1_input")
        events = self.uevents()
        bus.monitor(1).read("power_mode")
        bus.write("poll_ms", 100)
        for mode in "off", "on":
            sim.set(1, "power", mode)
            events.wait(NECMON_EVENT="power", NECMON_POWER=mode)
        bus.detach()

        frames = [entry.frame for entry in sim.log() if entry.direction == "rx"]
        self.assertEqual({int(frame.text[:4], 16) for frame in frames if frame.type == "E"},
                         {SELECT_SENSOR})
        self.assertLessEqual({frame.text for frame in frames if frame.type == "A"},
                             {"01D6", "B1", "C216", "C217"})
        self.assertEqual(sim.get(1, "saves"), 0)
