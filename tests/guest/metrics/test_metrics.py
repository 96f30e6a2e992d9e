# SPDX-License-Identifier: GPL-2.0
"""necctl metrics."""

import os

from harness.cases.necctl import NecctlCase
from harness.prometheus import PROGRAMS, samples


def present(text, name):
    return {labels for labels, value in samples(text, name).items() if value}


class Metrics(NecctlCase):
    def test_it_shows_what_the_driver_last_saw_and_sends_nothing(self):
        self.sim, self.bus = self.make_bus("1-3", "4:V422")
        _, other = self.make_bus(7)
        self.sim.set(1, "diagnosis", b"\x80\xb0\x55")
        self.sim.set(2, "input", 0xff)
        self.cli("-b 0 -m 1-3 get input diagnosis")
        self.cli("-m 2 power off")
        self.sim.set(3, "mains", "off")
        with self.short_timeout():
            self.cli_stderr(5, "-m 3 get volume")

        text = self.cli("metrics", groups=[])
        self.assertSent()
        self.execute(PROGRAMS / "promtool", "check", "metrics", input=text)
        self.assertEqual(samples(text, "necmon_monitor_up"), {
            ("0", "1"): 1, ("0", "2"): 1, ("0", "3"): 0, ("0", "4"): 1, ("1", "7"): 1})
        self.assertIn(("0", "4", "V422", "3Z00004NA"), present(text, "necmon_monitor_info"))
        self.assertEqual(present(text, "necmon_monitor_power"),
                         {("0", "1", "on"), ("0", "2", "off"), ("0", "4", "on"), ("1", "7", "on")})
        self.assertEqual(present(text, "necmon_monitor_input"),
                         {("0", "1", "dvi"), ("0", "2", "255")})
        self.assertEqual(present(text, "necmon_monitor_fault"),
                         {("0", "1", fault) for fault in ("fan1", "no_signal", "85")})
        faults = samples(text, "necmon_monitor_fault")
        self.assertEqual((faults["0", "2", "fan1"], {key[1] for key in faults}), (0, {"1", "2"}))
        for name, value in self.bus.statistics().items():
            self.assertEqual(samples(text, f"necmon_bus_{name}_total"),
                             {("0",): value, ("1",): other.number(f"statistics/{name}")})
        self.assertEqual(samples(self.cli("metrics -b 1"), "necmon_monitor_up"), {("1", "7"): 1})

    def test_a_display_that_is_silent_while_off_is_known_to_be_off(self):
        self.sim, self.bus = self.make_bus(1)
        self.sim.set(1, "standby", "silent")
        self.cli("power off")
        with self.short_timeout():
            self.cli_stderr(5, "power")
        text = self.cli("metrics")
        self.assertEqual(samples(text, "necmon_monitor_up"), {("0", "1"): 0})
        self.assertEqual(present(text, "necmon_monitor_power"), {("0", "1", "off")})

    def test_text_from_a_display_stays_text(self):
        self.sim = self.simulate(1)
        self.sim.set(1, "model", b'A"} 1\nevil{a="')
        self.sim.set(1, "serial", b"\xff\\n%s\\")
        self.attach(self.sim.path, scan="1").wait_for(1)
        text = self.cli("metrics")
        self.execute(PROGRAMS / "promtool", "check", "metrics", input=text)
        self.assertEqual(samples(text, "necmon_monitor_info"),
                         {("0", "1", 'A"} 1 evil{a="', "?\\n%s\\"): 1})

    def test_the_output_file_is_replaced_whole_or_not_at_all(self):
        self.sim, self.bus = self.make_bus(1)
        path, link = self.directory / "necmon \u2013 wall.prom", self.directory / "link"
        self.assertEqual(self.cli("metrics --output", path, umask=0o022), "")
        self.assertEqual((path.read_text(), path.stat().st_mode & 0o777),
                         (self.cli("metrics"), 0o644))

        path.write_text("old")
        path.chmod(0o640)
        link.symlink_to(path)
        with path.open() as reader:
            self.cli("metrics --output", link)
            self.assertEqual(reader.read(), "old")
        self.assertEqual((path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()),
                         (self.cli("metrics"), 0o640, True))

        os.mkfifo(self.directory / "fifo")
        for target, status, words in [("fifo", 2, "no regular file"), (".", 2, "no regular file"),
                                      ("absent/file", 1, "No such file")]:
            self.assertIn(words, self.cli_stderr(status, "metrics --output",
                                                 self.directory / target))
        self.cli_stderr(6, "metrics --output", path, groups=[])
        self.assertEqual(len(list(self.directory.iterdir())), 3)

        self.execute("mount", "-t", "tmpfs", "-o", "size=4k", "none", self.directory)
        self.addCleanup(self.execute, "umount", self.directory)
        path.write_text("old")
        self.assertIn("No space", self.cli_stderr(1, "metrics --output", path))
        self.assertEqual((path.read_text(), list(self.directory.iterdir())), ("old", [path]))

    def test_the_file_does_not_outlive_the_bus_or_the_module(self):
        self.sim, self.bus = self.make_bus(1)
        path = self.directory / "necmon.prom"
        for end, options, status in [(self.bus.detach, "", 0), (lambda: None, "-b 0", 5),
                                     (self.unload, "", 1)]:
            end()
            path.write_text("necmon_monitor_up 1\n")
            self.cli_stderr(status, f"metrics {options} --output", path)
            self.assertRegex(path.read_text(), r"\A(#.*\n)+necmon_buses 0\n\Z")
