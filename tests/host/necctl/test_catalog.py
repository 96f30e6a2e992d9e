# SPDX-License-Identifier: GPL-2.0
"""necctl's catalog of controls."""

import json

from harness import sim
from harness.cases.necctl_host import HostNecctlCase


class Catalog(HostNecctlCase):
    def controls(self, *pattern):
        rows = json.loads(self.necctl("controls", "--json", *pattern).stdout)
        self.assertEqual(len(rows), len({row["name"] for row in rows}))
        return {row["name"]: row for row in rows}

    def test_every_known_parameter_is_there(self):
        evidence = {row["opcode"]: row["evidence"] for row in self.controls().values()
                    if "opcode" in row}
        kinds = list(evidence.values())
        self.assertEqual([kinds.count(kind) for kind in ("manual", "reported", "later_models")],
                         [116, 14, 335])

    def test_simulator_agrees_on_names_and_opcodes(self):
        controls = self.controls()
        with sim.Sim(1) as necsim:
            names = necsim.command("help parameters").replace("PP-CC", "").split()
            self.assertGreater(len(names), 100)
            for number, name in enumerate(names):
                necsim.set(1, f"{name}.max", 1000 + number)
                self.assertEqual(necsim.get(1, controls[name]["opcode"] + ".max"), 1000 + number)

    def test_search(self):
        self.assertEqual(set(self.controls("02-1a")), {"picture_mode"})
        self.assertEqual(set(self.controls("GAIN_*")), {"gain_red", "gain_green", "gain_blue"})
        self.assertLessEqual({"backlight", "black_level"}, set(self.controls("brightness")))
        self.assertIn("did you mean sharpness?", self.refused("controls", "sharpnes_"))

    def test_values_that_later_models_add(self):
        controls = self.controls()
        for name, values in {
            "menu_reset": dict(slot=15, network=16, input=19),
            "picture_mode": dict(retail=28, conferencing=29, transportation=30, native=31),
            "gamma": dict(bt1886=15, hlg=16, pq=17), "sve_preset": dict(low_blue=19, signage=22),
            "pip_audio": dict(hdmi2=23), "osd_rotation": dict(auto=2), "aspect": dict(auto=11),
            "dp_link_rate": dict(hbr3=4), "osd_language": dict(czech=15), "cec": dict(mode2=3),
            "cec_search": dict(run=1, no=1, yes=2),
            "cm_watchdog_kick": dict(restart=1, stop=2, running=1, stopped=2),
        }.items():
            self.assertLessEqual(values.items(), controls[name]["names"].items(), name)
        for name in "auto_hdr_gamma", "signal_encoding":
            self.assertEqual([controls[name][key] for key in ("opcode", "access")], ["11-B2", "rw"])

    def test_values_units_and_marks(self):
        lines = {line.split()[0]: line for line in self.necctl("controls").stdout.splitlines()}
        for name, words in {"zoom": "100..300 %", "fan_speed": "high, low",
                            "gain_green": "[sources disagree] [unconfirmed",
                            "line_out": "[unconfirmed", "menu_reset": "[--force: factory",
                            "control_port": "[--force: always]"}.items():
            self.assertIn(words, lines[name])
        self.assertNotIn("[", lines["backlight"])
