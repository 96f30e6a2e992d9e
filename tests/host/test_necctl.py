# SPDX-License-Identifier: GPL-2.0
"""What necctl does without a driver: usage, the catalog, explaining frames, reading profiles."""

import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import sim, wire

NECCTL = sim.program().with_name("necctl")
MANUAL = (sim.ROOT / "userspace/man/necctl.1").read_text().replace("\\-", "-")
BACKLIGHT_80 = wire.BACKLIGHT_80.hex(" ").upper()


class NecctlCase(unittest.TestCase):
    maxDiff = None

    def necctl(self, *argv, status=0, input=b""):
        done = subprocess.run([NECCTL, *argv], input=input, capture_output=True, timeout=60)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        self.assertEqual(done.returncode, status, f"{argv}\n{done.stdout}{done.stderr}")
        self.assertNotIn("Sanitizer", done.stderr)
        return done

    def refused(self, *argv, **options):
        """What it says as it turns down a command line, which comes before any use of a driver."""
        done = self.necctl(*argv, status=2, **options)
        self.assertEqual(done.stdout, "")
        return done.stderr


class Usage(NecctlCase):
    def test_help_and_manual_have_every_command_and_option(self):
        overview = self.necctl("--help").stdout
        commands = re.findall(r"^  (\w+) ", overview.split("\nOptions")[0], re.M)
        self.assertLessEqual(set("attach detach list scan status watch get set power save controls "
                                 "clock schedule asset lock channel key info wall dump restore "
                                 "raw doctor".split()), set(commands))
        for command in commands:
            text = self.necctl(command, "--help").stdout
            self.assertEqual(self.necctl("help", command).stdout, text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80, command)
            self.assertRegex(MANUAL, rf"\n\.B[IR]? {command}\b")
            for option in re.findall(r"^ .... (--[\w-]+)", text, re.M):
                self.assertIn(option, MANUAL)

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
            "set groups K": "A to J",
            "set menu_reset 99": "picture",
            "set auto_setup --verify": "nothing to verify",
            "power standby": "it takes on, off",
            "clock set 2026-02-29 09:30": "has no day 29",
            "clock set 1999-12-31 23:59": "2000 to 2099",
            "clock set 2026-03-01": "such as 2026-03-01 09:30",
            "clock set 2026-03-01 24:00": "such as 2026-03-01 09:30",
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
        for selector in ["", "0", "101", "4-1", "1,", "1-", "1;2", "x", "group:K", "group:",
                         "group:AB", "serial:", "4294967297"]:
            with self.subTest(selector):
                self.assertRegex(self.refused("list", "-m", selector), "monitor IDs|group|serial")

    def test_what_needs_force(self):
        for line in ["set menu_reset factory", "set 02-CB 1", "set reset_all_vesa", "set 00-04 2",
                     "set settings_store factory", "set monitor_id 5", "set monitor_id +1",
                     "set 02-3E 5", "set control_port lan", "set standby_mode eco",
                     "raw " + wire.set(1, 0x02CB, 1).hex(),
                     "raw " + wire.request(1, "E", "02cb01").hex()]:
            with self.subTest(line):
                self.assertIn("add --force", self.refused(*line.split()))

    def test_pin_is_never_an_argument_nor_repeated(self):
        for argv, typed in [(["on", "4711"], b""), (["4711"], b""), (["on"], b"47110\n")]:
            message = self.refused("lock", *argv, input=typed)
            self.assertIn("standard input", message)
            self.assertNotIn("4711", message)

    def test_messages_hold_no_control_characters(self):
        self.assertRegex(self.refused("get", "\x1b[2J\x9b0m"), r"\A[ -~]*\n\Z")

    def test_full_disk_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([NECCTL, "controls"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write", done.stderr)


class Catalog(NecctlCase):
    def controls(self, *pattern):
        rows = json.loads(self.necctl("controls", "--json", *pattern).stdout)
        self.assertEqual(len(rows), len({row["name"] for row in rows}))
        return {row["name"]: row for row in rows}

    def test_every_known_parameter_is_there(self):
        evidence = {row["opcode"]: row["evidence"] for row in self.controls().values()
                    if "opcode" in row}
        kinds = list(evidence.values())
        self.assertEqual([kinds.count(kind) for kind in ("manual", "reported", "later_models")],
                         [116, 14, 253])

    def test_simulator_agrees_on_names_and_opcodes(self):
        controls = self.controls()
        with sim.Sim(1) as chain:
            names = chain.command("help parameters").replace("PP-CC", "").split()
            self.assertGreater(len(names), 100)
            for number, name in enumerate(names):
                chain.set(1, f"{name}.max", 1000 + number)
                self.assertEqual(chain.get(1, controls[name]["opcode"] + ".max"), 1000 + number)

    def test_search(self):
        self.assertEqual(set(self.controls("02-1a")), {"picture_mode"})
        self.assertEqual(set(self.controls("GAIN_*")), {"gain_red", "gain_green", "gain_blue"})
        self.assertLessEqual({"backlight", "black_level"}, set(self.controls("brightness")))
        self.assertIn("did you mean sharpness?", self.refused("controls", "sharpnes_"))

    def test_values_units_and_marks(self):
        lines = {line.split()[0]: line for line in self.necctl("controls").stdout.splitlines()}
        for name, words in {"zoom": "100..300 %", "fan_speed": "high, low",
                            "gain_green": "[sources disagree] [unconfirmed",
                            "line_out": "[unconfirmed", "menu_reset": "[--force: factory",
                            "control_port": "[--force: always]"}.items():
            self.assertIn(words, lines[name])
        self.assertNotIn("[", lines["backlight"])


class Raw(NecctlCase):
    def meaning(self, *words):
        return json.loads(self.necctl("raw", "-n", "--json", *words).stdout)[0]["frame_meaning"]

    def test_spellings_of_other_players(self):
        pairs = BACKLIGHT_80.split()
        for before, between in [("", " "), ("", ""), ("", ","), ("0x", ", "), ("0x", ""),
                                ("$", ""), ("$", " "), ("\\x", ""), ("x", ""), ("%", "")]:
            text = between.join(before + pair for pair in pairs)
            for words in [text.lower()], [text.upper()], text.split():
                with self.subTest(words):
                    self.assertEqual(self.meaning(*words),
                                     "to display 1: set backlight (00-10) to 80")

    def test_longest_frame(self):
        frame = wire.command(1, "Z" * 253)
        self.assertIn("unknown meaning", self.meaning(", ".join(f"0x{b:02x}" for b in frame)))

    def test_mistakes(self):
        for text, words in {
            BACKLIGHT_80.replace("03 70", "03 71"): "check byte is 71, but should be 70",
            BACKLIGHT_80[:-6]: "should end with 03 70 0D",
            BACKLIGHT_80[:-3]: "should end with 03 70 0D",
            BACKLIGHT_80 + " 0A": "frame of 19 bytes",
            BACKLIGHT_80.replace("35 30", "35"): "frame of 19 bytes",
            BACKLIGHT_80[3:]: "starts with",
            "": "starts with",
            "01 3G": "'G ' is not hex",
            "01304": "odd number",
            "01" * 300: "at most 264",
            wire.request(1, "Q", "0C").hex(): "a type from 41 to 46",
            wire.null(1).hex(): "no request",
        }.items():
            with self.subTest(text):
                self.assertIn(words, self.refused("raw", text))

    def test_meanings(self):
        for frame, meaning in {
            wire.command("*", "C203D6 0004"): "to all displays: switch the power off",
            wire.set("J", 0x0060, 0x11): "to group J: set input (00-60) to hdmi (17 on the line)",
            wire.get(100, 0x7777): "to display 100: get an unknown parameter (77-77)",
            wire.command(1, "01d6"): "report the power mode",
            wire.command(1, "C212 1A 03 01 00 09 1E 00"): "set the clock to 2026-03-01 09:30",
            wire.command(1, "C214 01 07 1E 18 3C 01 64 02"):
                "schedule 2: on 07:30 days wed,sat,sun input vga disabled",
            wire.command(1, "C210 0020 03"): "key menu",
            wire.null(13): "from display 13: NULL",
            wire.get_reply(1, 0x0279, 0xFFFF, 0xFFCE): "temperature (02-79) is -25.0 degrees C",
            wire.reply(1, "D", "01 0010 00 0000 0000"): "backlight (00-10) is unsupported",
            wire.reply(1, "F", "00 0010"): "malformed",
            wire.reply(1, "B", "02 00 D6 00 0004 0002"): "the power mode is standby",
            wire.reply(1, "B", "01 C203D6 0002"): "refused",
            wire.reply(1, "B", "4E 42 12A9 1770"): "47.77 kHz, 60.00 Hz, sync H+ V-, unstable",
            wire.reply(1, "B", "A1 80 B0 55"): "fault 55h; fan 1 has failed; there is no signal",
            wire.reply(1, "B", "C317 50343033"): 'the model is "P403"',
            wire.reply(1, "B", b"C10B\x1b[2J\xff\0x"): 'has "?[2J?"',
            wire.reply(1, "B", "C32C 00010000 0002"): "65536.2",
            wire.reply(1, "B", "C22C"): "no tuner",
            wire.reply(1, "B", "CB02 00 00 R1.000"): "the firmware is R1.000",
            wire.reply(1, "B", "C13F R2.500"): "the firmware is R2.500",
            wire.reply(1, "B", "C32A 00 02 04 00255C0A0B0C"): "00:25:5c:0a:0b:0c",
            wire.reply(1, "B", "C320 00 00255C0A0B0C"): "00:25:5c:0a:0b:0c",
        }.items():
            with self.subTest(meaning):
                self.assertIn(meaning, self.meaning(frame.hex()))

    def test_pin_is_not_shown(self):
        text = self.necctl("raw", "-n", wire.command(1, "C21D 01 04 07 01 01").hex()).stdout
        self.assertEqual(text, "  to display 1: set the security lock, with a PIN, to on\n")


HEAD = "# Settings of NEC displays, for 'necctl restore'.\n[profile]\nformat = 1\n\n"
PROFILE = """[all]
input = hdmi
picture_mode = high_bright
backlight = 80
mute = 1
schedule1 = on 07:30 off 22:00 days mon-fri input hdmi

[monitor 3]
color_temperature = 6500
groups = A,C
"""


class Profiles(NecctlCase):
    def tidied(self, data):
        data = data.encode() if isinstance(data, str) else data
        return self.necctl("restore", "--check", "-", input=data).stdout.removeprefix(HEAD)

    def test_as_editors_save_it(self):
        dos = ("# Café\n" + HEAD + PROFILE).replace("\n", "\r\n")
        forms = {f"{codec} {mark!r}": (mark + dos).encode(codec) for mark in ("", "\ufeff")
                 for codec in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")}
        forms |= {
            "code page": dos.encode("cp1252") + b"\x1a",
            "CR": PROFILE.replace("\n", "\r"),
            "full width": PROFILE.replace("80", "\uff18\uff10"),
            "upper case": PROFILE.upper(),
            "spaces": PROFILE.replace("\n", " \t\n  ").replace(" = ", "\u00a0=\t ")
                             .replace("[", "[ "),
            "comments": PROFILE.replace("\n", " ; why" + "!" * 300 + "\n"),
            "quotes": re.sub("= (.*)", r'= "\1"', PROFILE),
            "spaces in lists": PROFILE.replace("mon-fri", "mon - wed , thu, fri"),
            "no last line end": PROFILE.strip(),
        }
        for name, data in forms.items():
            with self.subTest(name):
                self.assertEqual(self.tidied(data), PROFILE)

    def test_order_is_the_one_that_works(self):
        names = ("input picture_mode aspect backlight tile_columns tile_rows tile_position "
                 "tile_enable").split()
        text = self.tidied("[all]\n" + "".join(f"{name} = 1\n" for name in reversed(names)))
        self.assertEqual(re.findall(r"(\w+) = ", text), names)

    def test_long_list_of_ids(self):
        ids = range(1, 101, 2)
        text = self.tidied(f"[monitor {','.join(map(str, ids))}]\nvolume = 1\n")
        self.assertEqual(re.findall(r"monitor (\d+)", text), list(map(str, ids)))

    def test_every_named_value_is_read_back_as_itself(self):
        rows = json.loads(self.necctl("controls", "--json").stdout)
        others = ("power_mode", "fan_select", "cec_search", "cm_watchdog_kick")
        lines = {(number, f"{row['name']} = {value}") for row in rows
                 if row["access"] == "rw" and "names" in row and not row["force"]
                 and row["name"] not in others
                 for number, value in enumerate(row["takes"].split(", "), 1)}
        self.assertGreater(len(lines), 500)
        text = self.tidied("".join(f"[monitor {number}]\n{line}\n" for number, line in lines))
        self.assertEqual({(int(number), line)
                          for number, body in re.findall(r"\[monitor (\d+)\]\n([^[]*)", text)
                          for line in body.strip().splitlines()}, lines)

    def test_example_in_the_docs(self):
        example = re.search("```ini\n(.*?)```", (sim.ROOT / "docs/profiles.md").read_text(), re.S)
        self.assertIn("[monitor 3]\nbacklight = 60\ngroups = A,C\n", self.tidied(example[1]))

    def test_each_mistake_is_named_by_line(self):
        lines = {
            "volume = 1": "needs [all]",
            "[all]": None,
            "backlihgt = 80": "did you mean backlight?",
            "backlight = bright": "no value of backlight",
            "backlight = +5": "no value of backlight",
            "backlight =": "no value of backlight",
            "backlight 80": "name = value",
            "contrast = 1": None,
            "00-12 = 2": "already set on line 8",
            "monitor_id = 2": "cut the link",
            "02-CB = 1": "is an action",
            "temp_sensor_select = 1": "only chooses",
            "temperature = 1": "only be read",
            "power_mode = on": "necctl power",
            "schedule1 = days mon": "needs a time",
            "schedule2 = on 07:30 on 08:30": "out of place",
            "volume = " + "0" * 300: "too long",
            "[monitor 101]": "no list of monitor IDs",
            "[display 1]": "no section",
            "[all] volume = 1": "should end with ]",
        }
        said = self.refused("restore", "-", input="\r\n".join(lines).encode("utf-16"))
        found = dict(re.findall(r"line (\d+): (.*)", said))
        for number, words in enumerate(lines.values(), 1):
            if words:
                self.assertIn(words, found.pop(str(number), ""), said)
        self.assertEqual(found, {})

    def test_files_that_are_no_profile(self):
        for data, words in {
            b"": "no settings",
            b"[profile]\nformat = 2\n[new]\n": "line 2: this necctl reads format 1, not '2'",
            b"[all]\nvolume = 1\0\n": "no text file",
            PROFILE.encode("utf-16")[:-1]: "cut short",
            b"\n" * (4 << 20) + PROFILE.encode(): "larger than 4 MiB",
        }.items():
            with self.subTest(words):
                said = self.refused("restore", "-", input=data)
                self.assertIn(words, said)
                self.assertEqual(len(said.splitlines()), 1)
        self.assertEqual(len(self.refused("restore", "-", input=b"x\n" * 999).splitlines()), 20)
        self.assertIn("larger than 4 MiB", self.refused("restore", "/dev/zero"))
        with tempfile.TemporaryDirectory() as directory:
            self.assertIn("Is a directory", self.refused("restore", directory))
            self.assertIn("No such file", self.refused("restore", Path(directory) / "none.ini"))

    def test_largest_file(self):
        self.assertEqual(self.tidied(PROFILE.rjust(4 << 20, "\n")), PROFILE)


class Completion(unittest.TestCase):
    def offers(self, typed):
        script = ('. "$1"; COMP_LINE=$2; COMP_POINT=${#2}; COMP_WORDBREAKS=" :="; _necctl; '
                  'echo "${COMPREPLY[@]}"')
        return subprocess.run(["bash", "-c", script, "-", sim.ROOT / "userspace/completion/necctl",
                               f"{NECCTL} {typed}"], capture_output=True, text=True,
                              check=True).stdout.split()

    def test_offers(self):
        for typed, offers in {
            "sc": "scan schedule",
            "-m 3 get backl": "backlight backlight_pwm_red backlight_pwm_green backlight_pwm_blue",
            "set backl": "backlight",
            "set -m group:A fan_speed ": "high low",
            "set mute ": "off on",
            "set mute on ": "",
            "set input hdmi --v": "--verify",
            "schedule 1 --input disp": "displayport displayport2 displayport3",
            "schedule 1 --picture-mode ci": "cinema",
            "key menu vol": "volume_up volume_down",
            "get -m group:": "A B C D E F G H I J",
            "restore ": "",
        }.items():
            with self.subTest(typed):
                self.assertEqual(self.offers(typed), offers.split())
