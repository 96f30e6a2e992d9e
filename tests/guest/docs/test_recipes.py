# SPDX-License-Identifier: GPL-2.0
"""docs/recipes.md. What needs an init is in tests/packaging/system."""

import calendar
import os
import re
import socket
import tempfile
import time
from pathlib import Path

from harness import manual, sysfs
from harness.cases.guest import QUICK
from harness.cases.udev import UdevCase
from harness.runner import time_limit
from harness.waiting import MEDIUM_MS, SHORT_MS, TIMEOUT, wait_until

DVI, DISPLAYPORT, HDMI = 3, 0x0f, 0x11
DAEMON_ALERT = 25


def recipe(heading):
    return manual.examples("recipes.md", heading)


def has_live_child(pid):
    younger = (name for name in os.listdir("/proc") if name.isdigit() and int(name) > pid)
    return any(re.search(rf"\) [^Z] {pid} ", Path(f"/proc/{name}/stat").read_text())
               for name in younger)


class Recipes(UdevCase):
    def run_example(self, example):
        home = self.enterContext(tempfile.TemporaryDirectory())
        self.execute(*manual.as_command(example), cwd=home)

    def test_a_video_wall(self):
        sim, _ = self.make_bus("1-4")
        self.run_example(*recipe("A video wall"))
        self.assertEqual([sim.get(n, "tile_position") for n in (1, 2, 3, 4)], [1, 2, 4, 3])

    def test_the_timer(self):
        sim, bus = self.make_bus(1, "2:V554")
        bus.set(timeout_ms=MEDIUM_MS)
        self.run_example(*recipe("Use the displays' own timer"))
        for n in 1, 2:
            self.assertIn("on 07:30 off 22:00 days mon-fri",
                          self.necctl("-m", n, "schedule", 1).stdout)
            self.assertGreater(sim.get(n, "saves"), 0)

    @time_limit(300)
    def test_copy_one_display(self):
        sim, _ = self.make_bus("1-3")
        sim.set(1, "contrast", 33)
        sim.set(2, "tile_position", 2)
        self.run_example(*recipe("Copy one display to the others"))
        self.assertEqual([sim.get(n, "contrast") for n in (2, 3)], [33, 33])
        self.assertEqual(sim.get(2, "tile_position"), 2)

    def test_a_display_on_the_lan(self):
        sim = self.simulate(1, port="tcp")
        attach, = recipe("A display on the LAN")
        self.addCleanup(self.necctl, "detach", status=None)
        self.run_example(attach.replace("192.168.0.10", sim.path))
        self.assertEqual(sysfs.Bus(0).monitor(1).read("model"), "P402")

    def test_brightnessctl(self):
        options, command = recipe("Use brightnessctl")
        self.write_file(*manual.as_file(options))
        self.unload()
        self.execute("modprobe", "necmon", *(f"{name}={value}" for name, value in QUICK.items()))
        sim, _ = self.make_bus(1)
        sysfs.Directory("/sys/class/backlight/necmon0-1").wait_until_ready()
        self.run_example(command)
        self.assertEqual(sim.get(1, "backlight"), 80)

    def start_cron_just_before(self, moment, directory):
        """crond runs the jobs of a minute only if it was asleep when that minute began."""
        minute = calendar.timegm(time.strptime(moment, "%Y-%m-%d %H:%M"))
        for lead in 1.5, 3, 6, 12, 24:
            time.clock_settime(time.CLOCK_REALTIME, minute - lead)
            cron = self.start("busybox", "crond", "-f", "-c", directory,
                              env=os.environ | dict(TZ="UTC"))
            wait_until(lambda: "nanosleep" in Path(f"/proc/{cron.pid}/stack").read_text(), "crond")
            if time.time() < minute:
                return cron
            cron.kill()
        self.fail("crond takes too long to start")

    def test_the_crontabs(self):
        sim, bus = self.make_bus("1-3")
        bus.set(timeout_ms=MEDIUM_MS)
        self.restore_clock_afterwards()

        def run_cron(crontab, moment, field, value):
            directory = self.write_file("/run/crontabs/root", crontab).parent
            cron = self.start_cron_just_before(moment, directory)
            wait_until(lambda: {sim.get(n, field) for n in (1, 2, 3)} == {value},
                       f"{field} {value}")
            wait_until(lambda: not has_live_child(cron.pid), "the job to end")
            cron.kill()

        crontab, = recipe("Screens off at night, without necctl")
        run_cron(crontab, "2030-01-06 22:00", "power", "off")
        run_cron(crontab, "2030-01-07 07:30", "power", "on")
        for light, level in (100, 40), (1000, 100):
            sim.set(1, "ambient_light", light)
            run_cron(*recipe("Dim by the ambient light"), "2030-01-07 08:05", "backlight", level)

    def test_another_input_when_the_signal_is_lost(self):
        commands, rule = recipe("Another input when the signal is lost")
        self.write_file(*manual.as_file(rule))
        self.start_udevd()
        events = self.uevents()
        sim, bus = self.make_bus("1-3")

        # Only display 1 both shows HDMI and has lost the signal.
        sim.set("1-2", "input", HDMI)
        sim.set("1,3", "diagnosis", b"\x80\xb0")
        sim.set(2, "diagnosis", b"\x80")
        bus.set(timeout_ms=MEDIUM_MS, poll_ms=1000)
        for n in 1, 2, 3:
            events.wait(NAME=f"necmon0-{n}", NECMON_EVENT="diagnosis")
        self.settle()
        self.assertEqual([sim.get(n, "input") for n in (1, 2, 3)], [DISPLAYPORT, HDMI, DVI])

        # The player takes its input back, before a poll has seen its signal.
        bus.monitor(1).write("input", "hdmi")
        events.wait(NAME="necmon0-1", NECMON_EVENT="input", NECMON_INPUT="hdmi")
        self.settle()
        self.assertEqual(sim.get(1, "input"), HDMI)

        self.run_example(commands)
        self.assertEqual([(sim.get(n, "input_detect"), sim.get(n, "saves") > 0)
                          for n in (1, 2, 3)], [(0, True)] * 3)

    def test_restore_a_setting(self):
        rule, = recipe("Restore a setting when a display comes back")
        self.write_file(*manual.as_file(rule))
        self.start_udevd()
        events = self.uevents()
        sim = self.simulate("1-2")
        sim.set("all", "input", DVI)
        bus = self.attach(sim.path, scan="1-2", poll_ms=200)
        bus.wait_for(1)
        bus.monitor(1).write("label", "lobby")

        def wait_for_hdmi(cause):
            wait_until(lambda: sim.get(1, "input") == HDMI, f"HDMI after {cause}")
            self.settle()
            self.assertEqual(bus.monitor(1).read("input"), "hdmi")

        wait_for_hdmi("attach")
        for field, seen, tunables in [("power", {"NECMON_POWER": "off"}, {}),
                                      ("mains", {"NECMON_ONLINE": 0}, dict(timeout_ms=SHORT_MS))]:
            sim.set(1, "input", DVI)
            events.wait(NAME="necmon0-1", NECMON_EVENT="input", NECMON_INPUT="dvi")
            with bus.tuned(**tunables):
                sim.set(1, field, "off")
                events.wait(NAME="necmon0-1", ACTION="change", **seen)
            self.settle()
            self.assertEqual(sim.get(1, "input"), DVI)
            events.take()
            sim.set(1, field, "on")
            wait_for_hdmi(field)
        self.assertEqual(sim.get(2, "input"), DVI)

    def test_alert_on_a_fan_fault(self):
        rule, line = recipe("Alert on a fan fault")
        self.write_file(*manual.as_file(rule))
        self.start_udevd()
        syslog = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        syslog.bind("/dev/log")
        self.addCleanup(os.unlink, "/dev/log")
        syslog.settimeout(TIMEOUT)
        events = self.uevents()
        sim, bus = self.make_bus("1-2", poll_ms=200)
        self.assertEqual([bus.monitor(n).read("diagnosis") for n in (1, 2)], ["ok", "ok"])

        # A failed power rail must not raise the alert, so the first message is about display 2.
        sim.set(1, "diagnosis", b"\x70")
        events.wait(NAME="necmon0-1", NECMON_EVENT="diagnosis")
        self.settle()
        sim.set(2, "diagnosis", b"\x80")
        self.assertRegex(syslog.recv(1024).decode(), f"^<{DAEMON_ALERT}>.* {line.strip()}$")
