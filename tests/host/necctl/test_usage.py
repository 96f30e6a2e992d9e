# SPDX-License-Identifier: GPL-2.0
"""necctl's help, its manual page, and the command lines that it refuses."""

import re
import subprocess

from harness import wire
from harness.cases.necctl_host import NECCTL, HostNecctlCase
from harness.paths import ROOT

MANUAL = (ROOT / "userspace/man/necctl.1").read_text().replace("\\-", "-")


class Usage(HostNecctlCase):
    def test_help_and_manual_have_every_command_and_option(self):
        overview = self.necctl("--help").stdout
        commands = re.findall(r"^  ([\w-]+) ", overview.split("\nOptions")[0], re.M)
        self.assertLessEqual(set("attach detach list scan status watch get set power save controls "
                                 "clock schedule asset lock channel key info wall dump restore "
                                 "raw doctor metrics holiday playlog auto-id".split()),
                             set(commands))
        for command in commands:
            text = self.necctl(command, "--help").stdout
            self.assertEqual(self.necctl("help", command).stdout, text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80, command)
            self.assertRegex(MANUAL, rf"\n\.B[IR]? {command}\b")
            for option in re.findall(r"^ .... (--[\w-]+)", text, re.M):
                self.assertIn(option, MANUAL)

    def test_overview_has_straight_columns(self):
        overview = self.necctl("--help").stdout
        self.assertLessEqual(max(map(len, overview.splitlines())), 80)
        rows = re.findall(r"^  \S.*", overview.split("\nOptions")[0], re.M)
        self.assertEqual(len({re.match(r"  .*?  +|", row).end() for row in rows}), 1, overview)

    def test_manual_has_every_key(self):
        keys = self.refused("key", "zzzzzz").split("there are:")[1].split()
        self.assertIn("rotate_all", keys)
        self.assertLessEqual({key for key in keys if not key.isdigit()}, set(MANUAL.split()))

    def test_mistakes(self):
        for line, words in {
            "stauts": "did you mean status?",
            "get backlight --frsh": "did you mean --fresh?",
            "get backlight --verify": "get does not take --verify",
            "get": "usage: necctl get NAME",
            "metrics -m 1": "metrics does not take --monitor",
            "metrics --output=": "needs its FILE",
            "get backlight -m": "needs its SELECTOR",
            "get backlight -m 1 -m 2": "given twice",
            "get backlight --json=1": "takes no argument",
            "get backlihgt": "did you mean backlight?",
            "get brightness": "did you mean backlight?",
            "get power_mod": "did you mean power_mode?",
            "get 02-1G": "no control is called",
            "get volume.2": "only one volume",
            "get temperature.0": "count from 1",
            "get auto_setup": "can only be set",
            "set temperature 3": "can only be read",
            "set backlight_max 3": "can only be read",
            "set backlight": "needs a value",
            "set backlight 8o": "is no value of backlight",
            "set backlight 65536": "is no value of backlight",
            "set 00-10 65536": "0..65535",
            "set input hdmo": "did you mean hdmi?",
            "set input +1": "no level",
            "set mute 2": "0 (off), 1 (on)",
            "set color_temperature 6550": "steps of 100",
            "set color_temperature +50": "try +100",
            "set osd_timeout 5": "10..240 s",
            "set gamma 0": "native",
            "set backlight 6500K": "its unit is %",
            "set osd_timeout 2 min": "its unit is s",
            "set sharpness 10%": "it has no unit",
            "set cm_watchdog_period 0": "10..300 s",
            "set asset Lobby": "use 'necctl asset'",
            "get clock": "use 'necctl clock'",
            "set schedule1 none": "use 'necctl schedule'",
            "set groups K": "A to J",
            "set menu_reset 99": "picture",
            "set volume 1 --verify --no-verify": "--no-verify",
            "power standby": "it takes on, off",
            "clock set 2026-02-29 09:30": "has no day 29",
            "clock set 1999-12-31 23:59": "2000 to 2099",
            "clock set 2026-03-01": "such as 2026-03-01 09:30",
            "clock set 2026-03-01 24:00": "such as 2026-03-01 09:30",
            "clock set 2026-03-01 9:3": "such as 2026-03-01 09:30",
            "clock set 2026-03-01 09:60": "such as 2026-03-01 09:30",
            "clock set 2026-03-409:30": "such as 2026-03-01 09:30",
            "clock set 2026-03-01T09:30Z": "such as 2026-03-01 09:30",
            "schedule 8": "from 1 to 7",
            "schedule --on 07:30": "which program",
            "schedule 1 --on 7:3": "00:00 to 23:59",
            "schedule 1 --days mon-fry": "names no days",
            "schedule 1 clear --on 07:30": "takes no times",
            "asset " + "x" * 65: "holds 64",
            "asset café": "character 4",
            "channel 7.65536": "no channel",
            "key menu vol_up": "no key is called 'vol_up'",
            "wall 11x1": "1x1 to 10x10",
            "wall 3": "1x1 to 10x10",
            "set time_zone +05:45": "half hours",
            "set time_zone +13:00": "-12:00..+12:00",
            "set input_name 123456789012345": "1 to 14 printable ASCII",
            "set input_name Caf\u00e9": "1 to 14 printable ASCII",
            "set input_name.hdmo x": "is no input",
            "set weekend fri,sot": "days as fri,sat",
            "set summer_time 2": "0 (off), 1 (on)",
            "set power_save_mode 3": "power_save, standby, off",
            "set auto_standby_time 605": "5..600 s",
            "set auto_standby_time +5": "5..600 s",
            "set summer_time_rule from last-sun-mar 02:00": "to last-sun-oct",
            "set time_server a/b": "host name",
            "set ping 192.0.2": "IPv4",
            "set key_locks mode custom volume_max 101": "volume_max takes 0..100",
            "set tile_layout.1 columns 2": "rows 1..10",
            "set tile_layout_apply 6": "1..5",
            "set event.1 on 07:00 off 08:00": "on|off HH:MM",
            "set event.1 on 07:00 date 2026-02-29": "date 2026-12-24",
            "get event": "from event.1 to event.30",
            "get holiday.51": "from holiday.1 to holiday.50",
            "set ip 192.0.2.1": "can only be read",
            "get playlog": "use 'necctl playlog'",
            "holiday add": "usage: necctl holiday",
            "holiday add 2026-02-30": "is no value of holiday",
            "holiday add 2026-12-31..2026-12-24": "ends after it begins",
            "holiday add 2026-12-24..2028-01-01": "in the same year",
            "holiday add none": "holiday remove",
            "holiday remove 51": "from 1 to 50",
            "playlog clear": "start, stop, erase",
            "playlog --from 0": "count from 1",
            "playlog erase --from 3": "does not take --from",
            "auto-id now": "plan, reset or nothing",
            "scan 0-3": "no list of monitor IDs",
            "attach /dev/null --ids 1 --scan 2": "leave out one",
            "attach /dev/null --poll-ms soon": "no number",
            "attach /etc/passwd": "not a serial port",
            "attach tcp://": "is no address",
            "attach tcp://:7142": "is no address",
            "attach tcp://127.0.0.1:65536": "is no address",
        }.items():
            with self.subTest(line):
                self.assertIn(words, self.refused(*line.split()))

    def test_bad_selectors(self):
        for selector in ["", "0", "101", "4-1", "1,", "1-", "1;2", "x:1", "group:K", "group:",
                         "group:AB", "serial:", "4294967297"]:
            with self.subTest(selector):
                self.assertRegex(self.refused("list", "-m", selector), "monitor IDs|group|serial")

    def test_what_needs_force(self):
        for line in ["set menu_reset factory", "set 02-CB 1", "set reset_all_vesa", "set 00-04 2",
                     "set settings_store factory", "set monitor_id 5", "set monitor_id +1",
                     "set 02-3E 5", "set control_port lan", "set standby_mode eco",
                     "set menu_reset network", "auto-id reset", "set setting_copy",
                     "set security_mode on",
                     "raw " + wire.set(1, 0x02CB, 1).hex(),
                     "raw " + wire.request(1, "E", "02cb01").hex()]:
            with self.subTest(line):
                self.assertIn("add --force", self.refused(*line.split()))

    def test_pin_is_never_an_argument_nor_repeated(self):
        for argv, typed in [(["on", "4711"], b""), (["4711"], b""), (["on"], b"47110\n")]:
            message = self.refused("lock", *argv, input=typed)
            self.assertIn("standard input", message)
            self.assertNotIn("4711", message)
            self.assertNotIn("4711", self.refused("set", "cm_settings_lock", *argv, input=typed))

    def test_messages_hold_no_control_characters(self):
        self.assertRegex(self.refused("get", "\x1b[2J\x9b0m"), r"\A[ -~]*\n\Z")

    def test_full_disk_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([NECCTL, "controls"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write", done.stderr)
