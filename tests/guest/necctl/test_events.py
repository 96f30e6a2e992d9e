# SPDX-License-Identifier: GPL-2.0
"""necctl schedule and holiday on displays that have events."""

from harness import wire
from harness.cases.necctl import NecctlCase

WEEKDAYS = "--on 07:30 --off 22:00 --days mon-fri --input hdmi"
PROGRAM = "on 07:30 off 22:00 days mon-fri input hdmi"
CHRISTMAS = bytes.fromhex("02 0E 00 00 00 44 00 1A 0C 18 00")


class EventCase(NecctlCase):
    def events(self, monitor_id, *entries):
        return [self.sim.get(monitor_id, f"event{n}")[:10].hex(" ") for n in entries]

    def shown(self, line):
        return dict(row.split(maxsplit=1) for row in self.cli(line).splitlines() if " " in row)


class Schedule(EventCase):
    def test_one_command_serves_a_mixed_chain(self):
        self.sim, self.bus = self.make_bus("1:P402", "2:X651UHD", "3:V554", "4:M551", "5:M751")
        self.assertEqual(self.cli_stderr(0, f"-m all schedule 2 {WEEKDAYS}"), "")
        self.assertEqual(len(self.sim.requests()), 2 * 3 + 3 * 6)
        self.assertEqual(self.sim.get(1, "schedule2").hex(" "), "07 1e 16 00 11 1f 06 00")
        for monitor_id in 3, 4, 5:
            self.assertEqual(self.events(monitor_id, 3, 4), ["01 07 1e 11 1f 06 00 00 00 00",
                                                             "02 16 00 00 1f 06 00 00 00 00"])
        for line in "", "2 disable", "2 enable", "2 --off 23:00", "2 --days daily", "2 clear":
            self.cli(f"-m all schedule {line}")
            rows = self.cli_json("-m all schedule")
            self.assertEqual([row["schedules"] for row in rows],
                             [rows[0]["schedules"][:count] for count in (7, 7, 7, 5, 7)], line)
            self.assertFalse(any("events" in row for row in rows))
        self.assertEqual(self.cli("-m 3 get event.3 event.4").split()[1::2], ["none"] * 2)

    def test_a_model_that_is_not_known_is_asked_once(self):
        self.sim = self.simulate("1:M551", "2:P402")
        self.sim.set("all", "model", "Z999")
        self.bus = self.attach(self.sim.path, scan="1-2")
        for monitor_id in 1, 2:
            self.bus.monitor(monitor_id).hwmon()
        self.cli(f"-m all schedule 1 {WEEKDAYS}")
        self.assertEqual([self.shown(f"-m {n} schedule")["schedule1"] for n in (1, 2)],
                         [PROGRAM] * 2)
        self.assertCommands(2, *(f"C221 0{n}" for n in range(7)))
        self.assertIn("at most 10 events", self.cli_stderr(2, "-m 1 schedule 6 --on 7:00"))
        self.sim.set(1, "event2", CHRISTMAS)
        self.assertIn("moves to event.10", self.cli_stderr(0, "-m 1 schedule 1 --off 21:00"))

    def test_a_foreign_event_is_shown_and_kept(self):
        self.sim, self.bus = self.make_bus("1:V554")
        self.sim.set(1, "event1", CHRISTMAS)
        self.assertEqual(self.cli_json("schedule")[0]["events"],
                         [{"event": 1, "value": "off 14:00 date 2026-12-24"}])
        for line in "1 --off 22:00", "1 disable", "1 clear":
            self.assertEqual(self.shown(f"schedule {line}")["event.1"], "off 14:00 date 2026-12-24")
            self.assertEqual(self.sim.get(1, "event1"), CHRISTMAS)
        self.assertIn("moves to event.30: off 14:00", self.cli_stderr(0, f"schedule 1 {WEEKDAYS}"))
        self.assertEqual(self.sim.get(1, "event30"), CHRISTMAS)
        self.assertEqual(self.shown("schedule 1"), {"schedule1": PROGRAM})

    def test_an_event_of_unknown_kind_or_for_other_days_is_not_lost(self):
        self.sim, self.bus = self.make_bus("1:V554")
        self.sim.set(1, "event3", bytes.fromhex("03 04 00 00 40 06 00 00 00 00 00"))
        self.assertEqual(self.shown("schedule 2 clear"),
                         {"schedule2": "none", "event.3": "action 3 at 04:00 days sun"})
        self.cli("schedule 1 --on 07:30 --days mon-fri")
        self.cli("set event.2 off 20:00 days sat")
        self.assertEqual(self.shown("schedule 1 clear"), {"schedule1": "off 20:00 days sat"})

    def test_whatever_is_overwritten_is_named(self):
        self.sim, self.bus = self.make_bus("1:M551")
        for entry in range(1, 11):
            self.sim.set(1, f"event{entry}", CHRISTMAS)
        self.assertIn("add --force", self.cli_stderr(2, f"schedule 1 {WEEKDAYS}"))
        self.assertEqual({frame.text[:4] for frame in map(wire.parse, self.sim.requests())},
                         {"C23D"})
        self.assertRegex(self.cli_stderr(0, f"schedule 1 {WEEKDAYS} --force"),
                         "event.1, which was: off 14:00.*\n.*event.2, which was: off 14:00")
        self.assertRegex(self.cli_stderr(0, "schedule 1 --off 23:00"),
                         r"\A.*event.2, which was: off 22:00 days mon-fri\n\Z")
        self.assertIn("event.3 was: off 14:00", self.cli_stderr(0, "set event.3 none"))

    def test_a_program_that_runs_once_gets_dates_from_the_displays_clock(self):
        self.sim, self.bus = self.make_bus("1:M751")
        self.cli("clock set 2026-12-31 12:00")
        self.cli("schedule 1 --on 20:00 --off 02:00 --days once")
        self.assertEqual(self.cli("get event.1 event.2").split("\n")[:2],
                         ["event.1  on 20:00 date 2026-12-31",
                          "event.2  off 02:00 date 2027-01-01"])
        self.assertEqual(self.shown("schedule 1"), {"schedule1": "on 20:00 off 02:00 days once"})

    def test_what_a_model_cannot_hold(self):
        self.sim, self.bus = self.make_bus("1:M551")
        self.assertIn("5 programs", self.cli_stderr(2, "schedule 6 --on 7:00"))
        self.assertSent()
        self.assertIn("picture mode is left out",
                      self.cli_stderr(0, "schedule 1 --on 7:00 --picture-mode cinema"))
        self.assertIn("may lack that input", self.cli_stderr(3, "schedule 2 --on 7:00 --input vga"))


