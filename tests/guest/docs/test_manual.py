# SPDX-License-Identifier: GPL-2.0
"""The driver does what the README and its reference pages say."""

import os
import re
import shutil
from pathlib import Path

from harness import machine, manual, sysfs
from harness.cases.guest import GuestCase
from harness.waiting import MEDIUM_MS, wait_until

# What the driver core adds to every device.
NOT_OURS = {"dev", "uevent"}


class Manual(GuestCase):
    def run_example(self, example):
        return self.execute(*manual.as_command(example)).stdout

    def test_the_readme_shows_what_its_commands_print(self):
        # The displays and the port of "make demo".
        sim = self.simulate("1:P402", "2:V422", "3:V423", "4:X461UNV", port=machine.uart_pair().far)
        self.addCleanup(self.necctl, "detach", status=None)
        shown = manual.examples("../README.md")[1]
        output = "".join(f"# {command}\n" + self.run_example(f"{command} 2>&1")
                         for command in re.findall(r"^# (.*)", shown, re.M))
        self.assertEqual(output, shown)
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

    def test_the_examples_of_necctl(self):
        sim, bus = self.make_bus("1-3")
        bus.set(timeout_ms=MEDIUM_MS)
        sim.set(3, "volume", 20)
        self.assertIn("dvi", self.run_example(*manual.man_examples("necctl.1")))
        self.assertEqual([sim.get(n, "backlight") == 80 for n in (1, 2, 3)], [True, True, False])
        self.assertEqual(sim.get(3, "volume"), 15)

    def test_the_examples_of_necmon_conf(self):
        config, check = manual.man_examples("necmon.conf.5")
        self.write_file("/etc/necmon.conf", config)
        self.assertIn("--labels 1=menu-left,2=menu-right --ids 1-2", self.run_example(check))

    def test_the_examples_of_necsim(self):
        start, commands = manual.man_examples("necsim.1")
        done = self.execute(*start.split(), input=commands + "quit\n")
        ready, *answers = done.stdout.splitlines()
        self.assertRegex(ready, "^ready ")
        self.assertEqual(answers, ["ok"] * 4)

    def test_the_counters_from_the_shell(self):
        self.make_bus(1)
        self.assertRegex(self.run_example(*manual.examples("troubleshooting.md", "The counters")),
                         "tx_frames:[1-9]")

    def test_troubleshooting_quotes_real_messages(self):
        programs = shutil.which("necctl"), f"/lib/modules/{os.uname().release}/extra/necmon.ko"
        strings = b"".join(Path(path).read_bytes() for path in programs)
        quoted = []
        for table in (manual.DOCS / "troubleshooting.md").read_text().split("\n\n"):
            heading, *rows = (re.split(r"(?<!\\)\|", line) for line in table.splitlines())
            if " Message " in heading:
                column = heading.index(" Message ")
                quoted += re.findall("`(.*?)`", "".join(row[column] for row in rows))
        self.assertIn("only damaged replies", quoted)
        self.assertEqual([part for message in quoted for part in message.split("…")
                          if part.encode() not in strings], [])

    def test_every_file_is_documented(self):
        _, bus = self.make_bus(1)
        documented = set(re.findall(r"\w+", (manual.DOCS / "sysfs-class-necmon").read_text()))
        directories = bus.path, bus.path / "statistics", bus.monitor(1).path, sysfs.PARAMETERS.path
        names = {path.name.removesuffix("_max") for directory in directories
                 for path in directory.iterdir() if path.is_file()}
        self.assertIn("rx_errors", names)
        self.assertEqual(names - documented - NOT_OURS, set())
