# SPDX-License-Identifier: GPL-2.0
"""How necctl reads the frames of the later generations."""

import json

from harness import wire
from harness.cases.necctl_host import HostNecctlCase
from harness.collection import LATER_FRAMES, later_frames

REPLIES = {
    "C33D 00 01 07 1E 11 1F 06 00 00 00 00 01 000000":
        "event.1 is on 07:30 days mon-fri input hdmi",
    "C33D 1D 01 18 3C 00 00 00 00 64 0D 20 00 000000": "event.30 is none",
    "CB19 00 00 02 1A 0C 19 00 00 00 00": "holiday.1 is 2026-12-25",
    "CB19 00 00 00 02 1A 0C 19 00 00 00 00": "holiday.1 is 2026-12-25",
    "CB19 00 31 04 00 0B 00 04 04 00 00": "holiday.50 is 4th-thu-nov",
    "CB1A 00 60": "weekend is sat,sun",
    "CB1A 00 00 60": "weekend is sat,sun",
    "CB01 00 00 03 05 01 02 00 0A 05 01 03 00 00": "to last-sun-oct 03:00 shift +01:00",
    "CB01 00 00 03 05 01 02 00 10 05 01 03 00 00": "to last-sun-oct 03:00 shift +01:00",
    "CB01 03 01": "refused: setting summer_time",
    "C330 1A": "time_zone is +01:00",
    "C32A 00 45 04 C000020A": "ip is 192.0.2.10",
    "CB0F 00 00 06 0D 0F 10 11 12 88": "option displayport displayport2 hdmi hdmi2 compute_module",
    "CB00 00 4C6F626279": "input_name is Lobby",
    "CB0B 02 06": "auto_power_save_time is 30",
    "CB32 00": "setting key_locks",
    "CB15 02 00 012C 03E8 01": "running, with 300 of 1000 records",
    "CB15 03 00 0001 0F 0000 0000 07 01 01 01 07EA 01 02 07 00 05 02 0000":
        "record 1: time 2026-01-02 07:00:05, input displayport, signal none",
    "CA0A 02 04": "auto ID has ended, with 4 displays",
}


class LaterFrames(HostNecctlCase):
    def meaning(self, data):
        row, = json.loads(self.necctl("raw", "-n", "--json", data.hex()).stdout)
        return row["frame_meaning"]

    def test_replies_in_each_form_of_the_sources(self):
        for body, words in REPLIES.items():
            self.assertIn(words, self.meaning(wire.reply(1, "B", body)))

    def test_a_pin_is_not_explained(self):
        for body in "CA0C 01 01 00 3334333733313331", "CA1B 01 04 07 01 01":
            self.assertNotRegex(self.meaning(wire.command(2, body)), "[471]")

    if LATER_FRAMES.exists():
        def test_each_frame_of_the_collection(self):
            for data, from_host, meaning in later_frames():
                with self.subTest(meaning):
                    ours = self.meaning(data)
                    failed = any(words in meaning for words in (": error", ": failed"))
                    self.assertEqual("refused" in ours, failed, ours)
                    self.assertEqual("unreadable" in ours, meaning == "MAC address: failed")
                    # That write is left out.
                    self.assertEqual("unknown" in ours, meaning.startswith("copy selection write"))
