# SPDX-License-Identifier: GPL-2.0
"""How necctl reads profiles."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from harness.cases.necctl_host import HostNecctlCase
from harness.paths import ROOT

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


class Profiles(HostNecctlCase):
    def normalized(self, data):
        data = data.encode() if isinstance(data, str) else data
        return self.necctl("restore", "--check", "-", input=data).stdout.removeprefix(HEAD)

    def test_later_settings_come_out_in_one_form_and_in_order(self):
        given = ("[all]\nevent.15 = OFF 14:00 every holiday , weekend\nschedule1 = none\n"
                 "holiday.2 = 12-24 .. 12-31\nweekend = Sat, Fri ; as in Cairo\n"
                 "time_zone = UTC+5:30\ninput_name.hdmi2 = Lobby  # by the door\n"
                 "input = hdmi\n")
        self.assertEqual(self.normalized(given),
                         '[all]\ninput = hdmi\ntime_zone = +05:30\ninput_name.hdmi2 = "Lobby"\n'
                         "holiday.2 = 12-24..12-31\nweekend = fri,sat\nschedule1 = none\n"
                         "event.15 = off 14:00 every weekend,holiday\n")

    def test_a_name_keeps_every_character(self):
        for given, kept in {'"Room #2; a" ; note': '"Room #2; a"', '55" left?': '"55"" left?"',
                            "'it''s = [ok]'": '"it\'s = [ok]"', '"""x"""': '"""x"""',
                            "\u201cA \u2013 B\u201d": '"A - B"'}.items():
            self.assertEqual(self.normalized(f"[all]\ninput_name = {given}\n"),
                             f"[all]\ninput_name = {kept}\n")

    def test_a_later_setting_is_never_cut_or_altered(self):
        for line, words in {"input_name = Room#2": "in quotes", "input_name = Room #2": "in quotes",
                            "input_name = Caf\u00e9": "(U+00E9) is allowed only in a comment",
                            "weekend = fri; sat": "starts a comment",
                            "event.1 = on 07:00; date 2026-12-24": "starts a comment",
                            "security_mode = on": "needs the PIN", "ip = 192.0.2.1": "only be read",
                            "cm_settings_lock = 1": "needs the PIN"}.items():
            self.assertIn(words, self.refused("restore", "--check", "-",
                                              input=f"[all]\n{line}\n".encode()))

    def test_the_longest_value_fits_on_a_line(self):
        four = {word: ",".join([word] * 4) for word in ("compute_module", "normal", "100")}
        text = (f"[all]\npip_layout.1 = mode pip inputs {four['compute_module']} sizes "
                f"{four['100']} aspects {four['normal']} x {four['100']} y {four['100']}\n")
        self.assertEqual(self.normalized(text.replace(",", " , ")), text)

    def test_encodings_and_formats_that_editors_produce(self):
        dos = ("# Café\n" + HEAD + PROFILE).replace("\n", "\r\n")
        forms = {
            "CR LF": dos,
            "byte order mark": "\ufeff" + dos,
            "a comment in a code page": dos.encode("cp1252"),
            "CR": PROFILE.replace("\n", "\r"),
            "full width": PROFILE.replace("80", "\uff18\uff10"),
            "upper case": PROFILE.upper(),
            "spaces": (PROFILE.replace("\n", " \t\n  ").replace(" = ", "\u00a0=\t ")
                       .replace("[", "[ ")),
            "comments": PROFILE.replace("\n", " ; why" + "!" * 300 + "\n"),
            "quotes": re.sub("= (.*)", r'= "\1"', PROFILE),
            "spaces in lists": PROFILE.replace("mon-fri", "mon - wed , thu, fri"),
            "units": PROFILE.replace("80", "80 %").replace("6500", "6500K"),
            "word processor": re.sub("= (.*)", "= \u201c\\1\u201d", PROFILE)
                                .replace("mon-fri", "Mon \u2013 Fri"),
            "no last line end": PROFILE.strip(),
        }
        for name, data in forms.items():
            with self.subTest(name):
                self.assertEqual(self.normalized(data), PROFILE)

    def test_other_encodings_get_the_command_that_converts_them(self):
        for mark in "", "\ufeff":
            for codec in "utf-16-le", "utf-16-be":
                self.assertRegex(self.refused("restore", "-", input=(mark + PROFILE).encode(codec)),
                                 r"\A.*not UTF-8.*iconv -f UTF-16.*\n\Z")
        pasted = PROFILE.replace("mon-fri", "mon\u2013fri").encode("cp1252")
        self.assertRegex(self.refused("restore", "-", input=pasted),
                         "line 6: .*not UTF-8.*iconv -f WINDOWS-1252")

    def test_settings_are_sorted_by_dependency(self):
        names = ("input picture_mode aspect backlight tile_columns tile_rows tile_position "
                 "tile_enable").split()
        text = self.normalized("[all]\n" + "".join(f"{name} = 1\n" for name in reversed(names)))
        self.assertEqual(re.findall(r"(\w+) = ", text), names)

    def test_an_opcode_in_one_section_leaves_the_name_in_another(self):
        text = "[all]\npicture_mode = cinema\n\n[monitor 2]\n02-1A = 0\n"
        self.assertEqual(self.normalized(text), text)

    def test_long_list_of_ids(self):
        ids = range(1, 101, 2)
        text = self.normalized(f"[monitor {','.join(map(str, ids))}]\nvolume = 1\n")
        self.assertEqual(re.findall(r"monitor (\d+)", text), list(map(str, ids)))

    def test_every_named_value_is_read_back_as_itself(self):
        rows = json.loads(self.necctl("controls", "--json").stdout)
        others = ("power_mode", "fan_select", "cec_search", "cm_watchdog_kick",
                  "uniformity_corner", "dual_chain_activate")
        lines = {(number, f"{row['name']} = {value}") for row in rows
                 if row["access"] == "rw" and "names" in row and not row["force"]
                 and row["name"] not in others
                 for number, value in enumerate(re.split(r"(?: \(o\w+\))?, ", row["takes"]), 1)}
        self.assertGreater(len(lines), 500)
        text = self.normalized("".join(f"[monitor {number}]\n{line}\n" for number, line in lines))
        self.assertEqual({(int(number), line)
                          for number, body in re.findall(r"\[monitor (\d+)\]\n([^[]*)", text)
                          for line in body.strip().splitlines()}, lines)

    def test_controls_that_gained_values_still_take_on_and_off(self):
        for name, formats in {
            "window_1_rotate": {"off": "off", "0": "off", "on": "90", "0x1": "90", "90": "90",
                                "270\u00b0": "270"},
            "auto_brightness": {"0": "off", "yes": "on", "2": "mode2", "mode2": "mode2"},
        }.items():
            for word, read in formats.items():
                self.assertEqual(self.normalized(f"[all]\n{name} = {word}"),
                                 f"[all]\n{name} = {read}\n")

    def test_a_semicolon_within_a_value_is_refused(self):
        for line in ["schedule1 = on 07:30; off 22:00; days mon-fri", "groups = A;C",
                     "schedule1 = on 07:30 ; days sat, sun for the market", "groups = A ; C, D",
                     "schedule1 = on 07:30 days sat; sun", "schedule1 = on 07:30;disabled",
                     "schedule1 = days sat; on 07:30", "groups = A;CD", "groups = A ; CD",
                     "groups = A ; cafe", "groups = A ; C for the lobby",
                     "backlight = 80 ; by day ; volume = 20",
                     "backlight = 80; volume = 20", "backlight = 80 ; contrast = 50",
                     "backlight = 80 ; contrast: 50", "input = hdmi ; schedule1 = none"]:
            with self.subTest(line):
                self.assertRegex(self.refused("restore", "-", input=f"[all]\n{line}".encode()),
                                 "line 2: ';' starts a comment")
        self.assertIn("';'", self.refused("restore", "-", input=b"[monitor 1;3]\nvolume = 1"))
        self.assertIn("';'", self.refused("restore", "-", input=b"[all] ; mute = 1\nvolume = 1"))
        self.assertIn("'A;CD' is no value",
                      self.refused("restore", "-", input=b'[all]\ngroups = "A;CD"'))

    def test_a_real_comment_stays_one(self):
        for line in ["groups = A ; lobby", "groups = A; a wrong idea", "backlight = 80 ; 90",
                     'input_name = "A" ; B', "backlight = 80 ; contrast: too low by day",
                     "backlight = 80 ; backlight = 60", "groups = A # ; C",
                     "schedule1 = on 07:30 days mon-fri ; weekdays",
                     "schedule1 = on 07:30 days daily; off by hand", "schedule1 = none ; on 07:30"]:
            with self.subTest(line):
                self.assertEqual(self.normalized(f"[all]\n{line}"),
                                 f"[all]\n{re.split('[;#]', line)[0].strip()}\n")

    def test_example_in_the_docs(self):
        example = re.search("```ini\n(.*?)```", (ROOT / "docs/profiles.md").read_text(), re.S)
        self.assertIn("[monitor 3]\nbacklight = 60\ngroups = A,C\n", self.normalized(example[1]))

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
            "asset = Lobby": "no part of a profile; use 'necctl asset'",
            "volume = " + "0" * 3000: "too long",
            "[monitor 101]": "no list of monitor IDs",
            "[all] volume = 1": "should end with ]",
        }
        stderr = self.refused("restore", "-", input="\r\n".join(lines).encode())
        found = dict(re.findall(r"line (\d+): (.*)", stderr))
        for number, words in enumerate(lines.values(), 1):
            if words:
                self.assertIn(words, found.pop(str(number), ""), stderr)
        self.assertEqual(found, {})
        self.assertIn("no section", self.refused("restore", "-", input=b"[display 1]"))

    def test_every_typographic_space_is_a_space(self):
        for code in 0xa0, *range(0x2000, 0x200b), 0x202f, 0x3000:
            text = "[all]\nvolume = 7\n".replace(" ", chr(code))
            with self.subTest(hex(code)):
                self.assertIn("\nvolume = 7\n",
                              self.necctl("restore", "--check", "-", input=text.encode()).stdout)

    def test_files_that_are_no_profile(self):
        for data, words in {
            b"": "no settings",
            b"[profile]\nformat = 2\n[new]\n": "line 2: this necctl reads format 1, not '2'",
            b"[all]\nvolume = 1\0\n": "NUL bytes",
            b"\n" * (4 << 20) + PROFILE.encode(): "larger than 4 MiB",
        }.items():
            with self.subTest(words):
                stderr = self.refused("restore", "-", input=data)
                self.assertIn(words, stderr)
                self.assertEqual(len(stderr.splitlines()), 1)
        self.assertEqual(len(self.refused("restore", "-", input=b"x\n" * 999).splitlines()), 20)
        self.assertIn("larger than 4 MiB", self.refused("restore", "/dev/zero"))
        with tempfile.TemporaryDirectory() as directory:
            self.assertIn("Is a directory", self.refused("restore", directory))
            self.assertIn("No such file", self.refused("restore", Path(directory) / "none.ini"))

    def test_largest_file(self):
        self.assertEqual(self.normalized(PROFILE.rjust(4 << 20, "\n")), PROFILE)


class SiteFiles(HostNecctlCase):
    def tidied(self, text):
        return self.necctl("restore", "--check", "-", input=text.encode()).stdout.removeprefix(HEAD)

    def test_a_site_file_of_the_first_release_with_labels_keeps_its_meaning(self):
        text = Path(__file__).with_name("site.ini").read_text()
        tidied = text[text.index("[all]"):].replace(",menu-right]",
                                                    "]\nbacklight = 90\n\n[monitor menu-right]")
        self.assertEqual(self.tidied(text), tidied)
        self.assertEqual(self.tidied(text.upper().replace("-", "\u2013").replace(",", " , ")),
                         tidied)

    def test_ids_and_labels_may_share_a_heading_and_an_empty_section_keeps_its_label(self):
        self.assertEqual(self.tidied("[monitor a_b]\n[monitor a-b, 2, a-b]\nmute = 1\n"),
                         "[monitor 2]\nmute = 1\n\n[monitor a_b]\n\n[monitor a-b]\nmute = 1\n")

    def test_hours_come_out_in_one_form(self):
        for given, tidied in {
            "7:30 - 22:00": "07:30-22:00",
            "07:30-22:00 Daily": "07:30-22:00",
            "18:00-0:00  Saturday , Sunday": "18:00-24:00 sat,sun",
            "08:00-12:00,14:00-18:00 weekdays": "08:00-12:00 daily, 14:00-18:00 mon-fri",
            "22:00-06:00 fri - mon,9:00-9:01 tue": "22:00-06:00 mon,fri-sun, 09:00-09:01 tue",
            "07:30-22:00 ; the shop's hours": "07:30-22:00",
        }.items():
            self.assertEqual(self.tidied(f"[all]\npower_hours = {given}"),
                             f"[all]\npower_hours = {tidied}\n")

    def test_a_span_belongs_to_the_day_on_which_it_starts(self):
        program = Path(self.enterContext(tempfile.TemporaryDirectory())) / "hours_edges"
        subprocess.run(["gcc", "-D_GNU_SOURCE", "-I.", "-Idriver", "-Iuserspace/necctl",
                        "-ffunction-sections", "-Wl,--gc-sections", "-o", program,
                        "tests/host/necctl/hours_edges.c",
                        *(f"userspace/necctl/{name}.c"
                          for name in ("profile/hours", "clock/calendar", "base/text"))],
                       cwd=ROOT, check=True)
        for hours, edges in {
            "00:00-24:00": "sun 00:00 on",
            "09:00-01:00 sat": "sun 00:00 on, sun 01:00 off, sat 09:00 on",
            "23:59-23:58 sun": "sun 00:00 off, sun 23:59 on, mon 23:58 off",
            "8:00-12:00 tue, 11:00-0:00 tue": "sun 00:00 off, tue 08:00 on, wed 00:00 off",
        }.items():
            self.assertEqual(subprocess.check_output([program, hours], text=True).splitlines(),
                             edges.split(", "))

    def test_mistakes(self):
        hours = {
            "": "no span", "07:30": "no span", "7-22": "no span", "24:00-06:00": "no span",
            "07:30-24:01": "no span", "07:30-22:00,": "no span", "7:30-10:00pm": "no span",
            "mon-fri 07:30-22:00": "no span", "07:30-22:00, sat": "no span",
            "none, 07:30-22:00": "no span", "00:00-00:00": "write 00:00-24:00",
            "07:30-22:00 none": "no days", "07:30-22:00 once": "no days",
            "07:30-22:00 mon, sat 09:00-12:00": "no days",
            "07:30-22:00 mon 09:00-12:00": "no days",
            "07:30-22:00 mon; 09:00-12:00 sat": "starts a comment",
            "07:30-22:00 ; mon-fri": "starts a comment",
            ",".join(["1:00-2:00"] * 29): "28 spans",
        }
        text = "[all]\n" + "".join(f"power_hours = {value}\n" for value in hours)
        messages = self.refused("restore", "-", input=text.encode()).splitlines()
        for message, words in zip(messages, hours.values(), strict=True):
            self.assertIn(words, message)
        for text, words in {
            "[all]\nmute = 1 ; power_hours = none": "starts a comment",
            "[monitor a,b]\nmute = 1\n[monitor B]\nmute = 1": "4: mute is already set on line 2",
            "[all]\npower_hours = none\npower_hours = none": "already set",
            "[monitors]\nmute = 1": "no section",
            "[monitor all]\nmute = 1": "write [all]",
            "[monitor menu left]\nmute = 1": "no label",
            "[monitor 2nd]\nmute = 1": "starts with a letter",
            "[monitor a,]\nmute = 1": "no list",
            f"[monitor {'a' * 32}]\nmute = 1": "no label",
            "".join(f"[monitor a{n}]\n" for n in range(1001)): "line 1001: a file may have 1000",
        }.items():
            with self.subTest(text[:80]):
                self.assertIn(words, self.refused("restore", "-", input=text.encode()))
        self.assertIn("--dry-run", self.refused("restore", "-", "--check", "--exit-code"))

    def test_dump_refuses_a_name_that_no_profile_can_hold(self):
        for name, words in {"temperature": "only be read", "monitor_id": "cut the link",
                            "power": "necctl power", "power_hours": "no display holds",
                            "volume_max": "only be read", "volme": "did you mean volume?"}.items():
            self.assertIn(words, self.refused("dump", "backlight", name))


DUMP = """# Settings of NEC displays, for 'necctl restore'.
# Dump of monitors 1-3; whole only if it has a line 'End of dump'.
[profile]
format = 1

