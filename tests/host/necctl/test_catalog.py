# SPDX-License-Identifier: GPL-2.0
"""necctl's catalog of controls."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from harness import sim
from harness.cases.necctl_host import HostNecctlCase
from harness.paths import ROOT

# These can be read and written, but no profile holds them.
NO_SETTINGS = {"power_mode", "fan_select", "uniformity_corner", "cec_search", "cm_watchdog_kick",
               "dual_chain_activate"}


class Catalog(HostNecctlCase):
    def controls(self, *pattern):
        rows = json.loads(self.necctl("controls", "--json", *pattern).stdout)
        self.assertEqual(len(rows), len({row["name"] for row in rows}))
        return {row["name"]: row for row in rows}

    def test_every_known_parameter_is_there(self):
        evidence = {row["opcode"]: row["evidence"] for row in self.controls().values()
                    if "opcode" in row}
        kinds = list(evidence.values())
        for kind, least in ("manual", 116), ("reported", 14), ("later_models", 335):
            self.assertGreaterEqual(kinds.count(kind), least, kind)

    def test_no_parameter_has_two_rows_by_mistake(self):
        opcodes = [row["opcode"] for row in self.controls().values() if "opcode" in row]
        # These two are each shown in two ways.
        self.assertEqual({opcode for opcode in opcodes if opcodes.count(opcode) > 1},
                         {"00-FF", "10-7F"})

    def test_the_codec_agrees_on_actions_and_on_what_cuts_the_link(self):
        program = Path(self.enterContext(tempfile.TemporaryDirectory())) / "parameter_traits"
        subprocess.run(["gcc", "-D_GNU_SOURCE", "-I.", "-Idriver", "-Iuserspace/necctl",
                        "-o", program, Path(__file__).resolve().with_name("parameter_traits.c"),
                        "userspace/necctl/controls/catalog_parameters.c", "driver/core/controls.c",
                        *ROOT.glob("driver/codec/*.c")], cwd=ROOT, check=True)
        lines = subprocess.check_output([program], text=True)
        catalog, codec = (dict(re.findall(rf"^{source} (\w+) (\w+)", lines, re.M))
                          for source in ("catalog", "codec"))
        self.assertEqual(set(codec.values()), {"action", "cuts_link", "selector"})
        # The driver never sets these two by itself, so to it they are settings like any other.
        self.assertEqual(catalog, codec | {"110b": "selector", "11c7": "selector"})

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
        self.assertEqual([controls["auto_hdr_gamma"][key] for key in ("opcode", "access")],
                         ["11-B2", "rw"])

    def read_back(self, name, words):
        """What a profile makes of each of these values of a control."""
        text = "".join(f"[monitor {n}]\n{name} = {word}\n" for n, word in enumerate(words, 1))
        return re.findall(rf"^{name} = (.*)",
                          self.necctl("restore", "--check", "-", input=text.encode()).stdout, re.M)

    def test_every_name_reads_back_as_the_first_of_its_value(self):
        for name, row in self.controls().items():
            if row["access"] != "rw" or row["force"] or name in NO_SETTINGS or "names" not in row:
                continue
            first = {value: word for word, value in reversed(row["names"].items())}
            with self.subTest(name):
                self.assertEqual(self.read_back(name, row["names"]),
                                 [first[value] for value in row["names"].values()])
                self.assertFalse([word for word in first.values() if re.fullmatch(r"\d", word)])

    def test_numbers_in_older_dumps_keep_their_values_on_the_line(self):
        controls = self.controls()
        rotation = {0: 1, 1: 2, 90: 2, 270: 4}
        for name, values in {
            "auto_brightness": {0: 0, 1: 1, 2: 2}, "cec": {0: 1, 1: 2, 2: 3},
            "sve_print_preview": {0: 1, 1: 2, 2: 3}, "local_dimming": {0: 1, 1: 2, 2: 3, 3: 4},
            "windows_rotate": rotation, **{f"window_{n}_rotate": rotation for n in range(1, 5)},
            "input": {9: 9, 137: 137}, "picture_mode": {28: 28}, "aspect": {10: 10},
        }.items():
            self.assertEqual([controls[name]["names"][word]
                              for word in self.read_back(name, values)], [*values.values()], name)

    def test_values_units_and_marks(self):
        lines = {line.split()[0]: line for line in self.necctl("controls").stdout.splitlines()}
        for name, words in {"zoom": "100..300 %", "fan_speed": "high, low",
                            "gain_green": "[sources disagree] [unconfirmed",
                            "line_out": "[unconfirmed", "menu_reset": "[--force: factory",
                            "control_port": "[--force: always]"}.items():
            self.assertIn(words, lines[name])
        self.assertNotIn("[", lines["backlight"])
