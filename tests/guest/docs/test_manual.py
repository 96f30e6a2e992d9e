# SPDX-License-Identifier: GPL-2.0
"""The driver does what the README and its reference pages say."""

import re

from harness import manual, sysfs
from harness.cases.guest import GuestCase
from harness.waiting import wait_until

# What the driver core adds to every device.
NOT_OURS = {"dev", "uevent"}


class Manual(GuestCase):
    def run_example(self, example):
        return self.execute(*manual.as_command(example)).stdout

    def test_the_first_session(self):
        sim, _ = self.make_bus("1-2")
        output = self.run_example(manual.examples("../README.md")[1])
        self.assertIn("3Z00002NA", output)
        self.assertIn("\nP402\n", output)
        self.assertEqual(sim.get(1, "backlight"), 80)
        wait_until(lambda: sim.get(1, "power") == sim.get(2, "power") == "off", "the broadcast")

    def test_a_raw_frame_from_the_shell(self):
        sim, _ = self.make_bus(1)
        sim.set(1, "backlight", 0x2a)
        example, = manual.examples("raw.md")
        characters = "".join(line[7:] for line in self.run_example(example).splitlines())
        self.assertIn("000010000064002A", characters.replace(" ", ""))

    def test_every_file_is_documented(self):
        _, bus = self.make_bus(1)
        documented = set(re.findall(r"\w+", (manual.DOCS / "sysfs-class-necmon").read_text()))
        directories = bus.path, bus.path / "statistics", bus.monitor(1).path, sysfs.PARAMETERS.path
        names = {path.name.removesuffix("_max") for directory in directories
                 for path in directory.iterdir() if path.is_file()}
        self.assertIn("rx_errors", names)
        self.assertEqual(names - documented - NOT_OURS, set())
