# SPDX-License-Identifier: GPL-2.0
"""The proof-of-play log."""

from harness import wire
from harness.cases.necsim import SimCase

NO_RECORD = "01 0000" + "00" * 19


def record(number, source, minute):
    return f"00 {number:04X} {source} 0780 0438 04000000 07EA 0C 17 09 {minute:02X} 00 00 0000"


class Playlog(SimCase):
    def test_a_needless_start_or_stop(self):
        self.start()
        for model, needless in ("X651UHD", "BE"), ("V554", "CB15 00 02"), ("M551", "CB15 00 02"):
            self.sim.add(1, model)
            self.check_exchanges(f"""CA15 00 00 > {needless}
                                     CA15 00 01 > CB15 00 00
                                     CA15 00 01 > {needless}
                                     CA15 00 03 > CB15 00 01
                                     CA15 02    > CB15 02 00 0000 03E8 01""")

    def test_a_range_draws_a_reply_for_each_record(self):
        self.start("1:V554")
        self.sim.set(1, "playlog", 4)
        self.assertEqual(self.exchange(wire.command(1, "CA15 03 0002 0003")),
                         wire.reply(1, "B", "CB15 03" + record(2, "0F", 31)) +
                         wire.reply(1, "B", "CB15 03" + record(3, "11", 32)))
        self.assertEqual(self.sim.counters()["replies"], 2)
        self.sim.set(1, "playlog_shift", 10)
        self.check_exchanges(f"""CA15 01           > CB15 01 {record(4, "0F", 43)}
                                 CA15 03 0000 0001 > CB15 03 {NO_RECORD}
                                 CA15 03 0004 0005 > CB15 03 {NO_RECORD}
                                 CA15 03 0002 0001 > CB15 03 {NO_RECORD}
                                 CA15 00 02        > CB15 00 00
                                 CA15 01           > CB15 01 {NO_RECORD}""")

    def test_the_m_series_gives_up_to_100_records_even_while_off(self):
        self.start("1:M751", "2:V554")
        self.sim.set("all", "playlog", 101)
        self.sim.set("all", "power", "off")
        frames, _ = wire.split(self.exchange(wire.command(1, "CA15 03 0002 0065")))
        self.assertEqual([int(wire.parse(data).body[8:12], 16) for data in frames],
                         list(range(2, 102)))
        self.check_exchanges(f"""CA15 03 0001 0065 > CB15 03 {NO_RECORD}
                                 CA15 01           > BE""")
        self.check_exchanges("CA15 03 0001 0001 > BE", 2)

    def test_a_running_log_records_changes_until_it_is_full(self):
        self.start("1:M551")
        self.sim.set(1, "playlog_capacity", 3)
        self.sim.set(1, "input", 0x0f)
        self.sim.set(1, "playlog_running", 1)
        self.exchange(wire.set(1, 0x0060, 0x12))
        for field, value in ("power", "off"), ("power", "on"), ("input", 0x11):
            self.sim.set(1, field, value)
        frames, _ = wire.split(self.exchange(wire.command(1, "CA15 03 0001 0003")))
        self.assertEqual([(text[12:14], text[44:46]) for text in
                          (wire.parse(data).text for data in frames)],
                         [("12", "00"), ("12", "03"), ("12", "02")])
        self.check_exchanges("CA15 02 > CB15 02 01 0003 0003 01")
