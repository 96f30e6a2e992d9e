# SPDX-License-Identifier: GPL-2.0
"""The later commands for identity, inputs, locks, layouts and emergency content."""

from harness import wire
from harness.cases.necsim import SimCase


class LaterSettings(SimCase):
    def test_capabilities_come_in_pieces(self):
        self.start()
        pieces = [wire.parse(self.exchange(wire.command(1, f"F3 {offset:04X}"))).body[6:]
                  for offset in (*range(0, 352, 32), 352, 0xffff)]
        self.assertEqual([len(piece) for piece in pieces], [32] * 11 + [0, 0])
        self.assertIn(b"mpu_ver(%s)" % self.sim.get(1, "firmware"), b"".join(pieces))
        self.sim.set(1, "capabilities", b"")
        self.check_exchanges("F3 0000 > BE")

    def test_addresses_and_firmware(self):
        self.start("7:M751", "8:X651UHD")
        self.check_exchanges("""C22A 45    > C32A 00 45 04 C0000207
                                C220 00    > C320 00 020000000007
                                CA02 01    > CB02 01 01
                                C22B 0F 01 > C32B 00 0F
                                C22B 0F 02 > C32B FF 0F
                                C22A 0F    > C32A 00 0F 01""", 7)
        self.check_exchanges("C22A 45 > C32A FF 45 04", 8)

    def test_the_list_of_inputs(self):
        self.start("1:M751")
        self.check_exchanges("CA0F 00 > CB0F 00 00 07 0D 0F 10 11 12 87 88")

    def test_each_input_has_its_own_name(self):
        self.start("1:M551")
        self.check_exchanges(f"""CA04 01 {"41" * 14} > CB04 01 00
                                 CA04 01 {"42" * 15} > CB04 01 01
                                 CA04 01 C4          > CB04 01 01
                                 CA04 04 12 43       > CB04 04 00
                                 CA04 00             > CB04 00 {"41" * 14}
                                 CA04 02             > CB04 02 00
                                 CA04 03 11          > CB04 03 00 11 48444D4931
                                 CA04 03 03          > CB04 03 01 03
                                 CA04 04 03 43       > CB04 04 01
                                 CA04 05 03          > CB04 05 01""")
        self.sim.set(1, "input", 0x12)
        self.assertEqual(self.sim.get(1, "input_name"), b"C")
        self.check_exchanges("CA04 05 00 > CB04 05 00")
        self.assertEqual(self.sim.get(1, "input_name"), b"HDMI2")

    def test_power_save(self):
        self.start("1:X651UHD")
        self.check_exchanges("""CA0B 01 02 > CB0B 01 00
                                CA0B 01 03 > CB0B 01 01
                                CA0B 00    > CB0B 00 02
                                CA0B 03 78 > CB0B 03 00
                                CA0B 03 79 > CB0B 03 01
                                CA0B 03 00 > CB0B 03 01
                                CA0B 02    > CB0B 02 78
                                CA0B 04    > CB0B 04 0C""")

    def test_locks_need_the_pin(self):
        self.start("1:V554")
        self.sim.set(1, "pin", "1239")
        self.check_exchanges("""CA0C 01 03 00 3331 3332 3333 3339 > CB0C 01 00
                                CA0C 01 00 00 3331 3332 3333 3338 > CB0C 01 01
                                CA0C 02                           > CB0C 02 03
                                CA1B 01 01 02 03 09               > CB1B 00 01
                                CA1B 00 01 02 03 08               > CB1B 01 01""")
        self.assertEqual(self.sim.get(1, "cm_lock"), 1)

    def test_key_locks(self):
        self.start("1:M551")
        self.check_exchanges("CA33 02 01 01 01 05 32 00 > CB33 00")
        self.sim.set(1, "locks_reply", "CB32")
        self.check_exchanges("""CA33 03 01 01 01 05 32 00 > CB32 01
                                CA33 02 01 01 01 33 32 00 > CB32 01
                                CA32                      > CB32 02 01 01 01 05 32 00""")

    def test_a_stored_layout_takes_effect_when_it_is_applied(self):
        self.start("1:V554")
        windows = "02 110F0000" + "01" * 16
        self.check_exchanges(f"""CA17 00 04 03 02 06 02           > CB17 00 00
                                 CA17 00 04 03 02 07 02           > CB17 00 01
                                 CA17 00 05 03 02 06 02           > CB17 00 01
                                 CA17 01 04                       > CB17 01 00 04 03 02 06 02
                                 CA17 01 05                       > CB17 01 01 05 00 00 00 00
                                 CA20 00 04 {windows} {"00" * 12} > CB20 00 00
                                 CA20 01 04                       > CB20 01 00 04 {windows}""")
        names = "tile_columns tile_rows tile_position tile_enable tile_bezel_comp pip_mode".split()
        self.assertEqual([self.sim.get(1, name) for name in names], [1] * 6)
        self.check_exchanges("""CA17 02 04 > CB17 02 00
                                CA20 02 04 > CB20 02 00""")
        self.assertEqual([self.sim.get(1, name) for name in names], [3, 2, 6, 2, 2, 2])

    def test_the_video_outputs_exclude_each_other(self):
        self.start("1:M751")
        self.check_exchanges("""CA36 01 12 > CB36 01 01 12
                                CA39 01 01 > CB39 01 00 01
                                CA35 01 01 > CB35 01 00 01
                                CA36 01 12 > CB36 01 00 12
                                CA37 01 03 > CB37 01 01 03
                                CA39 01 00 > CB39 01 01 00""")
        self.sim.set(1, "input", 0x0f)
        self.sim.set(1, "dp_version", 3)
        self.check_exchanges("CA35 01 00 > CB35 01 01 00")

    def test_emergency_content_leaves_only_stop_and_power_off(self):
        self.start("1:V554")
        self.check_script("""A CA1F 01     > B CB1F 01 00
                             C 0010        > B BE
                             A C217        > B BE
                             A C203D6 0001 > B BE
                             A 01D6        > B 02 00 D6 00 0004 0001
                             A CA1F 00     > B CB1F 00 00
                             C 0010        > D 00 0010 00 0064 0046
                             A CA1F 01     > B CB1F 01 00
                             A C203D6 0004 > B 00 C203D6 0004
                             A C203D6 0001 > B 00 C203D6 0001""")