class Holidays(EventCase):
    def test_add_list_and_remove(self):
        self.sim, self.bus = self.make_bus("1:V554")
        self.assertEqual(self.cli_json("holiday")[0]["holidays"], [])
        self.assertEqual(self.shown("holiday"), {"holidays": "none"})
        self.cli("holiday add 2026-12-24..2027-01-01 05-01 last-mon-may")
        listed = {"holiday.1": "2026-12-24..2026-12-31", "holiday.2": "2027-01-01",
                  "holiday.3": "05-01", "holiday.4": "last-mon-may"}
        self.assertEqual(self.shown("holiday"), listed)
        self.assertEqual(self.sim.get(1, "holiday1").hex(" "), "03 1a 0c 18 00 00 0c 1f")

        self.assertIn("was: 2027-01-01", self.cli_stderr(0, "holiday remove 2"))
        self.assertEqual(len(self.sim.requests()), 3)
        self.assertIn("has no holiday 2", self.cli_stderr(0, "holiday remove 2"))
        self.assertEqual(self.shown("holiday add 2027-01-01"), {"holiday.2": "2027-01-01"})
        self.assertEqual(len(self.sim.requests()), 4)
        self.assertEqual(self.shown("holiday add 05-01"), {"holiday.3": "05-01"})
        self.assertCommands(1, "CA19 00 00", "CA19 00 01", "CA19 00 02")
        self.cli("set holiday.50 last-mon-may")
        self.cli("holiday remove last-mon-may")
        del listed["holiday.4"]
        self.assertEqual(self.shown("holiday"), listed)

    def test_a_full_table_is_left_as_it_is(self):
        self.sim, self.bus = self.make_bus("1:V554")
        for entry in range(1, 50):
            self.sim.set(1, f"holiday{entry}", bytes([2, entry, 1, 1, 0, 0, 0, 0]))
        self.assertIn("no room", self.cli_stderr(2, "holiday add 12-24..01-02"))
        self.assertEqual(self.sim.get(1, "holiday50")[0], 0)
