# SPDX-License-Identifier: GPL-2.0
"""get and set with the commands of the later generations."""

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.collection import LATER_FRAMES, later_frames

RULE = "from 2nd-sun-mar 02:00 to 1st-sun-nov 02:00 shift +01:00"
LOCKS = ("target remote mode custom power unlocked volume locked volume_min 10 volume_max 60 "
         "input locked")
WINDOWS = ("mode pip inputs hdmi,displayport,0,0 sizes 80,30,0,0 aspects full,normal,0,0 "
           "x 0,100,0,0 y 0,10,0,0")

# A name, a value, and the body of its write.
SETTINGS = {
    "V554": [
        ("event.2", "off 22:00 days mon-fri", "C23E 01 02 16 00 00 1F 06 00 00 00 00 00 000000"),
        ("event.10", "on 09:15 date 2026-12-24 input compute_module",
         "C23E 09 01 09 0F 88 00 44 00 1A 0C 18 00 000000"),
        ("event.30", "off 07:35 every holiday", "C23E 1D 02 07 23 00 00 24 00 00 00 00 00 000000"),
        ("holiday.1", "2026-12-25", "CA19 01 00 02 1A 0C 19"),
        ("holiday.2", "2026-12-24..2026-12-31", "CA19 01 01 03 1A 0C 18 00 00 0C 1F"),
        ("holiday.3", "last-mon-may", "CA19 01 02 04 00 05 00 05 01"),
        ("holiday.50", "none", "CA19 01 31 00 00 00"),
        ("weekend", "fri,sat", "CA1A 01 30"),
        ("input_name", "Lobby", "CA04 01 4C6F626279"),
        ("input_name.hdmi", "Player 1", "CA04 04 11 506C617965722031"),
        ("input_name.displayport", "Kiosk", "CA04 04 0F 4B696F736B"),
        ("auto_standby_time", "5", "CA0B 05 01"),
        ("key_locks", LOCKS, "CA33 01 01 00 01 0A 3C 01"),
        ("tile_layout.1", "columns 4 rows 4 position 11 bezel_comp on", "CA17 00 00 04 04 0B 02"),
        ("pip_layout.2", WINDOWS, "CA20 00 01 02 110F0000 501E0000 02010000 00640000 000A0000"
         + "00" * 12),
    ],
    "M751": [
        ("summer_time_rule", RULE, "CA01 01 03 02 01 02 00 0B 01 01 02 00 00"),
        ("summer_time", "1", "CA01 03 01"), ("summer_time", "0", "CA01 03 00"),
        ("time_zone", "-05:00", "C231 0E"), ("time_zone", "+05:30", "C231 23"),
        ("time_server", "ntp.example.org",
         "C21B 01" + b"ntp.example.org".hex().upper() + "00" * 17),
        ("lan_alert_mail", "0", "C22B 0F 00"),
        ("power_save_mode", "off", "CA0B 01 02"), ("auto_power_save_time", "600", "CA0B 03 78"),
        ("auto_id_plan", "assign both network 192.0.2 first 1", "CA0A 0E 02 C0 00 02 01 01"),
        ("auto_id_reset_scope", "ids", "CA0A 0B 00"),
        ("auto_tile_size", "columns 10 rows 1", "CA03 05 0A 01"),
        ("frame_lock", "auto", "CA34 01 02"), ("dp_to_hdmi", "1", "CA39 01 01"),
        ("dual_chain", "1", "CA35 01 01"), ("dual_chain_main", "displayport", "CA36 01 0F"),
        ("dual_chain_second", "hdmi", "CA37 01 11"),
    ],
}
ACTIONS = {
    "V554": {"event_enable 2": "C23F 01 01", "event_disable 2": "C23F 01 00",
             "reset_input_name": "CA04 02", "reset_input_name.displayport": "CA04 05 0F",
             "reset_input_names": "CA04 05 00", "pip_layout_apply 2": "CA20 02 01",
             "tile_layout_apply 1": "CA17 02 00",
             "emergency_content play": "CA1F 01", "emergency_content stop": "CA1F 00"},
    "M551": {"gamma_lut_initialize": "C208", "gamma_lut_reset": "C209"},
    "M751": {"ping 192.0.2.1": "C22B 0E 04 C0 00 02 01", "dual_chain_activate run": "CA38 01 01",
             "setting_copy --force": "CA09 02"},
}
# What the collection has, and the tables above do not. Any of these may fail.
OTHER_LINES = {
    "V554": ["get mac ip firmware firmware.2 capabilities holiday.1 event.1",
             "key menu volume_up usb_c",
             "clock set 2026-12-24 09:30", "set tile_layout_apply 5", "playlog start", "playlog",
             "playlog newest", "playlog stop", "playlog erase", "set input displayport",
             "wall 3x2 --auto", "wall off --auto", "auto-id", "auto-id reset --force",
             "set security_mode on --force", "lock control", "set cm_settings_lock 1",
             "set cm_watchdog_grace 120", "set cm_watchdog_period 30", "set cm_watchdog 1",
             "set cm_watchdog_kick restart", "set cm_watchdog_kick stop", "get cm_watchdog_kick",
             "set cm_fan_mode auto", "set cm_shutdown_signal 1", "set cm_off_delay 60"],
    "M751": ["get mac firmware_revision sales_region inputs enabled_events security_mode",
             "get setting_copy_selection dual_chain_activate", "set input displayport",
             "wall 3x2 --auto", "wall off --auto", "auto-id plan", "auto-id reset --force"],
}


