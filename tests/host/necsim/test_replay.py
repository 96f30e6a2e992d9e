# SPDX-License-Identifier: GPL-2.0
"""necsim against a collection of the later generations' frames, most of them from NEC's SDK."""

from collections import defaultdict

from harness import wire
from harness.cases.necsim import SimCase
from harness.collection import LATER_FRAMES, later_frames

MODELS = "P402", "X651UHD", "V554", "M551", "M751"

# What the displays of the collection hold. Hex fields are given as text.
STATE = dict(
    event1="01 07 1E 11 1F 06 00 00 00 00 01", holiday1="02 1A 0C 19 00 00 00 00",
    holiday50="04 00 0B 00 04 04 00 00", summer_time=1, time_zone=0x1a, time_server_on=1,
    time_server="ntp.example.org", firmware="R1.005AB", mac="00 00 5E 00 53 01", ip="C0 00 02 0A",
    lan_mail=1, ping_fails=1, region=2, input=0x11, power_save_mode=1, lock=3, pin="1234",
    capabilities="(prot(monitor)type(LCD)model(TEST)mpu_ver(1.02))", frame_lock=2,
    key_locks="01 01 00 01 0A 3C 01", dual_chain=1, dual_chain_active=1, dp_to_hdmi=1,
    playlog=300, notice_delay=0)

# The length of the chain, and fields to set before each request. Between them they draw each form.
VARIANTS = [(4, {}), (9, dict(lock=0, pin="0000", dual_chain=0)),
            (6, dict(firmware="1.200AA", input_name="Player 1", playlog=300, playlog_running=1)),
            (4, dict(notice="sdk", read_status=1, locks_reply="CB32", playlog_running=0)),
            (6, dict(notice="sdk"))]

# Replies with values that the replay cannot draw, by the start of their meaning.
LAYOUT_ONLY = ("DST switch write reply: error", "auto ID/IP progress", "proof of play record",
               "set reply 11-9E cm_watchdog_kick: result 01", "get reply 11-9E")
# No model has the old form of a key's reply, fails to tell its MAC address, or has six inputs.
NOT_DRAWN = "remote key reply, older form", "MAC address: failed", "input list: ok"


def layout(data):
    frame = wire.parse(data)
    return frame._replace(body=(frame.body[2:6] if frame.type in "DF" else frame.body[:6],
                                len(frame.body)))


def code(request):
    return wire.parse(request).body[:4]


class Replay(SimCase):
    def setUp(self):
        self.rows = later_frames() if LATER_FRAMES.exists() else []
        self.start()

    def set_fields(self, fields):
        for field, value in fields.items():
            self.sim.set(1, field, value)

    def replay(self, model, count, held):
        """Each frame from the host, with the frames that it draws."""
        self.sim.remove("all")
        self.sim.add(f"1-{count}", model)
        self.set_fields(STATE)
        for data, from_host, _ in self.rows:
            if from_host:
                self.set_fields(held)
                yield data, wire.split(self.exchange(data))[0]

    def test_a_few_frames_of_the_reference(self):
        exchanges = {"C23D 00": "C33D 00 01 07 1E 11 1F 06 00 00 00 00 01 000000",
                     "CA19 00 31": "CB19 00 31 04 00 0B 00 04 04 00 00",
                     "CA15 02": "CB15 02 00 012C 03E8 00"}
        self.rows = [(wire.command(1, request), True, "") for request in exchanges]
        self.assertEqual([replies for _, replies in self.replay("V554", 1, {})],
                         [[wire.reply(1, "B", reply)] for reply in exchanges.values()])

    if LATER_FRAMES.exists():
        def test_each_request_is_answered_by_some_model(self):
            answered, counted = set(), 0
            for model in MODELS:
                answered |= {request for request, replies in self.replay(model, 1, {})
                             if replies and replies != [wire.null(1)]}
                counted = max(counted, self.sim.get(1, "notice_answers"))
            rest = [meaning for data, from_host, meaning in self.rows
                    if from_host and data not in answered]
            self.assertEqual([meaning.split()[0] for meaning in rest], ["acknowledgment"] * 2)
            self.assertEqual(counted, 2)

        def test_each_reply_is_drawn_by_its_command(self):
            drawn = defaultdict(set)
            for model in MODELS:
                for variant in VARIANTS:
                    for request, replies in self.replay(model, *variant):
                        drawn[code(request)].update(replies)
            for data, from_host, meaning in self.rows:
                if from_host:
                    replies = drawn[code(data)]
                elif not meaning.startswith(NOT_DRAWN):
                    form = layout if meaning.startswith(LAYOUT_ONLY) else wire.parse
                    with self.subTest(meaning):
                        self.assertIn(form(data), {form(reply) for reply in replies})
