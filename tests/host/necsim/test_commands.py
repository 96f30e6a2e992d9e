# SPDX-License-Identifier: GPL-2.0
"""necsim answers each command (type A) in the layout that the protocol gives it."""

from harness import wire
from harness.cases.necsim import SimCase

PADDING = "00" * 7


class Commands(SimCase):
    def test_save(self):
        self.start()
        self.assertEqual(self.exchange(bytes.fromhex("01 30 41 30 41 30 34 02 30 43 03 76 0D")),
                         bytes.fromhex("01 30 30 41 42 30 36 02 30 30 30 43 03 77 0D"))
        self.assertEqual(self.sim.get(1, "saves"), 1)

    def test_models_and_serial_numbers(self):
        self.start(1, "2:V422", "3:V423", "4:X461UNV")
        names = ["50343032", "56343232", "56343233", "58343631554E56"]
        for monitor_id, name in enumerate(names, 1):
            self.check_script(f"""A C217 > B C317 {name}
                                  A C216 > B C316 335A 303030303{monitor_id} 4E41""", monitor_id)

    def test_identity_may_be_any_bytes(self):
        self.start()
        self.sim.set(1, "model", b' P"\n\xff\0')
        self.sim.set(1, "serial", b"")
        self.check_script("""A C217 > B C317 20 50 22 0A FF 00
                             A C216 > B C316""")
        self.assertEqual(self.sim.get(1, "model"), b' P"\n\xff\0')

    def test_timing_and_diagnosis(self):
        self.start()
        self.check_script("""A 07 > B 4E 03 12A9 1770
                             A B1 > B A1 00""")
        self.sim.set(1, "timing", b"\xc0\0\0\0\0")
        self.sim.set(1, "diagnosis", b"\x80\xb0")
        self.check_script("""A 07 > B 4E C0 0000 0000
                             A B1 > B A1 80 B0""")

    def test_power(self):
        self.start()
        self.check_script("""A 01D6        > B 02 00 D6 00 0004 0001
                             A C203D6 0002 > B 01 C203D6 0002
                             A 01d6        > B 02 00 D6 00 0004 0001
                             A C203D6 0004 > B 00 C203D6 0004
                             A 01D6        > B 02 00 D6 00 0004 0004
                             A C203D6 0001 > B 00 C203D6 0001
                             A 01D6        > B 02 00 D6 00 0004 0001""")
        self.sim.set(1, "power", "suspend")
        self.check_script("A 01D6 > B 02 00 D6 00 0004 0003")

    def test_asset_text_is_raw_and_comes_in_two_pieces(self):
        self.start()
        first, second = "Lobby_" + "x" * 26, "east\x01\x03" + "\0" * 26
        self.check_script(f"""A C00E 00 {first}  > B 00 C00E 00 {first}
                              A C00E 20 {second} > B 00 C00E 20 {second}
                              A C00E 40 z        > B 01 C00E 40 z
                              A C00B 00 20       > B C10B {first}
                              A C00B 20 20       > B C10B {second}
                              A C00B 21 20       > B BE
                              A C00B 00 21       > B BE""")
        self.assertEqual(self.sim.get(1, "asset"), first.encode() + b"east\x01\x03")

    def test_clock_is_binary_and_must_be_a_real_time(self):
        self.start()
        self.check_script("""A C212 1A 0C 1F 04 17 3B 01 > B C312 00 1A 0C 1F 04 17 3B 01
                             A C212 1A 02 1D 00 00 00 00 > B C312 01 1A 02 1D 00 00 00 00
                             A C212 1A 01 01 00 00 3C 00 > B C312 01 1A 01 01 00 00 3C 00
                             A C212 1A 01 01 07 00 00 00 > B C312 01 1A 01 01 07 00 00 00
                             A C212 64 01 01 00 00 00 00 > B C312 01 64 01 01 00 00 00 00
                             A C211                      > B C311 1A 0C 1F 04 17 3B 01""")
        self.assertEqual(self.sim.get(1, "clock"), "2026-12-31 23:59")
        self.sim.set(1, "clock", "2026-03-01 09:30")
        self.check_script("A C211 > B C311 1A 03 01 00 09 1E 01")

    def test_schedules(self):
        self.start()
        weekdays = f"07 1E 16 00 11 1F 02 05 {PADDING}"
        too_late = f"19 00 16 00 11 1F 02 05 {PADDING}"
        self.check_script(f"""A C221 06            > B C321 06 18 3C 18 3C 00 00 00 00 {PADDING}
                              A C222 06 {weekdays} > B C322 00 06 {weekdays}
                              A C222 07 {weekdays} > B C322 01 07 {weekdays}
                              A C222 06 {too_late} > B C322 01 06 {too_late}
                              A C221 06            > B C321 06 {weekdays}
                              A C215 06 01         > B C315 00 06 01
                              A C215 07 01         > B C315 01 07 01
                              A C221 06            > B C321 06 07 1E 16 00 11 1F 06 05 {PADDING}
                              E 02E6 0007          > F 00 02E6 01 0007 0007
                              A C221 06            > B C321 06 {weekdays}""")

    def test_old_schedules_number_their_inputs_differently(self):
        self.start()
        for old, code in {0: 0x03, 1: 0x01, 2: 0x02, 3: 0x0c, 4: 0x05, 5: 0x07, 7: 0x00}.items():
            short = f"00 08 00 12 00 {old:02X} 7F 05"
            long = f"00 08 00 12 00 {code:02X} 7F 05 00 {PADDING}"
            self.check_script(f"""A C214 {short} > B C314 00 {short}
                                  A C213 00      > B C313 {short}
                                  A C221 00      > B C321 {long}""")
        self.sim.set(1, "long_schedules", 0)
        self.check_script(f"""A C214 00 08 00 12 00 06 7F 05 > B C314 01 00 08 00 12 00 06 7F 05
                              A C221 00                      > B BE
                              A C213 00                      > B C313 {short}""")

    def test_security_lock_needs_the_pin(self):
        self.start()
        self.sim.set(1, "pin", "1239")
        self.check_script("""A C21D 01 00 00 00 00 > B C31D 01 00
                             A C21D 01 01 02 03 09 > B C31D 00 01
                             A C21D 00 01 02 03 08 > B C31D 01 01
                             A C21D 02 01 02 03 09 > B C31D 01 01
                             A C21D 00 01 02 03 09 > B C31D 00 00""")

    def test_tv_channel(self):
        self.start(1, "2:X461UNV")
        self.check_script("""A C22D 80010203 0405 > B C32D 80010203 0405
                             A C22C               > B C32C 80010203 0405""")
        self.sim.set(1, "tuner", 0)
        self.check_script("""A C22C               > B C22C
                             A C22D 00000007 0001 > B C22D""")
        self.check_script("A C22C > B BE", 2)

    def test_later_commands_need_a_later_model(self):
        self.start(1, "2:X651UHD")
        self.check_script("""A C210 0017 03 > B BE
                             A CA02 00      > B BE
                             A C22A 02      > B BE""")
        self.check_script("""A C210 0017 03 > B C310 0017
                             C 0062         > D 00 0062 00 0064 0029
                             A C210 0058 03 > B C310 0058
                             C 0060         > D 00 0060 00 0086 0012
                             A C210 004E 03 > B C310 004E
                             A 01D6         > B 02 00 D6 00 0004 0004
                             A CA02 00      > B CB02 00 00 R1.000A
                             A C22A 02      > B C32A 00 02 04 020000000002""", 2)
        self.assertEqual(self.sim.get(2, "keys"), b"\x17\x58\x4e")

    def test_unknown_and_malformed_requests_get_null(self):
        self.start()
        self.assertEqual(self.exchange(wire.command(1, "C299")),
                         bytes.fromhex("01 30 30 41 42 30 34 02 42 45 03 01 0D"))
        self.check_script("""A           > B BE
                             A C217 00   > B BE
                             A C203D6 00 > B BE
                             A C221 0G   > B BE
                             C 001       > B BE
                             C 0010 00   > B BE
                             E 0060 11   > B BE
                             F 0010 0000 > B BE""")
