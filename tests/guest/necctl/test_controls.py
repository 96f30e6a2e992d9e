# SPDX-License-Identifier: GPL-2.0
"""necctl: selecting displays, and reading and writing their controls."""

import os
import pty
import re
import select
import signal
import stat

from harness import wire
from harness.cases.necctl import NecctlCase
from harness.codes import BACKLIGHT, SELECT_SENSOR, TEMPERATURE
from harness.waiting import MEDIUM_MS, TIMEOUT


class Controls(NecctlCase):
    def test_get_set_and_save(self):
        self.sim, self.bus = self.make_bus(1)
        self.assertEqual(self.cli("set backlight 80 --save"), "")
        self.assertEqual(self.sim.requests()[-3:],
                         [wire.BACKLIGHT_80, wire.get(1, BACKLIGHT), wire.command(1, "0C")])
        self.assertEqual((self.sim.get(1, "backlight"), self.sim.get(1, "saves")), (80, 1))
        self.assertEqual(self.cli("get backlight"), "80\n")
        self.assertSent(wire.get(1, BACKLIGHT))

        self.sim.set(1, "temperature2", -25)
        self.assertEqual(self.cli("get temperature.2"), "-25.0\n")
        self.assertSent(wire.set(1, SELECT_SENSOR, 2), wire.get(1, TEMPERATURE))
        rows = self.cli_json("get model input sharpness_max 00-54 temperature.2 --fresh")
        self.assertEqual(rows, [
            {"bus": 0, "id": 1, "model": "P402", "input": "dvi", "sharpness_max": 24, "00-54": 39,
             "temperature.2": -25.0}])
        self.assertEqual(self.sim.requests()[0], wire.command(1, "C217"))

        self.cli("power off")
        self.assertCommands(1, "C203D6 0004", "01D6")
        self.assertEqual(self.cli("power"), "off\n")
        self.assertEqual(self.sim.requests()[-1], wire.command(1, "01D6"))

        self.bus.set(cache_ms=60000)
        self.cli("power on")
        self.cli("get volume")
        self.sim.set(1, "volume", 7)
        self.assertEqual([self.cli("get volume"), self.cli("get volume --fresh")],
                         ["40\n", "7\n"])

    def test_values_are_formatted_as_in_sysfs(self):
        self.sim, self.bus = self.make_bus("1:X651UHD")
        self.sim.set(1, "input", 0xFF)
        self.sim.set(1, "diagnosis", b"\x80\xb0")
        for lock in "10-D4", "00-FB":
            self.sim.set(1, f"{lock}.supported", 1)
            self.sim.set(1, lock, 1)
        monitor = self.bus.monitor(1)
        names = [path.name for path in monitor.path.iterdir()
                 if path.is_file() and path.stat().st_mode & stat.S_IRUSR
                 and path.name not in ("id", "label", "online", "uevent")]
        self.assertGreater(len(names), 25)
        lines = self.cli("get", *names).splitlines()
        self.assertEqual(dict(line.split(maxsplit=1) for line in lines),
                         {name: monitor.read(name) for name in names})

    def test_values_on_the_line(self):
        self.sim, self.bus = self.make_bus(1)
        for line, body in [("input HDMI", "00600011"), ("color_temperature 6500", "00540027"),
                           ("color_temperature -200", "00540025"), ("volume +500", "00620064"),
                           ("tile_rows -5", "02D10001"), ("power_led off", "02BE0002"),
                           ("osd_timeout 60", "00FC000C"), ("groups a,j", "107F0201"),
                           ("00-8d 2", "008D0002"), ("auto_setup", "001E0001"),
                           ("menu_reset factory --force", "02CB0001")]:
            with self.subTest(line):
                self.cli("set " + line)
                self.assertEqual(self.sent_sets(), [(1, body)])

    def test_each_failure_has_its_status(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.assertIn("maximum of 10000", self.cli_stderr(2, "-m 1 set color_temperature 10100"))
        self.assertEqual(self.sent_sets(), [])
        self.assertIn("unsupported", self.cli_stderr(3, "-m 1 get gain_red"))
        self.assertIn("but kept 'dvi'", self.cli_stderr(1, "-m 1 set input hdmi2 --unchecked"))
        self.assertIn("no such display", self.cli_stderr(5, "-m 3 get volume"))

        self.assertEqual(self.cli("-m 1 get temperature model", groups=[]).split(),
                         ["temperature", str(self.sim.get(1, "temperature1")), "model", "P402"])
        self.assertIn("group video", self.cli_stderr(6, "-m 1 set volume 1", groups=[]))
        os.chmod(self.bus.device, 0o666)
        self.cli("-m 1 set volume 1", groups=[])
        self.assertEqual(self.sim.get(1, "volume"), 1)

        self.sim.fault("silence")
        with self.short_timeout():
            self.cli_stderr(5, "-m 1 set volume_step up")
        self.assertEqual(self.sent_sets(), [(1, "10AD0001")])
        self.sim.set(2, "mode", "null")
        self.assertIn("busy", self.cli_stderr(4, "-m 2 get volume"))
        self.cli("-m 1 power off")
        self.assertIn("off or in standby", self.cli_stderr(4, "-m 1 set volume 2"))

        self.sim.set(1, "standby", "deaf")
        self.bus.set(retries=0)
        self.sim.set(2, "mode", "silent")
        with self.short_timeout():
            stderr = self.cli_stderr(5, "-m 2 get volume")
        for words in "display 2", "eco", "RS-232", "monitor ID", "null-modem":
            self.assertIn(words, stderr)

    def test_selectors(self):
        self.sim, self.bus = self.make_bus("1-3")
        self.sim.set(3, "groups", "B")
        self.assertRegex(self.cli_stderr(2, "get volume"), "-m.*necmon0-1.*necmon0-2.*necmon0-3")
        self.assertSent()
        for selector, ids in [("3,1", [3, 1]), ("serial:3z00002na", [2]), ("group:b", [3]),
                              ("all", [1, 2, 3])]:
            self.assertEqual([row["id"] for row in self.cli_json("get volume -m", selector)], ids)

        other, bus = self.make_bus(1, 7)
        self.assertIn("-b", self.cli_stderr(2, "-m 1 get volume"))
        self.assertRegex(self.cli_stderr(2, "-m serial:3Z00001NA save"), "ambiguous.*0-1.*1-1")
        for options in "-m 7", "-b 1 -m 1", f"-b {bus.device} -m 1", f"-b {other.path} -m 1":
            self.assertEqual(self.cli_json("get volume " + options)[0]["bus"], 1)

    def test_a_broadcast_is_one_frame_and_is_repeated_where_it_was_missed(self):
        self.sim, self.bus = self.make_bus("1-3")
        with self.short_timeout():
            rows = self.cli_json("-m all set backlight 33 --no-verify")
        self.assertEqual(rows, [
            {"bus": 0, "id": n, "backlight": 33, "broadcast": True} for n in (1, 2, 3)])
        self.assertSent(wire.set("*", BACKLIGHT, 33))
        self.sim.set("2-3", "groups", "C")
        with self.short_timeout():
            self.cli("-m group:C set backlight 44 --no-verify")
        self.assertSent(wire.set("C", BACKLIGHT, 44))
        self.assertEqual(self.each_display("backlight"), [33, 44, 44])

        self.sim.fault("lost", id=2, request="E0010")
        with self.short_timeout(MEDIUM_MS):
            rows = self.cli_json("-m group:C set backlight 55")
        self.assertEqual([(row["id"], row["mended"]) for row in rows], [(2, True), (3, False)])
        self.assertEqual(self.sent_sets(), [("C", "00100037"), (2, "00100037")])
        self.assertEqual(self.each_display("backlight"), [33, 55, 55])

    def test_wall_of_nine_with_one_dead(self):
        self.sim, self.bus = self.make_bus("1-9")
        self.assertIn("has 4 displays", self.cli_stderr(2, "-m all wall 2x2"))
        self.cli("-m 2,1 wall 2x1")
        self.assertEqual(self.sent_sets(), [
            (monitor_id, body) for monitor_id, position in ((2, 1), (1, 2))
            for body in ("02D00002", "02D10001", f"02D2000{position}", "02D30002")])

        self.sim.set(5, "mains", "off")
        self.bus.set(timeout_ms=MEDIUM_MS, retries=1)
        self.assertRegex(self.cli_stderr(5, "-m 1-9 wall 3x3"), r"\Anecctl: display 5 .*\n\Z")
        self.assertEqual(self.each_display("tile_position"), [1, 2, 3, 4, 1, 6, 7, 8, 9])
        self.assertEqual(self.each_display("tile_enable"), [2, 2, 2, 2, 1, 2, 2, 2, 2])
        rows = self.cli_json("-m all wall off", status=5)
        self.assertEqual([row.get("errno", row.get("tile_enable")) for row in rows],
                         [0] * 4 + ["ETIMEDOUT"] + [0] * 4)
        self.assertEqual(self.each_display("tile_enable"), [1] * 9)

        self.sim.set(2, "power", "off")
        self.sim.set(1, "temperature1", 31.5)
        self.sim.set(1, "diagnosis", b"\x81")
        table = [line.split() for line in self.cli("status", status=5).splitlines()]
        self.assertEqual(len(table), 10)
        self.assertEqual([table[row] for row in (0, 1, 2, 5)], [line.split() for line in (
            "ID MODEL ONLINE POWER_MODE INPUT BACKLIGHT TEMPERATURE DIAGNOSIS",
            "1  P402  yes    on         dvi   70        31.5        fan2",
            "2  P402  yes    off        -     -         -           ok",
            "5  P402  no     -          -     -         -           -")])

    def test_progress_and_ctrl_c(self):
        self.sim, self.bus = self.make_bus("1-9")
        self.bus.set(interval_ms=300)
        # Display 8 stalls the job, so display 9 is not reached however late the signal comes.
        self.sim.fault("silence", id=8)
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        process = self.start("necctl", "-m", "1-9", "set", "volume", 9, stderr=slave)
        shown = b""
        while not re.search(rb"\rnecmon0-\d \([2-9] of 9\)", shown):
            self.assertTrue(select.select([master], [], [], TIMEOUT)[0], shown)
            shown += os.read(master, 100)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.bus.monitor(9).read("contrast")
        self.assertEqual(self.each_display("volume")[::8], [9, 40])
