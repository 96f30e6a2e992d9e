# SPDX-License-Identifier: GPL-2.0
"""Which of necsim's displays obey a frame, and which answer it."""

import time

from harness import wire
from harness.cases.necsim import SimCase
from harness.waiting import wait_until

HOUR_MS = 3600 * 1000


class Addresses(SimCase):
    def backlights(self):
        return [self.sim.get(n, "backlight") for n in self.sim.displays()]

    def test_100_displays(self):
        self.start("1-100")
        for monitor_id in range(1, 101):
            self.assertEqual(self.host.ask(wire.set(monitor_id, 0x0010, monitor_id)),
                             wire.set_reply(monitor_id, 0x0010, 100, monitor_id))
        self.assertEqual(self.backlights(), list(range(1, 101)))
        self.assertEqual(self.host.ask(bytes.fromhex("01 30 A4 30 41 30 34 02 30 43 03 93 0D")),
                         bytes.fromhex("01 30 30 A4 42 30 36 02 30 30 30 43 03 92 0D"))

    def test_displays_come_and_go(self):
        self.start()
        self.check_script("A B1 >", 2)
        self.sim.add(2, "V423")
        self.check_script("A C217 > B C317 56343233", 2)
        self.sim.remove(2)
        self.check_script("A B1 >", 2)
        self.assertEqual(self.sim.counters()["unanswered"], 2)

    def test_frames_that_are_not_from_the_host_are_ignored(self):
        self.start()
        self.assertEqual(self.exchange(wire.null(1) + wire.frame(0x41, 0x42, "C", "0010")), b"")

    def test_all_obey_a_broadcast_whoever_answers(self):
        self.start("2-4")
        for value, mode, monitors in [(1, "one", [2]), (2, "none", []), (3, "all", [2, 3, 4])]:
            self.sim.config(broadcast=mode)
            self.assertEqual(self.exchange(wire.set(wire.ALL, 0x0010, value)),
                             b"".join(wire.set_reply(n, 0x0010, 100, value) for n in monitors))
            self.assertEqual(self.backlights(), [value] * 3)

    def test_groups(self):
        self.start("1-3")
        self.check_script("E 107F 0201 > F 00 107F 00 03FF 0201", 2)
        self.assertEqual(self.sim.get(2, "groups"), "AJ")
        self.sim.set(3, "groups", "BJ")
        for dest, value, backlights in [(0x3a, 1, [70, 1, 1]), (0x31, 2, [70, 2, 1]),
                                        (0x32, 3, [70, 2, 3]), (0x33, 4, [70, 2, 3])]:
            self.exchange(wire.frame(dest, wire.HOST, "E", f"0010 {value:04X}"))
            self.assertEqual(self.backlights(), backlights)

    def test_a_new_id_holds_from_the_next_request_unless_it_is_taken(self):
        self.start(1, "2:V422")
        self.check_script("""E 023E 0002 > F 00 023E 00 0064 0002
                             E 023E 0040 > F 00 023E 00 0064 0040
                             C 023E      >""")
        self.check_script("C 023E > D 00 023E 00 0064 0040", 64)
        self.assertEqual(self.sim.displays(), {2: "V422", 64: "P402"})

    def test_only_the_oldest_model_answers_a_wrong_check_byte(self):
        self.start(1, "2:X461UNV")
        for monitor_id, answer in [(1, b""), (2, wire.null(2))]:
            self.assertEqual(self.exchange(wire.set(monitor_id, 0x0010, 5)[:-2] + b"\xff\r"),
                             answer)
        self.assertEqual(self.backlights(), [70, 70])

    def test_requests_are_found_amid_noise_and_in_pieces(self):
        self.start()
        request, reply = wire.get(1, 0x0010), wire.get_reply(1, 0x0010, 100, 70)
        self.assertEqual(self.exchange(b"AT\r\x010A0CFF\x02" + request + request), reply + reply)
        self.assertEqual([self.exchange(bytes([byte])) for byte in request], [b""] * 14 + [reply])
        self.assertEqual(self.sim.counters()["rx_junk"], 11)


class States(SimCase):
    def test_standby(self):
        self.start()
        off, on = "B 02 00 D6 00 0004 0004", "B 00 C203D6 0001"
        for standby, status, get, save, wake, power in [
            ("answer", off, "D 01 0010 00 0000 0000", "B BE", on, "on"),
            ("null", off, "B BE", "B BE", on, "on"),
            ("silent", "", "", "", on, "on"),
            ("unacked", "", "", "", "", "on"),
            ("deaf", "", "", "", "", "off"),
        ]:
            with self.subTest(standby):
                self.sim.set(1, "standby", standby)
                self.check_script(f"""A C203D6 0004 > B 00 C203D6 0004
                                      A 01D6        > {status}
                                      C 0010        > {get}
                                      A 0C          > {save}
                                      A C203D6 0001 > {wake}""")
                self.assertEqual(self.sim.get(1, "power"), power)

    def test_a_display_that_is_out_of_order_obeys_nothing(self):
        self.start()
        for field, value, reply in [("mains", "off", ""), ("mode", "silent", ""),
                                    ("mode", "null", "B BE")]:
            with self.subTest(field=field, value=value):
                self.sim.add(1)
                self.sim.set(1, field, value)
                self.check_script(f"E 0010 0005 > {reply}")
                self.assertEqual(self.sim.get(1, "backlight"), 70)

    def test_slow_operations_leave_only_their_display_busy(self):
        self.start("1-2", busy_null=HOUR_MS)
        for request in ("A C203D6 0001 > B 00 C203D6 0001", "E 0060 0011 > F 00 0060 00 0011 0011",
                        "E 0273 0001 > F 00 0273 00 0011 0001",
                        "E 001E 0001 > F 00 001E 01 0001 0001",
                        "E 02CB 0001 > F 00 02CB 01 000A 0001"):
            self.sim.add(1)
            self.check_script(f"""E 0010 0005 > F 00 0010 00 0064 0005
                                  {request}
                                  C 0010      > B BE""")
            self.check_script("A B1 > B A1 00", 2)

    def test_busy_is_silent_then_null_then_over(self):
        self.start(busy_silent=HOUR_MS)
        self.check_script("""E 0060 0011 > F 00 0060 00 0011 0011
                             A B1        >""")
        began = time.monotonic()
        self.sim.busy(1, silent_ms=100, null_ms=HOUR_MS)
        self.assertEqual(wait_until(lambda: self.exchange(wire.command(1, "B1"))), wire.null(1))
        self.assertGreaterEqual(time.monotonic() - began, 0.1)

        self.sim.busy(1, null_ms=50)
        time.sleep(0.05)
        self.check_script("A B1 > B A1 00")