class LaterCase(NecctlCase):
    def start_bus(self, *displays, **tunables):
        self.sim, self.bus = self.make_bus(*displays, **tunables)

    def become(self, model):
        self.sim.add(1, model)
        self.cli("scan 1")
        self.sim.wait_for_request(wire.command(1, "C216"))


class ByName(LaterCase):
    def run_tables(self, model):
        """Returns all that was sent."""
        sent = []
        for name, value, body in SETTINGS.get(model, []):
            self.cli("set", name, *value.split())
            self.assertIn(wire.command(1, body), self.sim.requests(), name)
            sent += self.sim.requests()
            self.assertEqual(self.cli("get", name), value + "\n")
            sent += self.sim.requests()
        for line, body in ACTIONS[model].items():
            self.cli("set " + line)
            self.assertIn(wire.command(1, body), self.sim.requests(), line)
            sent += self.sim.requests()
        return sent

    def test_each_is_written_as_documented_and_read_back(self):
        self.start_bus(1)
        for model in ACTIONS:
            self.become(model)
            self.run_tables(model)

    if LATER_FRAMES.exists():
        def test_each_request_of_the_collection_is_sent_for_some_name(self):
            self.start_bus(1)
            sent = set()
            for model in ACTIONS:
                self.become(model)
                sent.update(self.run_tables(model))
                for field, value in dict(playlog=1, pin="1234", capabilities="x" * 64).items():
                    self.sim.set(1, field, value)
                for line in OTHER_LINES.get(model, []):
                    self.start("necctl", *line.split()).communicate("1234\n")
                sent.update(self.sim.requests())
            missing = [row.meaning for row in later_frames()
                       if row.from_host and row.data not in sent]
            # The first is sent only after a refusal. necctl asks for one record at a time.
            self.assertEqual([meaning.split(":")[0] for meaning in missing],
                             ["event schedule write without the order byte",
                              "copy selection write", "proof of play"])

    def test_identity_in_each_generations_way(self):
        self.start_bus("1:X651UHD", "2:V554", "3:M551", "4:M751", "5:P402", "6:V422")
        self.sim.set("1-4", "firmware", "R1.005AB")
        self.sim.set("1-4", "mac", bytes.fromhex("00005E005301"))
        self.sim.set(5, "capabilities", f"(vcp({'10 ' * 18})mpu_ver(1.02)type({'x' * 40}))")
        rows = self.cli_json("-m all info")
        self.assertEqual([row.get("firmware") for row in rows], ["R1.005AB"] * 4 + ["1.02", None])
        self.assertEqual([row.get("mac") for row in rows], ["00:00:5e:00:53:01"] * 4 + [None] * 2)
        self.assertEqual([row.get("ip") for row in rows],
                         [None, "192.0.2.2", None, "192.0.2.4", None, None])
        # It stops at the version, which is split between the second piece and the third.
        self.assertEqual([frame.text for frame in map(wire.parse, self.sim.requests())
                          if frame.id == 5 and frame.text.startswith(("F3", "CA", "C22A"))],
                         ["F30000", "F30020", "F30040"])
        self.assertEqual(self.cli("-m 5 get capabilities").encode(),
                         self.sim.get(5, "capabilities") + b"\n")
        self.assertEqual(self.cli("-m 4 get inputs"),
                         "option displayport displayport2 hdmi hdmi2 media_player compute_module\n")
        self.cli_stderr(3, "-m 1 get ip")

    def test_each_reading_of_a_conflict_between_the_sources(self):
        self.start_bus("1:V554")
        for field, value in dict(event_form="short", read_status=1, locks_reply="CB32").items():
            self.sim.set(1, field, value)
        for name, value, _ in SETTINGS["V554"]:
            self.cli("set --verify", name, value)
            self.assertEqual(self.cli("get", name), value + "\n")

    def test_a_summer_time_rule_is_written_in_the_displays_base(self):
        self.start_bus("1:M751")
        self.sim.set(1, "rule_base", "decimal")
        for present, writes in ("03 05 01 02 00 10 05 01 03 00 00",
                                1), ("03 05 01 02 00 09 05 01 03 00 00", 2):
            self.sim.set(1, "summer_rule", bytes.fromhex(present))
            self.cli("set summer_time_rule", RULE)
            self.assertEqual(self.sim.get(1, "summer_rule").hex(" "),
                             "03 02 01 02 00 11 01 01 02 00 00")
            self.assertEqual(len(self.sim.requests()), 2 + writes)

    def test_a_wall_is_asked_display_by_display(self):
        self.start_bus("1:V554", "2:P402", "3:V554")
        self.assertRegex(self.cli_stderr(3, "-m all set weekend sun"),
                         r"\Anecctl: display 2 .*\n\Z")
        self.assertSent(*(wire.command(n, body) for n in (1, 3)
                          for body in ("CA1A 01 40", "CA1A 00")))

    def test_refusals(self):
        self.start_bus("1:M751", "2:V554")
        self.sim.set(1, "ping_fails", 1)
        self.assertIn("cannot reach 192.0.2.1", self.cli_stderr(1, "-m 1 set ping 192.0.2.1"))
        self.assertIn("room for 14 events", self.cli_stderr(2, "-m 1 set event.15 on 07:00"))
        self.assertSent()
        self.assertIn("kind of day", self.cli_stderr(3, "-m 1 set event.1 on 07:00 every holiday"))
        self.cli_stderr(3, "-m 1 set dual_chain_main hdmi")
        self.assertIn("PIN is wrong",
                      self.cli_stderr(6, "-m 2 set cm_settings_lock 1", input="4711\n"))
        self.cli("-m 2 set cm_settings_lock 1", input="0000\n")
        self.assertEqual(self.sim.get(2, "cm_lock"), 1)
        self.cli("-m 2 set security_mode both --force", input="0000\n")
        self.assertEqual(self.cli("-m 2 get security_mode"), "both\n")


