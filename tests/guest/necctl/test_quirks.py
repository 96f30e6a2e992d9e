# SPDX-License-Identifier: GPL-2.0
"""necctl with transient NULL replies, wrong maxima, and the values of later models."""

from harness import wire
from harness.cases.necctl import NecctlCase


class TransientNulls(NecctlCase):
    """A display can be busy for a reason that the driver does not know."""

    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1, retries=0)
        self.sim.set(1, "schedule1", bytes.fromhex("071e1600111f0605"))

    def test_not_mistaken_for_the_old_form_of_schedules(self):
        for count, tries_old_form in (1, False), (3, True):
            self.sim.fault("null", count=count)
            self.assertIn("input hdmi", self.cli("schedule 1"))
            self.assertEqual(wire.command(1, "C213 00") in self.sim.requests(), tries_old_form)

    def test_not_mistaken_for_an_unsupported_setting(self):
        whole = self.cli("dump --quick")
        before = self.sim.requests().index(wire.command(1, "C221 00"))
        self.sim.fault("null", skip=before, count=4)
        self.assertEqual(self.cli("dump --quick"), whole)
        self.sim.fault("null", skip=before, count=0)
        self.assertIn("INCOMPLETE", self.cli("dump --quick", status=4))


class Quirks(NecctlCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1)

    def test_a_display_that_refuses_the_power_query_is_otherwise_usable(self):
        whole, = self.cli_json("status")
        self.sim.fault("null", request="A01D6", count=0)
        del whole["power_mode"]
        self.assertEqual(self.cli_json("status"), [whole])
        self.assertIn("temperatures", self.cli_json("info")[0])
        self.cli("restore -", input="[all]\nvolume = 3")
        self.assertIn("does not tell its power mode", self.cli("doctor"))
        self.sim.set(1, "mode", "null")
        self.cli_stderr(4, "status")

    def test_a_maximum_below_the_value_is_ignored(self):
        for maximum in 0, 20:
            self.sim.set(1, "volume", 50)
            self.sim.set(1, "volume.reported", maximum)
            self.cli_stderr(3, "get volume_max")
            for change, level in ("+5", 55), ("60", 60), ("+70", 100):
                self.cli("set volume", change)
                self.assertEqual(self.sim.get(1, "volume"), level)
            self.bus.monitor(1).write("volume", 70)
            self.assertEqual(self.sim.get(1, "volume"), 70)

    def test_arguments_take_units_and_the_formats_of_profiles(self):
        for argv, field, value in [(["color_temperature", "6500K"], "color_temperature", 39),
                                   (["backlight", "80 %"], "backlight", 80),
                                   (["backlight", "\u20135", "%"], "backlight", 75),
                                   (["input", "\u201cHDMI\u201d\u00a0"], "input", 0x11)]:
            self.cli("set", *argv)
            self.assertEqual(self.sim.get(1, field), value, argv)

    def test_values_of_later_models(self):
        for name, opcode, word, value, read in [("auto_hdr_gamma", "11-B2", "0", 2, 0),
                                                ("window_1_rotate", "11-12", "270", 4, "270"),
                                                ("cec", "11-76", "2", 3, "mode2")]:
            self.sim.set(1, f"{opcode}.supported", 1)
            self.sim.set(1, f"{opcode}.max", 4)
            self.cli(f"set {name} {word}")
            self.assertEqual(self.sim.get(1, opcode), value)
            self.assertEqual(self.cli_json("get", name)[0][name], read)
