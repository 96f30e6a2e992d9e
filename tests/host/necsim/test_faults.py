# SPDX-License-Identifier: GPL-2.0
"""The faults that necsim injects."""

import time

from harness import wire
from harness.cases.necsim import SimCase

GET = bytes.fromhex("01 30 41 30 43 30 36 02 30 30 31 30 03 04 0D")
REPLY = bytes.fromhex("01 30 30 41 44 31 32 02 30 30 30 30 31 30 30 30 30 30 36 34 30 30 33 32"
                      "03 05 0D")


class Faults(SimCase):
    def setUp(self):
        self.start("1-2")
        self.sim.set("all", "backlight", 50)

    def answers(self, count):
        return [self.exchange(GET) for _ in range(count)]

    def test_each_kind_hits_one_reply(self):
        cases = [
            ("noise", {"bytes": b"login: "}, b"login: " + REPLY),
            ("echo", {}, GET + REPLY),
            ("bad_check", {}, REPLY[:-2] + b"\xfa\r"),
            ("corrupt", {}, REPLY[:-4] + b"1\x03\x05\r"),
            ("silence", {}, b""),
            ("truncate", {"size": 10}, REPLY[:10]),
            ("truncate", {"size": 200}, REPLY[:-1]),
            ("duplicate", {}, REPLY + REPLY),
            ("stray_id", {}, wire.get_reply(2, 0x0010, 100, 49) + REPLY),
            ("stray_id", {"from_": 100}, wire.get_reply(100, 0x0010, 100, 49) + REPLY),
            ("stray_opcode", {}, wire.get_reply(1, 0x0012, 100, 49) + REPLY),
            ("null", {}, wire.null(1)),
        ]
        for kind, details, expected in cases:
            with self.subTest(kind, **details):
                self.sim.fault(kind, **details)
                self.assertEqual(self.answers(2), [expected, REPLY])
        self.assertEqual(self.sim.counters()["faults"], len(cases))

    def test_random_noise_has_the_size_asked_for(self):
        self.sim.fault("noise", size=20)
        self.assertEqual(self.exchange(GET)[20:], REPLY)

    def test_a_stray_reply_to_a_command(self):
        self.sim.fault("stray_opcode")
        stray, reply = wire.reply(1, "B", "C316 5354524159"), wire.reply(1, "B", "C317 50343032")
        self.assertEqual(self.exchange(wire.command(1, "C217")), stray + reply)

    def test_an_unanswered_request_still_takes_effect(self):
        self.sim.fault("silence")
        self.check_script("""E 0010 0005 >
                             C 0010      > D 00 0010 00 0064 0005""")

    def test_a_lost_request_has_no_effect(self):
        self.sim.fault("lost")
        self.check_script("""E 0010 0005 >
                             C 0010      > D 00 0010 00 0064 0032""")

    def test_one_kind_of_request(self):
        self.sim.fault("silence", request="E0010", count=0)
        self.check_script("""E 0010 0005 >
                             C 0010      > D 00 0010 00 0064 0005
                             E 0012 0006 > F 00 0012 00 0064 0006""")

    def test_a_wrong_maximum(self):
        self.sim.set(1, "backlight.reported", 0)
        self.check_script("""E 0010 0037 > F 00 0010 00 0000 0037
                             C 0010      > D 00 0010 00 0000 0037""")

    def test_the_power_status_while_it_warms_up(self):
        self.sim.busy(1, 0, 3600000)
        for warming, reply in dict(null="BE", power="02 00 D6 00 0004 0001",
                                   off="02 00 D6 00 0004 0004").items():
            self.sim.set(1, "warming", warming)
            self.check_script(f"A 01D6 > B {reply}\nC 0010 > B BE")

    def test_delays(self):
        for kind, expected in {"late": REPLY, "split": REPLY, "duplicate": REPLY * 2}.items():
            with self.subTest(kind):
                self.sim.fault(kind, ms=100)
                began = time.monotonic()
                self.host.write(GET)
                self.assertEqual(self.host.read(len(expected)), expected)
                self.assertGreaterEqual(time.monotonic() - began, 0.1)

    def test_a_split_reply_starts_on_time(self):
        self.sim.fault("split", size=9, ms=3600000)
        self.assertEqual(self.exchange(GET), REPLY[:9])

    def test_a_late_reply_is_overtaken(self):
        self.sim.fault("late", ms=100)
        self.assertEqual(self.host.ask(GET + wire.get(2, 0x0010)),
                         wire.get_reply(2, 0x0010, 100, 50))
        self.assertEqual(self.host.read_frame(), REPLY)

    def test_skip_count_id_and_clear(self):
        self.sim.fault("silence", skip=1, count=2)
        self.assertEqual(self.answers(4), [REPLY, b"", b"", REPLY])
        self.sim.fault("silence", id=2, count=0)
        for _ in range(3):
            self.assertEqual(self.exchange(wire.get(2, 0x0010) + GET), REPLY)
        self.sim.clear_faults()
        self.check_script("A B1 > B A1 00", 2)

    def test_several_hit_one_reply(self):
        self.sim.fault("echo")
        self.sim.fault("truncate", size=5)
        self.assertEqual(self.answers(2), [GET + REPLY[:5], REPLY])

    def test_a_seed_repeats_a_run(self):
        def run(seed):
            self.sim.command(f"seed {seed}")
            return self.answers(100)

        self.sim.fault("any", rate=0.5, ms=0)
        first = run(7)
        self.assertIn(self.sim.counters()["faults"], range(35, 66))
        self.assertEqual(run(7), first)
        self.assertNotEqual(run(8), first)

    def test_send_needs_no_request(self):
        self.sim.send(bytes(range(256)))
        self.assertEqual(self.host.read(256), bytes(range(256)))
