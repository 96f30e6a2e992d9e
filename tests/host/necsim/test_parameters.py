# SPDX-License-Identifier: GPL-2.0
"""necsim gets and sets parameters (types C and E) as each model does."""

from harness.cases.necsim import SimCase


class Parameters(SimCase):
    def test_the_manuals_example(self):
        self.start()
        self.sim.set(1, "backlight", 50)
        for request, reply in [
            ("01 30 41 30 43 30 36 02 30 30 31 30 03 04 0D",
             "01 30 30 41 44 31 32 02 30 30 30 30 31 30 30 30 30 30 36 34 30 30 33 32 03 05 0D"),
            ("01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D",
             "01 30 30 41 46 31 32 02 30 30 30 30 31 30 30 30 30 30 36 34 30 30 35 30 03 03 0D"),
        ]:
            self.assertEqual(self.exchange(bytes.fromhex(request)), bytes.fromhex(reply))
        self.assertEqual([self.sim.get(1, name) for name in (0x0010, "backlight.sets", "saves")],
                         [80, 1, 0])

    def test_a_set_out_of_range_is_only_echoed(self):
        self.start()
        self.check_script("""E 0010 0064 > F 00 0010 00 0064 0064
                             E 0010 0065 > F 00 0010 00 0064 0065
                             C 0010      > D 00 0010 00 0064 0064
                             E 0060 0000 > F 00 0060 00 0011 0000
                             E 0060 0010 > F 00 0060 00 0011 0010
                             C 0060      > D 00 0060 00 0011 0003""")

    def test_some_values_can_be_set_but_never_read(self):
        self.start("1:X461UNV")
        self.check_script("""E 0060 0004 > F 00 0060 00 0011 0004
                             C 0060      > D 00 0060 00 0011 0011
                             E 008D 0001 > F 00 008D 00 0002 0001
                             E 008D 0000 > F 00 008D 00 0002 0000
                             C 008D      > D 00 008D 00 0002 0002
                             E 02D3 0002 > F 00 02D3 00 0003 0002
                             E 02D3 0003 > F 00 02D3 00 0003 0003
                             C 02D3      > D 00 02D3 00 0003 0001""")

    def test_generations_differ(self):
        self.start("1:X461UNV", "2:P402", "3:V422", "4:V423")
        self.check_script("""C 008C > D 00 008C 00 0052 0029
                             C 0092 > D 00 0092 00 003F 0020
                             C 008F > D 01 008F 00 0000 0000
                             C 107F > D 01 107F 00 0000 0000
                             C 029A > D 00 029A 00 0002 0001""")
        for monitor_id in (2, 3, 4):
            self.check_script("""C 008C > D 00 008C 00 0018 000C
                                 C 0092 > D 00 0092 00 0064 0032
                                 C 008F > D 00 008F 00 000C 0006
                                 C 107F > D 00 107F 00 03FF 0000
                                 C 029A > D 01 029A 00 0000 0000""", monitor_id)

    def test_unsupported_until_it_is_added(self):
        self.start()
        self.check_script("""C 00FF      > D 01 00FF 00 0000 0000
                             C 7700      > D 01 7700 00 0000 0000
                             E 119E 0001 > F 01 119E 00 0000 0000
                             E 02B4 0001 > F 01 02B4 00 0000 0000""")
        self.sim.set(1, "11-9E.supported", 1)
        self.sim.set(1, "11-9E.max", 2)
        self.check_script("""E 119E 0001 > F 00 119E 00 0002 0001
                             C 119E      > D 00 119E 00 0002 0001""")
        self.assertEqual(self.sim.parameters(1)["11-9E"], 1)

    def test_temperature_is_that_of_the_selected_sensor(self):
        self.start()
        for sensor, degrees in enumerate((25, -25, -0.5), 1):
            self.sim.set(1, f"temperature{sensor}", degrees)
        self.check_script("""E 0278 0002 > F 00 0278 00 0003 0002
                             C 0279      > D 00 0279 00 FFFF FFCE
                             E 0278 0003 > F 00 0278 00 0003 0003
                             C 0279      > D 00 0279 00 FFFF FFFF
                             E 0278 0001 > F 00 0278 00 0003 0001
                             C 0279      > D 00 0279 00 FFFF 0032""")
        self.sim.set(1, "sensors", 1)
        self.check_script("C 0278 > D 00 0278 00 0001 0001")
        self.sim.set(1, "sensors", 0)
        self.check_script("C 0279 > D 01 0279 00 0000 0000")

    def test_fan_state_is_that_of_the_selected_fan(self):
        self.start("1:X651UHD")
        self.sim.set(1, "fan2", "fault")
        self.check_script("""C 027B      > D 00 027B 00 0002 0001
                             E 027A 0002 > F 00 027A 00 0003 0002
                             C 027B      > D 00 027B 00 0002 0002""")

    def test_tile_position_follows_the_size_of_the_wall(self):
        self.start()
        self.check_script("""E 02D0 0003 > F 00 02D0 00 000A 0003
                             E 02D1 0002 > F 00 02D1 00 000A 0002
                             E 02D2 0006 > F 00 02D2 00 0006 0006
                             E 02D1 0001 > F 00 02D1 00 000A 0001
                             C 02D2      > D 00 02D2 00 0003 0003""")

    def test_factory_reset_is_momentary_and_keeps_the_id(self):
        self.start(7)
        fresh = self.sim.parameters(7)
        self.check_script("""E 0010 0001 > F 00 0010 00 0064 0001
                             E 0060 0011 > F 00 0060 00 0011 0011""", 7)
        self.assertNotEqual(self.sim.parameters(7), fresh)
        self.check_script("E 02CB 0001 > F 00 02CB 01 000A 0001", 7)
        self.assertEqual(self.sim.parameters(7), fresh)

    def test_a_remote_control_may_set_any_value(self):
        self.start()
        self.sim.set(1, "input", 0xff)
        self.check_script("C 0060 > D 00 0060 00 0011 00FF")
