# SPDX-License-Identifier: GPL-2.0
"""How necctl raw reads and explains frames."""

import json

from harness import wire
from harness.cases.necctl_host import HostNecctlCase

BACKLIGHT_80 = wire.BACKLIGHT_80.hex(" ").upper()


class Raw(HostNecctlCase):
    def meaning(self, *words):
        return json.loads(self.necctl("raw", "-n", "--json", *words).stdout)[0]["frame_meaning"]

    def test_hex_formats_of_other_software(self):
        pairs = BACKLIGHT_80.split()
        for before, between in [("", " "), ("", ""), ("", ","), ("0x", ", "), ("0x", ""),
                                ("$", ""), ("$", " "), ("\\x", ""), ("x", ""), ("%", "")]:
            text = between.join(before + pair for pair in pairs)
            for words in [text.lower()], [text.upper()], text.split():
                with self.subTest(words):
                    self.assertEqual(self.meaning(*words),
                                     "to display 1: set backlight (00-10) to 80")

    def test_text_with_escapes(self):
        for text in [
            r"\x010A0A0C\x02C203D60001\x03s\r", r"b'\x010A0A0C\x02C203D60001\x03s\r'",
            r'port.write(b"\x010A0A0C\x02C203D60001\x03s\x0d")',
            r"b'\x01\x30\x41\x30\x41\x30\x43\x02\x43\x32\x30\x33\x44\x36\x30\x30\x30\x31"
            r"\x03\x73\r'",
            r'"\x01" "0A0A0C\x02" "C203D60001\x03s\r";', r"\0010A0A0C\002C203D60001\003s\015",
            r"'\u00010A0A0C' + '\u0002C203D60001\u0003s\r'", "\x010A0A0C\x02C203D60001\x03s\r",
            "<SOH>0A0A0C<STX>C203D60001<ETX>s<CR>", "%010A0A0C%02C203D60001%03s%0D",
            """"$01,'0A0A0C',$02,'C203D60001',$03,$73,$0D\"""",
            "bytes.fromhex('01 30 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 31 03 73 0d')",
        ]:
            with self.subTest(text):
                self.assertEqual(self.meaning(text), "to display 1: switch the power on")

    def test_any_check_byte_as_python_prints_it(self):
        frames = {frame[-2]: frame for n in range(1, 101) for level in range(0, 100, 7)
                  for frame in [wire.set(n, 0x0010, level)]}
        for frame in map(frames.get, b"\\'\" $%<\r\n\x01\x7fA0"):
            self.assertEqual(self.meaning(repr(frame)), self.meaning(frame.hex()))

    def test_a_logged_frame_without_its_cr_is_explained(self):
        for text in BACKLIGHT_80[:-3], repr(wire.BACKLIGHT_80[:-1]):
            done = self.necctl("raw", "--dry-run", text)
            self.assertIn("set backlight (00-10) to 80", done.stdout)
            self.assertIn("lacks its last byte", done.stderr)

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
            "01 3G": "'G' is not hex",
            r"b'\x010A0A0C\x02C203D60001\x03t\r'": "check byte is 74, but should be 73",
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
            # These two also start like a refusal of the command C00E.
            wire.reply(1, "B", "4E C0 0ECC 1770"): "1: the signal is 37.88 kHz",
            wire.reply(1, "B", "A1 C0 0E"): "1: the self diagnosis says",
            wire.reply(1, "B", "01 C00E 00"): "refused: writing the asset text",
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
        text = self.necctl("raw", "-n", wire.command(1, "CA1B 01 04 07 01 01").hex()).stdout
        self.assertRegex(text, r"\A  to display 1: [a-z' ,]+ PIN\n\Z")