class Lacking(LaterCase):
    def test_an_early_model_is_not_asked(self):
        self.start_bus(1)
        for line in ("get weekend", "set time_zone +01:00", "get ip", "holiday", "playlog",
                     "holiday add 12-25", "playlog start", "auto-id", "wall 1x1 --auto"):
            self.assertRegex(self.cli_stderr(3, line), "unsupported|has no holidays")
            self.assertEqual({wire.parse(frame).text for frame in self.sim.requests()}
                             - {"C216", "C217"}, set())

    def test_any_other_is_asked_once_until_it_is_replaced(self):
        self.start_bus("1:M551")
        self.cli_stderr(3, "get weekend")
        self.assertEqual(len(self.sim.requests()), 5)
        self.cli_stderr(3, "get weekend")
        self.assertSent()
        self.sim.add(1, "V554")
        self.sim.set(1, "model", "Z999")
        self.cli("scan 1")
        self.assertEqual(self.cli("get weekend"), "sat,sun\n")

    def test_a_display_that_is_off_or_busy_is_not_taken_to_lack_it(self):
        self.start_bus("1:V554")
        self.sim.set(1, "model", "Z999")
        self.cli("scan 1")
        self.sim.set(1, "mode", "null")
        self.cli_stderr(4, "get weekend")
        self.sim.set(1, "mode", "normal")
        self.sim.set(1, "power", "off")
        self.assertIn("off or in standby", self.cli_stderr(4, "get weekend"))
        self.sim.set(1, "power", "on")
        self.sim.fault("null", count=3)
        self.assertEqual(self.cli("get weekend"), "sat,sun\n")

    def test_any_user_may_read_and_none_may_write(self):
        self.start_bus("1:V554")
        self.assertEqual(self.cli("get weekend", groups=[]), "sat,sun\n")
        self.cli("playlog", groups=[])
        for line in "set weekend sun", "playlog erase", "holiday add 12-25", "auto-id":
            self.cli_stderr(6, line, groups=[])
