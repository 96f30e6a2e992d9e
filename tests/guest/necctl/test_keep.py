# SPDX-License-Identifier: GPL-2.0
"""necctl keep. Its quarters of an hour cost nothing in virtual time, as long as nothing polls."""

import os
import signal
import time
from datetime import datetime, timezone
from pathlib import Path

from harness import wire
from harness.cases.necctl import NecctlCase, holders
from harness.keep import PERIOD, Keep
from harness.waiting import MEDIUM_MS, wait_until

BERLIN = dict(os.environ, TZ="CET-1CEST,M3.5.0,M10.5.0/3")
HDMI, VGA = 0x11, 0x01


def set_clock(utc):
    when = datetime.fromisoformat(utc).replace(tzinfo=timezone.utc)
    time.clock_settime(time.CLOCK_REALTIME, when.timestamp())


class KeepCase(NecctlCase):
    time_limit = 4 * 3600

    def labelled_bus(self, *displays, **labels):
        sim, bus = self.make_bus(*displays, timeout_ms=MEDIUM_MS)
        for label, monitor_id in labels.items():
            bus.monitor(monitor_id).write("label", label)
        return sim, bus

    def change(self, monitor_id, field, value, file):
        """Change a display behind the driver's back, and let the driver see it, as a poll would."""
        self.sim.set(monitor_id, field, value)
        self.bus.monitor(monitor_id).read(file)

    def assertAsWanted(self, keep, **wanted):
        wait_until(lambda: keep.as_wanted() == wanted, f"the metric to be {wanted}")


