# SPDX-License-Identifier: GPL-2.0
"""necctl's protocol commands: the frames that they send, and their effect on the display."""

import datetime
import os

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.codes import VOLUME
from harness.waiting import MEDIUM_MS

# Nine hours east, with summer time; no zone file is needed for it.
ZONE = dict(os.environ, TZ="AAA-9BBB,M3.5.0,M10.5.0")
PADDING = "00" * 7


def zone_in_summer(negative):
    """A TZ value in which it is summer time today.

    negative: the rule instead puts the clocks back for the rest of the year, as Ireland's does.
    """
    today = datetime.date.today().timetuple().tm_yday
    start, end = (today - 30) % 365, (today + 30) % 365
    return f"AAA-1BBB0,{end},{start}" if negative else f"AAA0BBB,{start},{end}"


class Commands(NecctlCase):
    def test_clock(self):
        self.sim, self.bus = self.make_bus(1)
        self.cli("clock set 2026-07-04 09:30", env=ZONE)
        self.assertCommands(1, "C212 1A 07 04 06 09 1E 01", "C211")
        self.cli("clock set", "2026-03-01T23:05:59", env=ZONE)
        self.assertCommands(1, "C212 1A 03 01 00 17 05 00", "C211")
        self.assertEqual(self.sim.get(1, "clock"), "2026-03-01 23:05")
        self.assertEqual(self.cli("clock"), "2026-03-01 23:05\n")
        self.assertCommands(1, "C211")

        def now():
            return f"{datetime.datetime.now(datetime.timezone(datetime.timedelta(hours=9))):%F %R}"
        before = now()
        self.cli("clock sync", env=dict(os.environ, TZ="AAA-9"))
        self.assertIn(self.sim.get(1, "clock"), (before, now()))

    def test_the_summer_flag_means_that_the_clocks_are_put_forward(self):
        self.sim, self.bus = self.make_bus(1)
        dublin = dict(os.environ, TZ="IST-1GMT0,M10.5.0,M3.5.0/1")
        for month, flag in (1, 0), (7, 1):
            self.cli(f"clock set 2027-{month}-15 12:00", env=dublin)
            self.assertEqual(self.sim.get(1, "dst"), flag)
        self.cli("clock sync", env=dict(os.environ, TZ=zone_in_summer(negative=True)))
        self.assertEqual(self.sim.get(1, "dst"), 1)

    def test_an_m_model_gets_no_summer_flag(self):
        self.sim = self.simulate("1-2")
        self.sim.set(1, "model", "ME551")
        self.attach(self.sim.path, scan="1-2").wait_for(1, 2)
        self.cli("-m all clock sync", env=dict(os.environ, TZ=zone_in_summer(negative=False)))
        self.assertEqual(self.each_display("dst"), [0, 1])

    def test_schedule(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.cli("-m 1 schedule 1 --on 07:30 --off 22:00 --input hdmi --days",
                 "Mon \u2013 Fri")
        self.assertCommands(1, "C221 00", "C222 00 07 1E 16 00 11 1F 06 00" + PADDING, "C221 00")
        self.cli("-m 1 schedule 1 --off none --picture-mode cinema")
        self.assertEqual(self.sim.get(1, "schedule1").hex(" "), "07 1e 18 3c 11 1f 06 05")
        self.assertEqual(self.cli_json("-m 1 schedule 1 disable")[0]["schedules"], [
            {"program": 1, "enabled": False, "on": "07:30", "off": "none", "days": "mon-fri",
             "input": "hdmi", "picture_mode": "cinema"}])
        self.assertCommands(1, "C221 00", "C215 00 00", "C221 00")
        self.assertRegex(self.cli("-m 1 schedule"),
                         "schedule1  on 07:30 days mon-fri input hdmi picture_mode cinema disabled"
                         "\n(  schedule[2-7]  none\n){6}")
        self.cli("-m 1 schedule 1 clear")
        self.assertCommands(1, "C221 00", "C222 00 18 3C 18 3C 00 00 00 00" + PADDING, "C221 00")

        self.sim.set(2, "long_schedules", 0)
        self.cli("-m 2 schedule 7 --on 6:05 --input dvi")
        self.assertIn(wire.command(2, "C213 06"), self.sim.requests())
        self.assertEqual(self.sim.requests()[-2], wire.command(2, "C214 06 06 05 18 3C 00 7F 05"))
        self.assertEqual(self.sim.get(2, "schedule7").hex(" "), "06 05 18 3c 03 7f 05 00")
        self.assertIn("old form", self.cli_stderr(3, "-m 2 schedule 7 --input hdmi"))

    def test_asset_lock_and_channel(self):
        self.sim, self.bus = self.make_bus(1)
        text = b"Lobby, left of the door; call extension 4711"
        self.cli("asset", text.decode())
        self.assertCommands(1, b"C00E00" + text[:32], b"C00E20" + text[32:].ljust(32, b"\0"),
                            "C00B 00 20", "C00B 20 20")
        self.assertEqual(self.cli("asset"), text.decode() + "\n")
        self.assertCommands(1, "C00B 00 20", "C00B 20 20")
        self.cli("asset Hall")
        self.assertEqual(self.sim.get(1, "asset"), b"Hall")

        self.sim.set(1, "pin", "1907")
        self.assertIn("PIN is wrong", self.cli_stderr(6, "lock on", input="0000\n"))
        self.assertEqual(self.sim.get(1, "lock"), 0)
        self.assertEqual(self.cli_json("lock on", input="1907\r\n"), [dict(bus=0, id=1, lock="on")])
        self.assertCommands(1, "C21D 01 01 09 00 07")
        self.assertEqual(self.sim.get(1, "lock"), 1)

        self.cli("channel 70000.2")
        self.assertCommands(1, "C22D 00011170 0002", "C22C")
        self.assertEqual(self.sim.get(1, "channel_major"), 70000)
        self.assertEqual(self.cli("channel"), "70000.2\n")
        self.assertCommands(1, "C22C")
        self.sim.set(1, "tuner", 0)
        self.assertIn("no TV tuner", self.cli_stderr(3, "channel"))

    def test_key_and_info(self):
        self.sim, self.bus = self.make_bus("1:X651UHD", "2:V422")
        self.cli("-m 1 key menu 0 0x17")
        self.assertCommands(1, "C210 0020 03", "C210 0012 03", "C210 0017 03")
        self.assertEqual(self.sim.get(1, "keys"), b"\x20\x12\x17")
        self.cli_stderr(3, "-m 2 key menu")
        self.assertEqual(self.sim.requests().count(wire.command(2, "C210 0020 03")), 1)

        for field, value in dict(firmware="R1.234", mac=bytes.fromhex("00255c0a0b0c"),
                                 diagnosis=b"\x80\xa1", timing=bytes.fromhex("8112A91770"),
                                 temperature3=-0.5).items():
            self.sim.set(1, field, value)
        new, old = self.cli_json("-m all info")
        for body in "07", "B1", "CA02 00", "C22A 02":
            self.assertIn(wire.command(1, body), self.sim.requests())
        self.assertEqual([new[key] for key in ("firmware", "mac", "signal", "health")], [
            "R1.234", "00:25:5c:0a:0b:0c", "47.77 kHz, 60.00 Hz, sync H- V+, out of range",
            "fan 1 has failed; it overheated and halved its brightness"])
        self.assertEqual((new["temperatures"][2], len(old["temperatures"])), (-0.5, 2))
        self.assertEqual((old["health"], {"firmware", "mac", "error"} & set(old)),
                         ("no faults", set()))

    def test_hostile_text(self):
        self.sim = self.simulate("1:X651UHD")
        for field in "model", "serial", "firmware", "asset":
            self.sim.set(1, field, b'A"\\\x1b[2J\x9b\xff\n\x07B')
        self.attach(self.sim.path, scan="1").wait_for(1)
        row = self.cli_json("info")[0]
        self.assertEqual({row[key] for key in ("model", "serial", "firmware", "asset")},
                         {'A"\\?[2J?? ?B'})
        for line in "info", "list", "raw " + wire.command(1, "C00B0020").hex():
            self.assertRegex(self.cli(line), r'\A[ -~\n]*A"\\\?\[2J[ -~\n]*\Z')

    def test_raw(self):
        self.sim, self.bus = self.make_bus(1)
        self.sim.add(9)
        frame = wire.set(9, VOLUME, 26)
        self.assertIn("from display 9: volume (00-62) is being set to 26",
                      self.cli("raw", ",".join(f"${byte:02x}" for byte in frame)))
        self.assertSent(frame)
        self.assertEqual(self.sim.get(9, "volume"), 26)
        self.cli("raw --dry-run", frame.hex())
        self.assertSent()
        with self.short_timeout():
            self.cli("raw", wire.set("*", VOLUME, 5).hex())
        self.assertEqual(self.each_display("volume"), [5, 5])
        with self.short_timeout(MEDIUM_MS):
            self.assertIn("from display 1: volume", self.cli("raw", wire.get("*", VOLUME).hex()))
        self.cli_stderr(3, "raw", wire.get(1, 0x0016).hex())
        # So soon after a broadcast, the driver takes a NULL for a possible late reply to it, and
        # waits for the timeout.
        with self.short_timeout(MEDIUM_MS):
            row, = self.cli_json("raw", wire.command(1, "C2FF").hex(), status=4)
        self.assertEqual(row["reply"], "01 30 30 41 42 30 34 02 42 45 03 01 0D")
        self.assertCommands(1, "C2FF")