[monitor 1]
backlight = 70

[monitor 2]
backlight = 80

[monitor 3]
backlight = 90

# End of dump.
"""


class IncompleteDumps(HostNecctlCase):
    def check(self, text, status):
        return self.necctl("restore", "--check", "-", input=text.encode(), status=status)

    def test_a_whole_dump_may_be_edited(self):
        for text in DUMP, DUMP + "[all]\nvolume = 1", DUMP.replace("\n", "\r\n"):
            self.assertEqual(self.check(text, 0).stderr, "")

    def test_wherever_it_is_cut_off_that_is_seen_and_no_half_value_is_taken(self):
        for end in range(DUMP.index("\n\n[monitor 2]") + 1, DUMP.index("dump.\n") + 5):
            done = self.check(DUMP[:end], 1)
            self.assertRegex(done.stderr, "cut off.*monitor (1-|2-)?3")
            self.assertLessEqual(set(re.findall(r"backlight = (\d+)", done.stdout)),
                                 {"70", "80", "90"})
        self.assertIn("cut off", self.check(done.stdout, 1).stderr)

    def test_a_gap_is_named_and_survives_normalizing(self):
        text = DUMP.replace("[monitor 2]\nbacklight = 80", "# Monitor 2: INCOMPLETE: it is off.")
        for _ in range(2):
            done = self.check(text, 1)
            self.assertIn("lacks settings of monitor 2;", done.stderr)
            text = done.stdout

    def test_gaps_are_named_by_label(self):
        text = (DUMP.replace("1-3;", "menu,lobby,3;").replace("monitor 1]", "monitor menu]")
                .replace("monitor 2]", "monitor lobby]"))
        self.assertEqual(self.check(text, 0).stderr, "")
        for damaged, words in {text[:text.index("= 80") + 3]: "cut off.*monitor menu,lobby,3\n",
                               text.replace("backlight = 80", "# INCOMPLETE: it is off."):
                               "lacks settings of monitor lobby;"}.items():
            for _ in range(2):
                done = self.check(damaged, 1)
                self.assertRegex(done.stderr, words)
                self.assertNotIn("= 8", done.stdout)
                damaged = done.stdout
        self.assertIn("mute = 1",
                      self.check("# Dump of monitors upstairs\n[all]\nmute = 1", 0).stdout)

    def test_a_dump_of_the_first_release_opens_whole_and_its_gaps_are_named(self):
        text = Path(__file__).with_name("format-1.ini").read_text()
        done = self.check(text, 0)
        self.assertIn("lacks settings of monitor 2-3;", done.stderr)

        def settings(profile):
            return [line for line in profile.splitlines() if line and line[0] != "#"]
        # These numbers have since been given names.
        renamed = {"gamma = 15": "gamma = bt1886", "picture_mode = 28": "picture_mode = retail",
                   "auto_brightness = 0": "auto_brightness = off", "cec = 1": "cec = on",
                   "window_1_rotate = 1": "window_1_rotate = 90"}
        self.assertEqual(settings(done.stdout),
                         [renamed.get(line, line) for line in settings(text)])
