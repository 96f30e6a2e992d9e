# SPDX-License-Identifier: GPL-2.0
"""Events, holidays, summer time and the clock of the later generations."""

from harness.cases.necsim import SimCase

EMPTY = "01 18 3C 00 00 00 00 64 0D 20 00"
PAD = "000000"


class Events(SimCase):
    def check_write(self, entry, status):
        self.check_exchanges(f"C23E {entry} {PAD} > C33E {status} {entry} {PAD}")

    def test_each_model_has_its_number_of_events(self):
        self.start()
        for model, count in ("V554", 30), ("M551", 10), ("M751", 14):
            self.sim.add(1, model)
            self.check_exchanges(f"""C23D {count - 1:02X} > C33D {count - 1:02X} {EMPTY} {PAD}
                                     C23D {count:02X}     > BE""")
            self.check_write(f"{count:02X} 01 07 00 00 1F 06 00 64 0D 20 00", "01")

    def test_only_the_v554_keeps_the_picture_mode_and_the_order(self):
        self.start()
        for model, mode, order in ("V554", "04", "02"), ("M551", "00", "00"), ("M751", "00", "00"):
            self.sim.add(1, model)
            self.check_write("09 02 16 1E 88 1F 06 04 64 0D 20 02", "00")
            self.assertEqual(self.sim.get(1, "event10"),
                             bytes.fromhex(f"02 16 1E 88 1F 06 {mode} 64 0D 20 {order}"))

    def test_a_bad_event_is_not_stored(self):
        self.start("1:V554")
        for index, value in [(0, 0), (0, 3), (1, 25), (2, 61), (3, 1), (4, 128), (5, 128),
                             (7, 101), (8, 14), (9, 33), (10, 31)]:
            event = bytearray.fromhex(EMPTY)
            event[index] = value
            self.check_write("00" + event.hex().upper(), "01")
        self.assertEqual(self.sim.get(1, "event1"), bytes.fromhex(EMPTY))

    def test_the_m751_takes_only_weekly_and_dated_events(self):
        self.start("1:M751")
        for kind in range(0x80):
            self.check_write(f"00 01 07 00 00 1F {kind:02X} 00 1A 0C 18 00",
                             "00" if kind in (0x02, 0x06, 0x40, 0x44) else "01")
        self.check_write("09 01 07 00 00 1F 06 00 64 0D 20 00", "00")
        self.check_exchanges("CA0E 00 > CB0E 00 01 02")

    def test_the_short_form_and_enabling(self):
        self.start("1:V554")
        self.sim.set(1, "event_form", "short")
        short = "00 01 07 00 00 1F 02 00 64 0D 20"
        self.check_exchanges(f"""C23E {short} 00 {PAD} > BE
                                 C23E {short} {PAD}    > C33E 00 {short} {PAD}
                                 C23F 00 01            > C33F 00 00 01
                                 C23F 00 02            > C33F 01 00 02
                                 C23F 1E 01            > C33F 01 1E 01
                                 C23D 00 > C33D 00 01 07 00 00 1F 06 00 64 0D 20 00 {PAD}""")


class Calendar(SimCase):
    def test_a_holiday_may_be_cut_short(self):
        self.start("1:V554")
        span, day = "31 03 1A 0C 18 00 00 0C 1F", "31 02 00 05 01"
        self.check_exchanges(f"""CA19 01 {span}         > CB19 01 00 {span}
                                 CA19 01 {day}          > CB19 01 00 {day} 00 00 00 00
                                 CA19 01 31 02 00 0D 01 > CB19 01 01 31 02 00 0D 01 00 00 00 00
                                 CA19 01 32 02 00 05 01 > CB19 01 01 32 02 00 05 01 00 00 00 00
                                 CA19 00 31             > CB19 00 {day} 00 00 00 00
                                 CA19 00 32             > BE
                                 CA19 01 31 00 00       > BE
                                 CA19 01 31 00 00 00    > CB19 01 00 31 {"00" * 8}""")
        self.assertEqual(self.sim.get(1, "holiday50"), bytes(8))

    def test_the_weekend_and_the_status_in_read_replies(self):
        self.start("1:V554")
        self.check_exchanges("""CA1A 00    > CB1A 00 60
                                CA1A 01 30 > CB1A 01 00 30
                                CA1A 01 80 > CB1A 01 01 80""")
        self.sim.set(1, "read_status", 1)
        self.check_exchanges(f"""CA1A 00    > CB1A 00 00 30
                                 CA19 00 01 > CB19 00 00 01 {"00" * 8}""")

    def test_a_summer_time_rule_is_checked_in_the_displays_base(self):
        self.start("1:M551")
        in_hex, in_decimal = "0305010200 0C0501173B 00", "0305010200 1205012359 00"
        for base, good, bad in ("hex", in_hex, in_decimal), ("decimal", in_decimal, in_hex):
            self.sim.set(1, "rule_base", base)
            self.check_exchanges(f"""CA01 01 {good} > CB01 01 00
                                     CA01 01 {bad}  > CB01 01 01
                                     CA01 00        > CB01 00 00 {good}""")
        self.check_exchanges("""CA01 03 01 > CB01 03 00
                                CA01 03 02 > CB01 03 01
                                CA01 02    > CB01 02 00 01""")

    def test_time_zone_and_server(self):
        self.start("1:M751")
        name = b"ntp.example".hex().upper().ljust(64, "0")
        self.check_exchanges(f"""C230           > C330 18
                                 C231 30        > C331 00 30
                                 C231 31        > C331 01 31
                                 C21B 01 {name} > C31B 00
                                 C21B 02 {name} > C31B 01
                                 C21A           > C31A 01 {name}""")
        self.assertEqual([self.sim.get(1, field) for field in ("time_zone", "time_server")],
                         [0x30, b"ntp.example"])

    def test_the_m_series_reserves_the_last_byte_of_the_clock(self):
        self.start("1:M751")
        self.check_exchanges("""C212 1A 07 04 06 09 1E 01 > C312 00 1A 07 04 06 09 1E 01
                                C212 0E 07 04 05 09 1E 00 > C312 01 0E 07 04 05 09 1E 00
                                C211                      > C311 1A 07 04 06 09 1E 00""")