class Settings(KeepCase):
    def test_it_corrects_at_its_start_at_each_change_and_every_quarter_of_an_hour(self):
        self.sim, self.bus = self.labelled_bus("1-2", menu=1, lobby=2)
        keep = Keep(self, "[all]\ninput = hdmi\nbacklight = 70\nlocal_dimming = 1\n"
                          "[monitor lobby]\nbacklight = 30\n")
        lines = keep.expect("(menu) is as wanted", "(lobby) is as wanted")
        self.assertEqual([line for line in lines if "->" in line],
                         ["necmon0-1 (menu): input: dvi -> hdmi",
                          "necmon0-2 (lobby): backlight: 70 -> 30",
                          "necmon0-2 (lobby): input: dvi -> hdmi"])
        self.assertEqual(sum("local_dimming" in line for line in lines), 2)
        self.assertAsWanted(keep, menu=1, lobby=1)

        self.change(1, "input", VGA, "input")
        self.assertEqual(keep.expect("->"), ["necmon0-1 (menu): input: vga -> hdmi"])
        # Without hours a display may be off, and gets its settings when it comes on.
        self.change(2, "power", "off", "power_mode")
        self.sim.set(2, "backlight", 5)
        time.sleep(60)
        self.assertEqual((keep.take_lines(), keep.as_wanted()), ([], dict(menu=1, lobby=1)))
        self.change(2, "power", "on", "power_mode")
        self.assertEqual(keep.expect("->"), ["necmon0-2 (lobby): backlight: 5 -> 30"])

        time.sleep(60)
        self.sim.clear_log()
        wakeups = keep.wakeups()
        self.sim.set(1, "backlight", 1)
        time.sleep(PERIOD - 240)
        self.assertEqual((self.sim.requests(), keep.wakeups()), ([], wakeups))
        self.assertEqual(keep.expect("->", timeout=240), ["necmon0-1 (menu): backlight: 1 -> 70"])
        time.sleep(2 * PERIOD)
        self.assertEqual((keep.take_lines(), self.sent_sets()), ([], [(1, "00100046")]))
        self.assertLess(time.time() - keep.metrics.stat().st_mtime, PERIOD + 1)

        self.sim.add(2, "V554")
        self.sim.set(2, "serial", b"SPARE")
        self.cli("-m lobby info")
        keep.expect("(lobby): backlight: 70 -> 30", "(lobby) is as wanted")
        self.assertEqual(self.each_display("saves"), [0, 0])
        keep.process.terminate()
        self.assertEqual((keep.process.wait(), holders()), (0, []))

    def test_what_fails_is_said_once_and_tried_less_and_less_often(self):
        self.sim, self.bus = self.labelled_bus("1-2", menu=1, lobby=2)
        # It must find this out even where writes are not confirmed by default.
        self.bus.write("verify", 0)
        self.sim.fault("ignore", id=1, request="E0010", count=0)
        keep = Keep(self, "[all]\nbacklight = 30\nvolume = 9\n")
        keep.expect("kept '70'", "(menu): volume", "(lobby) is as wanted")
        time.sleep(3 * PERIOD)
        self.assertEqual((keep.take_lines(), keep.as_wanted()), ([], dict(menu=0, lobby=1)))
        tries = [entry.start for entry in self.sim.log()
                 if entry.data == wire.set(1, 0x0010, 30)]
        self.assertEqual([round(b - a, -1) for a, b in zip(tries, tries[1:])],
                         [10, 20, 40, 80, 160, 320, 640, 900])
        self.sim.clear_faults()
        keep.expect("(menu): backlight: 70 -> 30", "(menu) is as wanted", timeout=PERIOD)
        self.assertAsWanted(keep, menu=1, lobby=1)

    def test_a_display_that_is_busy_or_locked_holds_up_no_other(self):
        self.sim, self.bus = self.labelled_bus("1-4", a=1, b=2, c=3, d=4)
        for monitor_id in 1, 2:
            self.make_busy(self.sim, self.bus, monitor_id)
        self.netlink().do("monitor-lock", bus=0, id=3)
        keep = Keep(self, "[all]\nbacklight = 30\n")
        self.assertEqual(keep.expect("(d) is as wanted"),
                         ["necmon0-4 (d) is as wanted", "necmon0-4 (d): backlight: 70 -> 30"])
        keep.expect("another program is working on it")
        # Its checks do not outlive it.
        keep.process.kill()
        wait_until(lambda: not holders(), "the checks to end")

    def test_it_outlives_buses_the_module_and_a_bad_file(self):
        self.unload()
        keep = Keep(self, "[monitor menu,lobby]\nbacklight = 30\n")
        keep.expect("module is not loaded", "no display has the label menu", "the label lobby")
        self.assertEqual(keep.as_wanted(), dict(menu=0, lobby=0))
        for _ in range(2):
            self.load(**self.parameters)
            (self.sim, first), (_, second) = (self.labelled_bus(1, menu=1),
                                              self.labelled_bus("1-2", lobby=2))
            keep.expect("necmon0-1 (menu) is as wanted", "necmon1-2 (lobby) is as wanted")
            second.detach()
            self.assertEqual(keep.expect("lobby"),
                             ["necctl: no display has the label lobby; see 'necctl list'"])
            self.assertAsWanted(keep, menu=1, lobby=0)
            first.detach()
            keep.expect("the label menu")

        self.sim, self.bus = self.labelled_bus(1, menu=1)
        keep.expect("(menu) is as wanted")
        # The first input that the driver reads is no change.
        self.bus.monitor(1).read("input")
        cut_off = "# Dump of monitors 1;\n[all]\nvolume=1"
        for bad in "[monitor menu]\nbacklight = much\n", "", cut_off:
            keep.reload(bad)
            keep.expect("the last good file stays in force")
        self.sim.set(1, "backlight", 1)
        self.change(1, "input", VGA, "input")
        keep.expect("backlight: 1 -> 30")
        keep.reload("[monitor menu]\nbacklight = 40\n")
        keep.expect("backlight: 30 -> 40")
        self.assertAsWanted(keep, menu=1)
        keep.process.send_signal(signal.SIGINT)
        self.assertEqual(keep.process.wait(), 0)

    def test_an_id_is_never_taken_for_another_bus_s(self):
        self.sim, self.bus = self.labelled_bus(1)
        keep = Keep(self, "[monitor 1,9]\nbacklight = 30\n")
        keep.expect("necmon0-1 is as wanted", "no display has the ID 9")
        other, _ = self.labelled_bus(1)
        keep.expect("there are several buses")
        self.assertIn("several buses", self.cli_stderr(2, "keep", keep.profile))
        self.assertEqual(other.get(1, "backlight"), 70)
        Keep(self, "[monitor 1]\nbacklight = 40\n", "-b", 1).expect("necmon1-1 is as wanted")
        self.assertEqual((self.sim.get(1, "backlight"), other.get(1, "backlight")), (30, 40))


