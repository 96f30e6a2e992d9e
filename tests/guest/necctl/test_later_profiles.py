# SPDX-License-Identifier: GPL-2.0
"""necctl dump and restore with the later generations."""

import json
import re
from pathlib import Path

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.runner import time_limit

CHRISTMAS = "off 14:00 date 2026-12-24"
SETTINGS = {
    "V554": f"""input = hdmi
input_name = "Room #2; ""A""!"
input_name.displayport = "Kiosk"
summer_time = 1
power_save_mode = standby
tile_layout.2 = columns 2 rows 2 position 3 bezel_comp on
holiday.7 = 12-24..12-26
weekend = fri,sat
schedule1 = on 07:30 days mon-fri input hdmi
schedule7 = on 09:00 off 18:00 days sat,sun
event.2 = {CHRISTMAS}
event.20 = off 23:00 days sun
event.30 = off 07:35 every holiday
""",
    "M751": """time_zone = +05:30
time_server = ntp.example.org
summer_time_rule = from 2nd-sun-mar 02:00 to 1st-sun-nov 02:00 shift +01:00
key_locks = target keys mode locked power unlocked volume unlocked volume_min 0 \
volume_max 100 input unlocked
frame_lock = auto
dp_to_hdmi = 1
""",
}


class LaterProfiles(NecctlCase):
    def restore(self, profile, *argv, status=0):
        self.sim.clear_log()
        done = self.necctl("restore", "-", "--json", *argv, input=profile, status=status)
        self.notes = done.stderr
        return json.loads(done.stdout)[0]

    def lines(self, profile):
        return [line for line in profile.splitlines() if " = " in line]

    @time_limit(300)
    def test_a_dump_makes_a_new_display_the_same(self):
        self.sim, self.bus = self.make_bus("1-2:V554", "3-4:M751")
        for first, model in (1, "V554"), (3, "M751"):
            self.restore("[all]\n" + SETTINGS[model], "-m", first)
            profile = self.cli(f"-m {first} dump")
            self.assertLessEqual(set(self.lines(SETTINGS[model])), set(self.lines(profile)))
            self.assertNotRegex(profile, r"(?m)^(monitor_id|ip|mac|security|auto_id)")

            self.cli(f"-m {first + 1} set event.4 {CHRISTMAS}")
            profile = profile.replace(f"[monitor {first}]", "[all]")
            self.assertEqual(self.restore(profile, "-m", first + 1)["refused"], [])
            self.assertIn(f"overwrites event.4, which was: {CHRISTMAS}", self.notes)
            self.assertEqual(self.lines(self.cli(f"-m {first + 1} dump")), self.lines(profile))
            self.assertEqual(self.restore(profile, "-m", first + 1)["changed"], [])

    def test_even_a_quick_dump_keeps_the_dates_of_a_program_that_runs_once(self):
        self.sim, self.bus = self.make_bus("1:M751")
        self.cli("clock set 2026-12-24 12:00")
        self.cli("schedule 1 --off 14:00 --days once")
        profile = self.cli("dump --quick")
        self.assertLessEqual({"schedule1 = none", f"event.2 = {CHRISTMAS}"},
                             set(self.lines(profile)))
        self.assertEqual(self.restore(profile)["changed"], [])

    def test_another_generation_gets_what_it_can_hold_and_the_rest_is_named(self):
        self.sim, self.bus = self.make_bus("1:V554", "2:P402", "3:M551")
        self.restore("[all]\n" + SETTINGS["V554"], "-m", 1)
        wanted = {line.split()[0] for line in self.lines(SETTINGS["V554"])}
        profile = "[all]\n" + "\n".join(
            line for line in self.lines(self.cli("-m 1 dump"))
            if line.split()[0] in wanted or re.fullmatch(r"\S+\d = none", line))

        self.assertEqual(self.restore(profile, "-m", 2, status=3)["refused"],
                         ["summer_time", "input_name", "input_name.displayport", "power_save_mode",
                          "tile_layout.2", "holiday.7", "weekend", "event.2", "event.30"])
        self.assertIn("has no event.20, so that becomes schedule2", self.notes)
        self.assertEqual(self.sim.get(2, "schedule2").hex(" "), "18 3c 17 00 00 40 06 00")

        self.assertEqual(self.restore(profile, "-m", 3, status=3)["refused"],
                         ["power_save_mode", "tile_layout.2", "holiday.7", "weekend"])
        self.assertEqual(self.cli("-m 3 schedule").split("\n")[1:-1], [
            "  schedule1  on 07:30 days mon-fri input hdmi",
            "  schedule2  on 09:00 off 18:00 days sat,sun",
            "  schedule3  none", "  schedule4  none", "  schedule5  off 23:00 days sun",
            f"  event.2    {CHRISTMAS}", "  event.9    off 07:35 every holiday"])
        self.assertEqual(self.restore(profile, "-m", 3, status=3)["changed"], [])

    def test_a_setting_goes_to_the_control_that_the_generation_has_for_it(self):
        self.sim, self.bus = self.make_bus("1:M751", "2:P402")
        self.sim.set(1, "power_save.supported", 0)
        self.assertEqual(self.restore("[all]\npower_save = 0\n", "-m", 1)["changed"],
                         ["power_save_mode"])
        self.assertEqual(self.sim.get(1, "power_save_mode"), 2)
        self.restore("[all]\npower_save_mode = off\nzoom_percent = 150\n", "-m", 2)
        self.assertEqual([self.sim.get(2, name) for name in ("power_save", "zoom")], [0, 51])
        self.assertEqual(self.restore("[all]\nzoom_percent = 95\n", "-m", 2, status=3)["refused"],
                         ["zoom_percent"])

    def test_a_name_is_not_given_to_another_input(self):
        self.sim, self.bus = self.make_bus("1:M751")
        self.assertEqual(self.restore("[all]\ninput = vga\ninput_name = Laptop\n",
                                      status=1)["refused"],
                         ["input", "input_name"])

    def test_a_dump_of_the_released_necctl_restores_as_it_did(self):
        """released.ini is what necctl at 2dd4134 dumped from a P402 and an X651UHD."""
        profile = Path(__file__).with_name("released.ini").read_text()
        self.sim, self.bus = self.make_bus("1:P402", "2:X651UHD", "3:V554")
        self.cli("restore -", input=profile)
        self.assertEqual({frame.text[:4] for frame in map(wire.parse, self.sim.requests())
                          if frame.type == "A"} - {"01D6"}, {"C221", "C222"})
        self.assertEqual([self.each_display(name)[:2] for name in ("input", "backlight",
                                                                   "tile_position")],
                         [[0x11, 0x11], [55, 55], [3, 3]])
        self.assertEqual(self.sim.get(2, "schedule3").hex(), "071e1600111f0605")
        self.assertEqual([row["changed"] for row in self.cli_json("restore -", input=profile)],
                         [[], []])

        uhd = "[all]" + profile.split("[monitor 2]")[1]
        self.restore(uhd, "-m", 3)
        self.assertIn("on 07:30 off 22:00 days mon-fri input hdmi", self.cli("-m 3 schedule 3"))
