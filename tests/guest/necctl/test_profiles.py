# SPDX-License-Identifier: GPL-2.0
"""necctl dump and restore."""

import json
import signal

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.codes import VOLUME
from harness.waiting import MEDIUM_MS, TIMEOUT


class Profiles(NecctlCase):
    NEVER = {"02-3E", "10-3E", "02-9A", "02-78", "02-7A", "02-2B", "10-B6"}

    def test_dump_scramble_restore(self):
        self.sim, self.bus = self.make_bus(1)
        for field, value in dict(input=0x11, tile_columns=3, tile_rows=3, tile_position=8,
                                 groups="BJ", schedule3=bytes.fromhex("071e1600111f0605")).items():
            self.sim.set(1, field, value)
        profile = self.cli("dump")
        before = self.sim.parameters(1)
        self.assertEqual(self.sent_sets(), [(1, f"0278000{sensor}") for sensor in (1, 2, 3)])
        self.assertRegex(profile, r"format = 1\n\n\[monitor 1\]\n.*\ninput = hdmi\npicture_mode")
        self.assertNotRegex(profile, "monitor_id|control_port|_select|reset|auto_setup")

        # Change every parameter. Nearly all of them accept both 1 and 2.
        for opcode in before.keys() - self.NEVER:
            self.sim.set(1, opcode, 2 if before[opcode] == 1 else int(before[opcode] != 1))
        self.sim.set(1, "schedule3", bytes.fromhex("183c183c00000000"))
        self.sim.set(1, "schedule4", bytes.fromhex("0100020000000500"))
        self.assertIn("input: vga -> hdmi", self.cli("restore - --dry-run", input=profile))
        self.assertEqual({body[:4] for _, body in self.sent_sets()}, {"0278"})

        self.cli("restore -", input=profile)
        self.assertEqual(self.sent_sets()[:2], [(1, "00600011"), (1, "021A0004")])
        self.assertEqual(self.sim.parameters(1), before)
        self.assertEqual([self.sim.get(1, f"schedule{n}").hex() for n in (3, 4)],
                         ["071e1600111f0605", "183c183c00000000"])
        self.assertEqual(self.sim.get(1, "saves"), 0)

        self.assertEqual(self.cli_json("restore -", input=profile),
                         [{"bus": 0, "id": 1, "changed": [], "refused": []}])
        self.assertEqual({frame.text[:4] for frame in map(wire.parse, self.sim.requests())
                          if frame.type != "C"}, {"01D6", "0278", "C221"})

    def test_sections_refusals_and_mistakes(self):
        self.sim, self.bus = self.make_bus("1-3")
        self.assertIn("line 3", self.cli_stderr(2, "restore -", input="[all]\nvolume=1\nmute=2\n"))
        self.assertSent()
        self.assertIn("nothing for",
                      self.cli_stderr(2, "-m 2 restore -", input="[monitor 1]\nmute=1"))

        self.sim.set(3, "power", "off")
        self.assertIn("off or in standby", self.cli_stderr(4, "-m 3 dump"))
        profile = "[monitor 2]\nvolume=2\n[all]\nvolume=1\ngain_red=1\n[monitor 4]\nvolume=4\n"
        done = self.necctl("restore", "-", "--json", "--save", input=profile, status=3)
        self.assertEqual([(row["errno"], row.get("volume"), row.get("refused"))
                          for row in json.loads(done.stdout)],
                         [("EOPNOTSUPP", 1, ["gain_red"]), ("EOPNOTSUPP", 2, ["gain_red"]),
                          ("EHOSTDOWN", None, None), ("ENODEV", None, None)])
        self.assertEqual((self.each_display("volume"), self.each_display("saves")),
                         ([1, 2, 40], [1, 1, 0]))

        self.sim.fault("silence", skip=5, count=0)
        self.bus.set(timeout_ms=MEDIUM_MS, retries=0)
        self.assertIn("INCOMPLETE", self.cli("-m 1 dump --quick", status=5))
        self.assertRegex(self.cli("-m 1 dump --quick", status=5), "# Monitor 1: .*INCOMPLETE")


class IncompleteDumps(NecctlCase):
    def test_it_names_the_displays_that_are_off_or_absent(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.sim.set(2, "power", "off")
        profile = self.cli("-m 1-3 dump --quick", status=4)
        self.assertRegex(profile,
                         "Monitor 2: .*INCOMPLETE.*off(.|\n)*Monitor 3: INCOMPLETE.*no such")
        self.sim.set(1, "volume", 1)
        self.assertIn("lacks settings of monitor 2-3",
                      self.cli_stderr(1, "restore -", input=profile))
        self.assertEqual(self.sim.get(1, "volume"), 40)
        self.cli("-m 1 restore -", input=profile)

    def test_a_dump_ended_by_two_signals_names_what_it_lacks(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.sim.fault("silence", request="C0062")
        dump = self.start("necctl", "dump", "--quick")
        self.sim.wait_for_request(wire.get(1, VOLUME))
        with self.sim.paused():
            for number in signal.SIGSTOP, signal.SIGTERM, signal.SIGHUP, signal.SIGCONT:
                dump.send_signal(number)
            profile, stderr = dump.communicate(timeout=TIMEOUT)
        self.assertLess(dump.returncode, 0)
        self.assertIn("interrupted before necmon0-2", stderr)
        self.assertRegex(profile, "INCOMPLETE.* lacks volume and all(.|\n)*Monitor 2: INCOMPLETE")
        self.assertIn("monitor 1-2", self.cli_stderr(1, "restore --check -", input=profile))

    def test_a_dump_ended_by_timeout_is_marked_incomplete(self):
        self.sim, self.bus = self.make_bus(1)
        self.sim.fault("silence", request="C0062")
        dump = self.start("timeout", 600, "necctl", "dump", "--quick")
        self.sim.wait_for_request(wire.get(1, VOLUME))
        dump.send_signal(signal.SIGALRM)
        self.assertIn("INCOMPLETE", dump.communicate(timeout=TIMEOUT)[0])