class Hours(KeepCase):
    def setUp(self):
        super().setUp()
        self.restore_clock_afterwards()

    def assertSwitches(self, keep, change, utc):
        keep.expect(f"power_mode: {change}", timeout=3600)
        self.assertEqual(f"{datetime.now(timezone.utc):%H:%M}", utc)

    def test_it_follows_the_hours_summer_time_and_a_stepped_clock(self):
        self.sim, self.bus = self.labelled_bus("1-2", menu=1, lobby=2)
        self.sim.set(1, "standby", "silent")
        self.sim.set("all", "power", "off")
        # Saturday, 09:00: a boot after a power cut.
        set_clock("2027-03-27 08:00")
        keep = Keep(self, "[all]\nbacklight = 30\n"
                          "power_hours = 07:30-01:30 sat, 02:30-03:20 sun\n"
                          "[monitor lobby]\npower_hours = none\n", env=BERLIN)
        keep.expect("power_mode: unknown -> on", "(menu): backlight: 70 -> 30")
        self.sim.set(1, "power", "standby")
        keep.expect("power_mode: unknown -> on", timeout=PERIOD + 60)

        set_clock("2027-03-28 00:23")
        self.assertSwitches(keep, "on -> off", "00:30")
        time.sleep(PERIOD + 60)
        self.assertEqual((keep.take_lines(), keep.as_wanted()), ([], dict(menu=1, lobby=1)))
        # The clocks go from 02:00 to 03:00.
        self.assertSwitches(keep, "off -> on", "01:00")
        self.assertSwitches(keep, "on -> off", "01:20")
        set_clock("2027-03-27 12:00")
        self.assertSwitches(keep, "off -> on", "12:00")
        self.assertEqual(self.each_display("power"), ["on", "off"])

    def test_a_display_that_undoes_each_correction_is_corrected_less_often(self):
        self.sim, self.bus = self.labelled_bus(1, menu=1)
        keep = Keep(self, "[all]\npower_hours = 00:00-24:00\n")
        keep.expect("is as wanted")
        waits = []
        for _ in range(13):
            start = time.monotonic()
            self.change(1, "power", "standby", "power_mode")
            keep.expect("standby -> on", timeout=PERIOD)
            waits.append(time.monotonic() - start)
        self.assertGreater(waits[-1], 60)
        self.assertAsWanted(keep, menu=0)
        time.sleep(PERIOD)
        self.assertAsWanted(keep, menu=1)

    def test_the_display_that_holds_this_computer_is_never_switched_off(self):
        set_clock("2027-03-27 03:00")
        profile = "[all]\nbacklight = 30\npower_hours = 07:30-22:00\n"
        keep = Keep(self, profile)
        self.sim = self.simulate("1-2:V554")
        self.cli("attach --ids 1-2 --watchdog 2", self.sim.path)
        keep.expect("necmon0-1: power_mode: on -> off", "necmon0-2: backlight", "this computer")
        self.assertRegex(self.cli_stderr(2, "keep", keep.profile),
                         "necmon0-2: .*holds this computer.*schedule1 = ")
        self.assertEqual(self.each_display("power"), ["off", "on"])
        wait_until(lambda: keep.as_wanted() == {"1": 1, "2": 0}, "the metric")
        keep.reload(profile + "[monitor 2]\npower_hours = none\n")
        keep.expect("necmon0-2 is as wanted")
        self.necctl("detach")

        # A Compute Module whose UART was attached like any other.
        self.execute("mount", "-t", "tmpfs", "none", "/sys/firmware")
        self.addCleanup(self.execute, "umount", "/sys/firmware")
        self.write_file(Path("/sys/firmware/devicetree/base/model"),
                        "Raspberry Pi Compute Module 3 Plus Rev 1.0\0")
        self.sim = self.simulate("1:V554")
        self.sim.set(1, "input", 0x88)
        self.attach(self.sim.path, scan="1")
        keep.expect("holds this computer", "necmon0-1: backlight")
        self.assertEqual(self.sim.get(1, "power"), "on")
