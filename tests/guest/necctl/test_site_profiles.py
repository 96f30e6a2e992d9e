# SPDX-License-Identifier: GPL-2.0
"""necctl dump and restore with labels, across buses, and with names."""

import json

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.codes import VOLUME

SITE = """[monitor lobby]
volume = 3
[monitor menu,lobby]
contrast = 4
[all]
volume = 1
power_hours = 07:30-22:00
"""


def settings(profile):
    return [line for line in profile.splitlines() if line and line[0] != "#"][2:]


class SiteProfiles(NecctlCase):
    def restore(self, profile, *argv, status=0):
        return self.necctl("restore", "-", *argv, input=profile, status=status)

    def test_one_file_for_two_buses(self):
        self.sim, self.bus = self.make_bus("1-2")
        other, other_bus = self.make_bus(1)
        self.bus.monitor(2).write("label", "menu")
        other_bus.monitor(1).write("label", "lobby")

        def volumes():
            return [*self.each_display("volume"), other.get(1, "volume")]

        self.restore(SITE, "--dry-run", "--exit-code", status=7)
        for ambiguous in SITE + "[monitor 2]\nvolume = 2", "[monitor 1,lobby]\nvolume = 2":
            for selection in (), ("-m", "all"), ("-m", "menu,lobby"):
                self.assertIn("has monitor IDs",
                              self.restore(ambiguous, *selection, status=2).stderr)
        self.assertEqual(volumes(), [40, 40, 40])
        self.restore(SITE, "--exit-code", status=7)
        self.assertEqual(volumes(), [1, 1, 3])
        self.assertEqual([self.sim.get(2, "contrast"), other.get(1, "contrast")], [4, 4])
        self.restore(SITE, "--exit-code")

        # A label wins over an ID. One that no display has fails, unless -b or -m leave it out.
        mixed = "[monitor menu,gone]\nvolume=5\n[monitor 2]\nvolume=6\n[monitor lobby]\nmute=1"
        self.assertIn("gone: no such display", self.restore(mixed, "--exit-code", status=5).stderr)
        self.assertEqual(volumes(), [1, 5, 3])
        self.restore(mixed.replace("5", "7"), "-b", "necmon0")
        self.restore("[monitor menu,gone,lobby]\ncontrast = 8", "-m", "all")
        self.assertEqual((volumes(), other.get(1, "contrast")), ([1, 7, 3], 8))
        self.restore("[monitor gone]\nvolume = 9", status=5)

        self.assertIn("give a label to necmon0-1", self.cli_stderr(2, "dump volume"))
        self.assertSent()
        self.assertEqual(settings(self.cli("-b necmon0 dump volume")),
                         ["[monitor menu]", "volume = 7", "[monitor 1]", "volume = 1"])
        profile = self.cli("-m lobby,menu dump --quick")
        self.assertIn("# Dump of monitors lobby,menu;", profile)
        self.restore("[all]\nvolume = 9")
        self.restore(profile)
        self.assertEqual(volumes(), [9, 7, 3])

        other.set(1, "power", "off")
        profile = self.cli("-m gone,menu,lobby dump volume", status=5)
        self.assertIn("lacks settings of monitor gone,lobby;",
                      self.restore(profile, "--check", status=1).stderr)
        self.restore(profile, "-b", "necmon0")
        self.restore(profile, "-b", "necmon1", status=2)
        other.clear_log()
        self.assertIn("only power_hours",
                      self.restore("[monitor lobby]\npower_hours = 00:00-24:00").stderr)
        self.assertEqual(other.requests(), [])

    def test_a_short_profile_for_another_model(self):
        self.sim, self.bus = self.make_bus("1:V554", "2:P402")
        self.assertEqual(settings(self.cli("-m 2 dump Volume")), ["[monitor 2]", "volume = 40"])
        self.assertSent(wire.get(2, VOLUME))

        program, event = "schedule1 = on 07:30 days daily", "event.2 = off 14:00 date 2026-12-24"
        wanted = ["volume = 7", "summer_time = 1", "weekend = fri,sat", program, event]
        self.restore("\n".join(["[monitor 1]", *wanted]))
        profile = self.cli("-m 1 dump schedule1 weekend volume summer_time")
        self.assertEqual(settings(profile), ["[monitor 1]", *wanted])
        self.assertEqual(settings(self.cli("-m 1 dump event.1"))[1:],
                         [program.replace("schedule1", "event.1")])
        self.assertLessEqual({program, event, "schedule7 = none", "event.30 = none"},
                             set(settings(self.cli("-m 1 dump schedule"))))
        self.assertRegex(self.cli("-m 2 dump fan_mode"), r"fan_mode(\.1)? = ")

        done = self.necctl("-m", 2, "dump", "summer_time", "weekend", "volume", status=3)
        self.assertRegex(done.stderr, r"\A.*summer_time, weekend: unsupported.*\n\Z")
        self.assertEqual(settings(done.stdout), ["[monitor 2]", "volume = 40"])
        self.restore(done.stdout, "--check")

        done = self.restore(profile.replace("monitor 1]", "all]"), "-m", 2, "--json", "--exit-code",
                            status=3)
        self.assertRegex(done.stderr, r"\A.*unsupported.*: summer_time, weekend, event.2\n\Z")
        self.assertEqual([json.loads(done.stdout)[0][key] for key in ("changed", "lacking")],
                         [["volume", "schedule1"], ["summer_time", "weekend", "event.2"]])
