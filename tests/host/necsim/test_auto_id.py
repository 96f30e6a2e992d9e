# SPDX-License-Identifier: GPL-2.0
"""Auto ID and auto tile matrix, with their completion notices."""

from harness import wire
from harness.cases.necsim import SimCase
from harness.waiting import wait_until

AUTO_ID = "CA0A 01"


class Chain(SimCase):
    def first_ids(self):
        """{present ID: the ID that the display was added with}"""
        return {n: self.sim.get(n, "mac")[-1] for n in self.sim.displays()}

    def run_job(self, monitor_id, body):
        """Check the receipt, and return the notice."""
        self.assertEqual(self.host.ask(wire.command(monitor_id, body)),
                         wire.reply(monitor_id, "B", f"CB{body[2:7]} 00"))
        return self.host.read_frame()

    def test_auto_id_numbers_from_the_display_that_was_asked(self):
        self.start("2:M551", "5:V554", "7:X651UHD", 9)
        self.assertEqual(self.run_job(5, AUTO_ID), wire.command(1, "CA0A 02 00 03"))
        request, _, notice = self.sim.log()
        self.assertGreater(notice.start - request.end, 0.199)
        self.assertEqual(self.first_ids(), {1: 5, 2: 2, 3: 7, 9: 9})
        self.check_exchanges("CA0A 03 > CB0A 03 00")
        self.assertEqual(self.first_ids(), {2: 2, 5: 5, 7: 7, 9: 9})

    def test_nothing_changes_before_the_notice(self):
        self.start("5:V554")
        self.sim.set(5, "notice_delay", 3600000)
        self.check_exchanges("""CA0A 01 > CB0A 01 00
                                CA0A 01 > CB0A 01 01""", 5)
        self.assertEqual(self.first_ids(), {5: 5})

    def test_an_older_display_in_the_way_makes_it_fail(self):
        self.start(2, "5-6:V554")
        self.assertEqual(self.run_job(5, AUTO_ID), wire.command(5, "CA0A 02 01 02"))
        self.assertEqual(self.first_ids(), {2: 2, 5: 5, 6: 6})

    def test_each_form_of_notice(self):
        self.start("1-2:V554")
        self.sim.set(1, "notice_delay", 0)
        for form, kind, numbered, tiled in [("plain", "A", "CA0A 02 00 02", "CA03 02 00"),
                                            ("sdk", "B", "CA0A 02 02", "CB03 02 00")]:
            self.sim.set(1, "notice", form)
            self.assertEqual(self.run_job(1, AUTO_ID), wire.reply(1, kind, numbered))
            self.assertEqual(self.run_job(1, "CA03 01 02 01 01 11 00"), wire.reply(1, kind, tiled))
        self.sim.set(2, "notice", "none")
        self.check_exchanges("CA0A 01 > CB0A 01 00", 2)
        wait_until(lambda: self.first_ids() == {1: 2, 2: 1}, "the new IDs")
        self.assertEqual(self.host.ask(wire.get(1, 0x023e)), wire.get_reply(1, 0x023e, 100, 1))

    def test_an_answer_is_counted_and_draws_nothing(self):
        self.start("1:V554")
        for answer in wire.reply(1, "B", "CB0A 02 00"), wire.request(1, "B", "CB03 02 00"):
            self.assertEqual(self.exchange(answer), b"")
        self.check_script("B CB0A 01 00 > B BE")
        self.assertEqual(self.sim.get(1, "notice_answers"), 2)

    def test_auto_tile_needs_a_display_for_each_tile(self):
        self.start("3-7:M751")
        self.check_exchanges("CA03 01 0B 01 01 11 00 00 > CB03 01 01", 3)
        self.assertEqual(self.run_job(3, "CA03 01 03 02 01 11 00 00"),
                         wire.command(3, "CA03 02 01"))
        self.assertEqual(self.run_job(3, "CA03 01 02 02 01 11 00 00"),
                         wire.command(1, "CA03 02 00"))
        names = "tile_columns", "tile_rows", "tile_position", "tile_enable"
        self.assertEqual([[self.sim.get(n, name) for name in names] for n in range(1, 6)],
                         [[2, 2, n, 2] for n in range(1, 5)] + [[1, 1, 1, 1]])
        self.check_exchanges("""CA03 04 > CB03 04 00 02 02
                                CA03 03 > CB03 03 00""")
        self.assertEqual({self.sim.get(n, "tile_enable") for n in range(1, 6)}, {1})

    def test_the_polled_form_goes_through_its_phases(self):
        self.start("3-4:M751")
        self.check_exchanges("""CA0A 0E 02 C63364 01 0A > CB0A 0E 00
                                CA0A 0E 02 C63364 01 00 > CB0A 0E 01
                                CA0A 06                 > CB0A 06 01
                                CA0A 07                 > CB0A 07 00 00 00
                                CA0A 05                 > CB0A 05 00
                                CA0A 07                 > CB0A 07 00 01 00
                                CA0A 07                 > CB0A 07 00 02 02
                                CA0A 07                 > CB0A 07 00 02 02
                                CA0A 06                 > CB0A 06 00""", 3)
        self.check_exchanges("""CA0A 07    > CB0A 07 00 03 02
                                CA0A 07    > CB0A 07 00 04 02
                                CA0A 0B 02 > CB0A 0B 00""", 10)
        self.assertEqual(self.first_ids(), {10: 3, 11: 4})
        self.assertEqual(self.sim.get(11, "ip"), bytes([198, 51, 100, 11]))
        self.check_exchanges("CA0A 08 > CB0A 08 00", 10)
        self.assertEqual(self.sim.get(4, "ip"), bytes([192, 0, 2, 4]))

    def test_a_plan_that_collides_is_reported_by_the_next_poll(self):
        self.start(1, "3:M751")
        self.check_exchanges("""CA0A 05 > CB0A 05 00
                                CA0A 07 > CB0A 07 00 01 00
                                CA0A 06 > CB0A 06 00
                                CA0A 07 > CB0A 07 01 00 00""", 3)
