# SPDX-License-Identifier: GPL-2.0
"""The hwmon class, as lm-sensors uses it."""

import errno
import json

from harness.cases.guest import GuestCase
from harness.waiting import SHORT_MS, wait_until


class Sensors(GuestCase):
    def test_each_display_is_a_chip_with_labels_and_fan_faults(self):
        sim, bus = self.make_bus(1, "2:V422")
        bus.monitor(1).hwmon().write("update_interval", 0)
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

        label = bus.monitor(1).hwmon().read("temp1_label")
        self.assertRegex(self.execute("sensors", "necmon0_1-*").stdout,
                         rf"(?m)^{label}: +\+41\.5.C")

    def test_update_interval_is_how_long_a_reading_lasts(self):
        sim, bus = self.make_bus(1)
        chip = bus.monitor(1).hwmon()
        chip.write("update_interval", 60000)
        self.assertEqual(chip.read("update_interval"), "60000")
        before = chip.read("temp1_input")
        sim.set(1, "temperature1", 77)
        self.assertEqual(chip.read("temp1_input"), before)
        chip.write("update_interval", 0)
        self.assertEqual(chip.read("temp1_input"), "77000")

    def test_an_old_reading_is_served_at_once_and_refreshed_in_the_background(self):
        sim, bus = self.make_bus(1, cache_ms=1)
        chip = bus.monitor(1).hwmon()
        before = {name: chip.read(name) for name in ("temp1_input", "temp2_input", "fan1_fault")}
        sim.set(1, "temperature1", 77)
        sim.set(1, "diagnosis", b"\x80")
        with sim.paused():
            for _ in range(2):
                self.assertEqual({name: chip.read(name) for name in before}, before)
        wait_until(lambda: [chip.read("temp1_input"), chip.read("fan1_fault")] == ["77000", "1"],
                   "the new readings")
        self.assertNotIn((1, "02780003"), [(entry.frame.id, entry.frame.text)
                                           for entry in sim.log()])

    def test_the_wait_for_a_first_reading_times_out(self):
        sim, bus = self.make_bus(1, cache_ms=1000)
        chip = bus.monitor(1).hwmon()
        self.make_busy(sim, bus, 1)
        with bus.tuned(timeout_ms=500), self.assertErrno(errno.EBUSY):
            chip.read("temp2_input")

    def test_a_display_that_is_off_or_offline_has_no_readings(self):
        sim, bus = self.make_bus("1-2", cache_ms=60000)
        off, offline = (bus.monitor(n).hwmon() for n in (1, 2))
        for chip in off, offline:
            chip.read("temp1_input")
        bus.monitor(1).write("power_mode", "off")
        sim.set(2, "mains", "off")
        with bus.tuned(timeout_ms=SHORT_MS), self.assertErrno(errno.ETIMEDOUT):
            bus.monitor(2).read("volume")
        with sim.paused():
            for chip, error in (off, errno.EHOSTDOWN), (offline, errno.ETIMEDOUT):
                with self.assertErrno(error):
                    chip.read("temp1_input")

    def test_names_temperatures_and_fan_faults(self):
        sim, bus = self.make_bus(1, "12:V422")
        for monitor_id, sensors in (1, 3), (12, 2):
            chip = bus.monitor(monitor_id).hwmon()
            self.assertEqual(chip.read("name"), f"necmon0_{monitor_id}")
            self.assertEqual(sorted(path.name for path in chip.path.glob("temp*_input")),
                             [f"temp{n}_input" for n in range(1, sensors + 1)])

        for degrees in 125, 0.5, 0, -0.5, -25, -55:
            sim.set(12, "temperature2", degrees)
            self.assertEqual(chip.number("temp2_input"), degrees * 1000)
        for codes, faults in (b"\x80\x82", [1, 0, 1]), (b"\x81\xb0", [0, 1, 0]):
            sim.set(12, "diagnosis", codes)
            self.assertEqual([chip.number(f"fan{n}_fault") for n in (1, 2, 3)], faults)
