# SPDX-License-Identifier: GPL-2.0
"""Which of the later commands and parameters each model has, and the pace that it keeps."""

import time

from harness import wire
from harness.cases.necsim import SimCase
from harness.waiting import wait_until

MODELS = ["P402", "V422", "V423", "X461UNV", "X651UHD", "V554", "M551", "M751"]

# A valid request of each kind, under the models that answer it.
ANSWERED_BY = {
    "P402 V423 V554": ["F3 0000"],
    "P402 V422 V423 X461UNV X651UHD": [
        "C213 00", "C214 00 08 00 12 00 00 7F 05", "C215 00 01", "C221 00",
        "C222 00 08 00 12 00 11 7F 05" + "00" * 8],
    "X651UHD V554 M551 M751": [
        "C210 0020 03", "CA01 00", "CA01 01 0305010200 0905010300 00", "CA02 00", "CA04 00",
        "CA04 01 41", "CA04 02", "CA0B 02", "CA0B 03 01", "CA15 00 01", "CA15 01", "CA15 02",
        "CA15 03 0001 0001"],
    "X651UHD V554 M751": ["C22A 45", "C22A 0F", "CA0B 00", "CA0B 01 00", "CA0C 02"],
    "X651UHD V554": [
        "C22A 02", "CA0A 01", "CA0A 03", "CA0B 04", "CA0B 05 01", "CA0C 01 01 00" + "3330" * 4],
    "X651UHD M751": ["CA09 00", "CA09 01 00000000", "CA09 02"],
    "V554 M551 M751": [
        "C23D 00", "C23E 00 01 07 00 00 1F 06 00 64 0D 20 00 000000", "CA01 02", "CA01 03 01",
        "CA32", "CA33 00 00 00 00 00 64 00"],
    "V554 M551": ["CA04 03 11", "CA04 04 11 41", "CA04 05 11"],
    "V554 M751": ["CA03 04", "CA03 05 02 02", "CA0F 00"],
    "V554": [
        "C23F 00 01", "CA03 01 01 01 01 11 00", "CA03 06", "CA17 00 00 02 02 01 01", "CA17 01 00",
        "CA17 02 00", "CA19 00 00", "CA19 01 00 02 00 01 01", "CA1A 00", "CA1A 01 60",
        "CA1B 01 00000000", "CA1F 00", "CA1F 01", "CA20 00" + "00" * 34, "CA20 01 00",
        "CA20 02 00"],
    "M551 M751": ["C220 00"],
    "M551": ["C205 0000 1234", "C208", "C209", "C220 01"],
    "M751": [
        "C03F", "C21A", "C21B 00" + "00" * 32, "C22B 0E 04 C0000201", "C22B 0F 01", "C230",
        "C231 18", "CA03 01 01 01 01 11 00 00", "CA03 03", "CA0A 05", "CA0A 06", "CA0A 07",
        "CA0A 08", "CA0A 0B 00", "CA0A 0C", "CA0A 0E 00 C00002 01 01", "CA0A 0F", "CA0D 00",
        "CA0E 00", *(f"CA{code} {rest}" for code in range(34, 40) for rest in ("00", "01 00"))],
}


class Generations(SimCase):
    def answers(self, model, body):
        self.sim.add(1, model)
        return self.host.ask(wire.command(1, body)) != wire.null(1)

    def test_each_command_is_answered_by_the_models_that_have_it(self):
        self.start()
        for models, bodies in ANSWERED_BY.items():
            for body in bodies:
                with self.subTest(body):
                    self.assertEqual([model for model in MODELS if self.answers(model, body)],
                                     models.split())

    def test_each_model_has_its_own_parameters(self):
        self.start("1:X651UHD", "2:V554", "3:M551", "4:M751")
        for name, maxima in dict(backlight=[100, 100, 100, 100], input=[134, 136, 136, 136],
                                 zoom=[201, 201, 0, 0], zoom_percent=[0, 0, 300, 300],
                                 pip_mode=[6, 6, 0, 0], multi_picture=[0, 0, 0, 4],
                                 hdr_mode=[0, 0, 6, 3], power_save=[0, 0, 0, 0],
                                 schedule_enable=[7, 0, 0, 0], cm_watchdog=[0, 2, 2, 2]).items():
            self.assertEqual([self.sim.get(n, f"{name}.max") for n in range(1, 5)], maxima, name)
        self.check_script("""C 0272 > D 01 0272 00 0000 0000
                             C 11EB > D 00 11EB 00 0004 0001""", 4)

    def test_only_an_input_of_the_model_can_be_selected(self):
        self.start("1:M551", "2:V554")
        self.check_script("""E 0060 0003    > F 00 0060 00 0088 0003
                             A C210 002D 03 > B C310 002D
                             C 0060         > D 00 0060 00 0088 0011
                             A C210 0069 03 > B C310 0069
                             C 0060         > D 00 0060 00 0088 0088""")
        self.check_script("""C 0060      > D 00 0060 00 0088 0003
                             E 0060 0088 > F 00 0060 00 0088 0088
                             C 0060      > D 00 0060 00 0088 0088""", 2)


class Pace(SimCase):
    def ask(self, target):
        return self.host.ask(wire.get(target, 0x0010))

    def latency(self, monitor_id):
        self.ask(monitor_id)
        request, reply = self.sim.log()[-2:]
        return round((reply.start - request.end) * 1000)

    def ask_in_one_piece(self, *targets):
        """However slow the machine is, there is no gap between these requests."""
        self.host.write(b"".join(wire.get(target, 0x0010) for target in targets))
        for _ in targets:
            self.host.read_frame()

    def test_only_the_m551_needs_an_interval(self):
        self.start(1, "2:X651UHD", "3:V554", "4:M751", "5:M551", paced=True)
        self.ask_in_one_piece(1, 1, 2, 3, 4)
        time.sleep(0.601)
        self.ask(5)
        self.assertEqual((self.sim.short_gaps(), self.sim.errors()), ([], ""))
        self.ask_in_one_piece(1, 5, wire.ALL)
        self.assertEqual(self.sim.counters()["short_gaps"], 2)
        self.assertIn("not more than 600 ms", self.sim.errors())

    def test_each_generation_has_its_latency_unless_one_is_given(self):
        self.start(1, "2:V554", "3:M551", "4:M751", paced=True, interval=0)
        self.assertEqual([self.latency(n) for n in range(1, 5)], [20, 25, 100, 40])
        self.sim.config(latency=20)
        self.assertEqual([self.latency(n) for n in range(1, 5)], [20] * 4)

    def test_a_model_has_its_own_busy_period(self):
        self.start("1:M751", paced=True, busy_silent=0)
        began = time.monotonic()
        self.host.ask(wire.set(1, 0x0060, 0x12))
        wait_until(lambda: self.ask(1) != wire.null(1), "the end of the busy period")
        self.assertGreater(time.monotonic() - began, 2.8)

    def test_an_m551_demands_nothing_if_unpaced_or_told_so(self):
        for options in {}, dict(paced=True, interval=0, busy_silent=0, busy_null=0):
            self.start("1:M551", **options)
            self.host.ask(wire.set(1, 0x0060, 0x12))
            self.assertEqual(self.ask(1), wire.get_reply(1, 0x0010, 100, 70))
            self.ask_in_one_piece(1, 1)
            self.assertEqual((self.sim.short_gaps(), self.sim.errors()), ([], ""))
