# SPDX-License-Identifier: GPL-2.0
"""Attaching without being asked: under the real systemd, and under BusyBox init."""

import errno
import json
import os
import re
import shutil
import tempfile
import time
from pathlib import Path

from harness import machine, manual, prometheus, sysfs, watchdog
from harness.cases.system import UnitCase, install, uninstall
from harness.runner import time_limit
from harness.waiting import blocked, wait_until

BUS = sysfs.Bus(0)
setUpModule, tearDownModule = install, uninstall


class Systemd(UnitCase):
    def ignored_by_modemmanager(self, port):
        return "ID_MM_PORT_IGNORE=1" in self.execute("udevadm", "info", port).stdout

    def test_displays_come_and_go_with_the_adapter(self):
        adapter = self.adapter()
        sim = self.simulate("1-2", port=adapter.far)
        self.write_file("/etc/necmon.conf",
                        "ttyUSB0 --ids 1-2 --interval-ms 0 --timeout-ms 60000\n")
        unit = self.enable("ttyUSB0")

        for level in 10, 20, 30:
            adapter.plug()
            BUS.wait_for(1, 2)
            self.assertEqual([BUS.read("interval_ms"), BUS.read("scan")], ["0", ""])
            BUS.monitor(2).write("volume", level)
            self.assertEqual(sim.get(2, "volume"), level)

            sim.set(1, "mode", "silent")
            request = blocked(BUS.monitor(1).read, "sharpness")
            # The frame that gets no reply may be the read's, or one of the driver's own queries.
            wait_until(lambda: sim.log()[-1].direction == "rx", "an unanswered frame")
            adapter.unplug()
            with self.assertErrno(errno.ENODEV):
                request.result()
            self.wait_for_state(unit, "inactive")
            self.assertEqual(sysfs.devices(), [])
            sim.set(1, "mode", "normal")

    def test_only_the_enabled_adapter_is_claimed_whatever_its_number(self):
        chosen, other = self.adapter(0), self.adapter(1)
        self.simulate(1, port=chosen.far)
        other_sim = self.simulate(1, port=other.far)
        chosen.plug()
        link = wait_until(lambda: next(Path("/dev/serial/by-id").glob(f"*{chosen.serial}*"), None))
        self.enable(link.relative_to("/dev"), "--now")
        BUS.wait_for(1)
        self.assertEqual(BUS.read("tty"), "ttyUSB0")

        chosen.unplug()
        other.plug()
        chosen.plug()
        BUS.wait_for(1)
        self.execute("udevadm", "settle")
        self.assertEqual((BUS.read("tty"), sysfs.bus_indexes()), ("ttyUSB1", {0}))
        self.assertEqual(other_sim.counters()["rx_bytes"], 0)
        self.assertEqual([self.ignored_by_modemmanager(each.path) for each in (chosen, other)],
                         [True, False])

    def test_a_built_in_port_is_attached_as_at_boot_and_again_after_a_crash(self):
        port = machine.uart_pair(1)
        self.simulate(1, port=port.far)
        unit = self.enable(Path(port.near).name)
        self.assertEqual(sysfs.devices(), [])

        # At boot, systemd hears of a port when udev replays its "add" event.
        for action in "remove", "add":
            self.execute("udevadm", "trigger", "--settle", f"--action={action}", port.near)
        BUS.wait_for(1)

        events = self.uevents()
        self.execute("systemctl", "kill", "--signal=KILL", unit)
        for action in "remove", "add":
            events.wait(ACTION=action, NAME="necmon0-1")

        self.execute("systemctl", "stop", unit)
        self.assertEqual((self.show(unit, "Result"), sysfs.devices()), ("success", []))

    def test_a_mistake_in_the_options_is_in_the_journal_and_not_retried(self):
        name = Path(machine.uart_pair().near).name
        self.write_file("/etc/necmon.conf", f"{name} --idz 1\n")
        unit = self.enable(name)
        self.execute("systemctl", "start", unit, status=1)
        self.wait_for_state(unit, "failed")
        self.assertEqual((self.show(unit, "NRestarts"), sysfs.devices()), ("0", []))
        wait_until(lambda: "/etc/necmon.conf, line 1: unknown option --idz" in
                   self.execute("journalctl", "-t", "necmon").stdout, "necctl's complaint")

    def test_a_file_that_cannot_be_read_is_in_the_journal_when_a_port_appears(self):
        self.write_file("/etc/necmon.conf", "").write_text("ttyUSB0\n", "utf-16")
        port = self.adapter().plug()
        self.execute("udevadm", "settle")
        self.assertFalse(self.ignored_by_modemmanager(port))
        wait_until(lambda: re.search("not kept off ttyUSB0: .*/etc/necmon.conf.*iconv",
                                     self.execute("journalctl", "-t", "necmon").stdout),
                   "the rule's complaint")

    def test_a_unit_that_is_ordered_after_it_finds_the_displays(self):
        port = machine.uart_pair()
        sim = self.simulate("1-2", port=port.far)
        name = Path(port.near).name
        self.write_file("/etc/necmon.conf", f"{name} --ids 1-2 --interval-ms 100\n")
        unit = self.enable(name)
        self.execute("systemd-run", "--service-type=oneshot", f"--property=Wants={unit}",
                     f"--property=After={unit}", shutil.which("necctl"),
                     "-m", "1-2", "set", "volume", 9)
        self.assertEqual([sim.get(n, "volume") for n in (1, 2)], [9, 9])


class Lan(UnitCase):
    def connect(self, sim):
        """Put the display on the network, at [::1]:7142. It goes when the process does."""
        return self.start("socat", "TCP6-LISTEN:7142,bind=[::1],reuseaddr", f"TCP:{sim.path}")

    def journal(self):
        self.execute("journalctl", "--sync")
        return self.execute("journalctl", "--output=cat", "--grep=.", "--unit=necmon-lan@*").stdout

    def test_a_display_that_is_not_up_at_boot_and_later_goes_away(self):
        sim, display = self.simulate("1:V554", port="tcp"), BUS.monitor(1)
        hosts = self.write_file("/etc/hosts", "")
        config, enable = manual.examples("shop.md", "Displays on the LAN")
        path, text = manual.as_file(config)
        self.write_file(path, f"{text}\n--watchdog 1 --poll-ms 5000\n")
        unit = "necmon-lan@lobby-display.service"
        self.addCleanup(self.execute, "systemctl", "disable", "--now", unit)
        self.execute(*manual.as_command(enable))
        self.assertIn("multi-user.target", self.show(unit, "WantedBy"))
        self.assertEqual(self.show(unit, "Before"), "shutdown.target")
        self.assertEqual([BUS.read("address"), display.read("online")],
                         ["tcp://lobby-display:7142", "0"])
        logged = self.journal()
        self.assertIn("cannot connect to lobby-display", logged)

        hosts.write_text("::1 lobby-display\n")
        for online in "101":
            if online == "1":
                network = self.connect(sim)
            else:
                network.kill()
            wait_until(lambda: display.read("online") == online, f"online to be {online}", 90)
        self.assertEqual((self.journal(), self.show(unit, "NRestarts")), (logged, "0"))

        dog = watchdog.Watchdog(display)
        self.addCleanup(dog.close)
        dog.open()
        self.assertTrue(watchdog.is_armed(sim, 1))
        self.execute("systemctl", "stop", unit)
        self.assertEqual((self.show(unit, "Result"), sysfs.devices()), ("success", []))
        self.assertFalse(watchdog.is_armed(sim, 1))

    def test_an_escaped_address_finds_a_late_display_without_ids_and_is_in_the_report(self):
        sim = self.simulate(3, port="tcp")
        self.write_file("/etc/necmon.conf", "::1 --scan 1-3 --poll-ms 5000\n")
        self.enable("[::1]:7142", "--now", template="necmon-lan@")
        self.assertEqual(sysfs.devices(), ["necmon0"])
        self.connect(sim)
        wait_until(BUS.monitor(3).path.exists, "the display", 120)

        report = Path(self.enterContext(tempfile.TemporaryDirectory()), "report")
        self.execute("necmon-report", "-o", report)
        self.assertRegex(report.read_text(), "necmon-lan@.* active (?s:.*)cannot connect to ::1")


class Monitoring(UnitCase):
    def firing(self):
        alerts = json.loads(prometheus.get(prometheus.SERVER_PORT, "/api/v1/alerts"))
        return [alert for alert in alerts["data"]["alerts"] if alert["state"] == "firing"]

    def query(self, expression):
        answer = prometheus.get(prometheus.SERVER_PORT, f"/api/v1/query?query={expression}")
        return json.loads(answer)["data"]["result"]

    def wait_for_alert(self, name, seconds):
        def found():
            time.sleep(10)
            return [alert for alert in self.firing() if alert["labels"]["alertname"] == name]

        alert, = wait_until(found, name, seconds)
        return alert["annotations"]["summary"]

    @time_limit(1500)
    def test_a_fan_fault_and_a_deaf_display_end_as_firing_alerts(self):
        port = machine.uart_pair()
        sim = self.simulate("1-2", port=port.far)
        sim.set(2, "serial", b'A"\\{B')
        self.necctl("attach", port.near, "--ids", "1-2", "--labels", "1=menu", "--interval-ms", 0)
        self.addCleanup(self.necctl, "detach")

        # As Debian's package makes it: root does not own it.
        textfiles = Path("/var/lib/prometheus/node-exporter")
        textfiles.mkdir(parents=True, exist_ok=True)
        shutil.chown(textfiles, "nobody")
        enable, = manual.examples("shop.md", "Watch for faults")
        rules, = manual.examples("monitoring.md", "Setting it up")
        self.addCleanup(self.execute, "systemctl", "disable", "--now", "necmon-metrics.timer")
        self.execute(*manual.as_command(enable.replace("sudo apt-get", "true")))
        wait_until((textfiles / "necmon.prom").exists, "the timer")

        # It acknowledges the backlight, and does nothing.
        sim.fault("ignore", id=1, request="E0010", count=0)
        self.write_file("/etc/necmon-site.ini", "[all]\nbacklight = 30\n")
        self.addCleanup(self.execute, "systemctl", "stop", "necmon-keep")
        started = time.monotonic()
        self.execute("systemctl", "start", "necmon-keep")

        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (home / "prometheus.yml").write_text(rules.replace("/usr/", "/usr/local/") + f"""
global: {{scrape_interval: 20s, evaluation_interval: 20s}}
scrape_configs:
  - {{job_name: node, static_configs: [targets: ["127.0.0.1:{prometheus.EXPORTER_PORT}"]]}}
""")
        prometheus.start_exporter(self, f"--collector.textfile.directory={textfiles}")
        prometheus.serve(self, "prometheus", prometheus.SERVER_PORT, "/-/ready",
                         f"--config.file={home}/prometheus.yml", f"--storage.tsdb.path={home}/data")
        displays = wait_until(lambda: time.sleep(2) or self.query("necmon_monitor_info"),
                              "a scrape", 120)
        self.assertEqual({each["metric"]["serial"] for each in displays}, {"3Z00001NA", 'A"\\{B'})
        self.assertEqual(len(self.query("node_hwmon_temp_celsius")), 6)
        self.assertEqual(self.firing(), [])

        sim.set(2, "diagnosis", b"\x80")
        self.assertEqual(self.wait_for_alert("NecmonFanFault", 180),
                         "Display necmon0-2 reports fan1")
        self.assertEqual(self.wait_for_alert("NecmonNotAsWanted", 900),
                         "Display necmon0-1 (menu) is not as wanted")
        self.assertGreater(time.monotonic() - started, 600)
        self.assertEqual(len(self.firing()), 2)


class Shop(UnitCase):
    """docs/shop.md from top to bottom, at the default tunables."""

    TEXTFILES = Path("/var/lib/prometheus/node-exporter")
    HDMI = 0x11

    def section(self, heading):
        """Its examples, with the names of our adapters."""
        return [re.sub(r"usb-FTDI\S*_(\w+)-if00-port0", lambda found: self.links[found[1]], each)
                for each in manual.examples("shop.md", heading)]

    def run_example(self, example, status=0):
        return self.execute(*manual.as_command(example), status=status).stdout

    def enable_example(self, example):
        self.addCleanup(self.run_example, example.replace("enable", "disable"))
        self.run_example(example)

    def held(self, field):
        return [sim.get(n, field) for sim in self.sims for n in sim.displays()]

    def wait_for(self, field, values):
        wait_until(lambda: time.sleep(1) or self.held(field) == values, f"{field} {values}", 180)

    def wait_for_metric(self, label, value):
        path = self.TEXTFILES / "necmon-keep.prom"
        line = re.compile(rf'^necmon_monitor_as_wanted{{.*label="{label}".*}} {value}$', re.M)
        wait_until(lambda: time.sleep(1) or path.exists() and line.search(path.read_text()),
                   f"the metric of {label} to be {value}", 180)

    def set_clock(self, moment):
        seconds = time.mktime(time.strptime(moment, "%Y-%m-%d %H:%M"))
        time.clock_settime(time.CLOCK_REALTIME, seconds)

    def connect(self):
        adapters = self.adapter(0), self.adapter(1)
        self.sims = [self.simulate("1:P402", "2:V423", port=adapters[0].far),
                     self.simulate("1:X651UHD", port=adapters[1].far),
                     self.simulate("1:V554", port="tcp")]
        self.sims[1].set(1, "serial", "WINDOW")
        self.sims[2].set(1, "serial", "LOBBY")
        self.links = {}
        for name, adapter in zip(["A50285BI", "A70413CK"], adapters):
            adapter.plug()
            self.links[name] = wait_until(
                lambda: next(Path("/dev/serial/by-id").glob(f"*{adapter.serial}*"), None)).name
        self.write_file("/etc/hosts", "::1 lobby-display\n")
        self.start("socat", "TCP6-LISTEN:7142,bind=[::1],reuseaddr,fork",
                   f"TCP:{self.sims[2].path}")

    def attach_and_check(self):
        ports, enable_ports = self.section("Attach the port at every boot")
        lan, enable_lan = self.section("Displays on the LAN")
        self.write_file(*manual.as_file(ports + lan))
        self.enable_example(enable_ports)
        self.enable_example(enable_lan)

        session, doctor = self.section("Check the displays")
        command, shown = session.removeprefix("$ ").split("\n", 1)
        with self.subTest(command):
            self.assertEqual(self.run_example(command), shown)
        self.run_example(doctor)

    def start_keeping(self):
        profile, enable, reload, self.dim_lobby = self.section("Give them their settings")
        path = self.write_file(*manual.as_file(profile))
        self.addCleanup(self.execute, "systemctl", "disable", "--now", "necmon-keep")
        self.run_example(enable)
        self.wait_for("input", [self.HDMI] * 4)
        self.wait_for("mute", [1] * 4)
        self.wait_for("backlight", [60, 60, 100, 70])

        path.write_text(profile.replace("= 60", "= 55\nvolme = 1"))
        self.run_example(reload, status=1)
        path.write_text(profile.replace("= 60", "= 65"))
        self.run_example(reload)
        self.wait_for("backlight", [65, 65, 100, 70])
        self.assertEqual(self.show("necmon-keep", "NRestarts"), "0")
        self.execute("sh", "-c", self.dim_lobby, groups=["video"])
        self.assertEqual(self.held("backlight"), [65, 65, 100, 80])

    def watch_for_faults(self):
        timer, = self.section("Watch for faults")
        self.enable_example(timer.replace("sudo apt-get", "true"))
        metrics = self.TEXTFILES / "necmon.prom"
        wait_until(metrics.exists, "the timer")
        self.assertRegex(metrics.read_text(), r'necmon_monitor_up{.*label="lobby".*} 1')
        self.wait_for_metric("lobby", 1)

    def restart_in_another_order(self):
        """As after a power cut in the night, with keep up before any bus."""
        units = [self.execute("systemd-escape", "--template=necmon@.service",
                              f"serial/by-id/{link}").stdout.strip()
                 for link in self.links.values()]
        units += ["necmon-lan@lobby-display", "necmon-keep"]
        self.execute("systemctl", "stop", *units)
        self.assertEqual((self.show("necmon-keep", "Result"),
                          list(self.TEXTFILES.glob("necmon-keep*"))), ("success", []))
        self.unload()
        for sim in self.sims:
            sim.set("all", "backlight", 10)
        self.set_clock("2030-01-08 09:00")
        for unit in reversed(units):
            self.execute("systemctl", "start", unit)
        self.wait_for("power", ["on"] * 4)
        self.wait_for("backlight", [65, 65, 100, 10])
        self.assertEqual(Path("/run/necmon/lobby").resolve().name, "necmon0-1")
        self.execute("sh", "-c", self.dim_lobby, groups=["video"])
        self.assertEqual(self.held("backlight"), [65, 65, 100, 80])

    def swap_the_window(self):
        start, crontab = self.section("Keep proof of play")
        path, job = crontab.splitlines()
        log, window = Path(job.split()[-1]), self.sims[1]
        self.addCleanup(log.unlink, missing_ok=True)
        self.run_example(start)
        self.assertEqual([sim.get(1, "playlog_running") for sim in self.sims[1:]], [1, 1])
        for sim in self.sims[1:]:
            sim.set(1, "playlog", 3)
        self.execute("env", "-i", path, *job.split()[5:])

        window.remove(1)
        wait_until(lambda: Path("/run/necmon/window/online").read_text() == "0\n", "the poll", 180)
        self.wait_for_metric("window", 0)
        window.add(1, "V554")
        window.set(1, "serial", "SPARE")
        self.wait_for("backlight", [65, 65, 100, 80])
        self.wait_for_metric("window", 1)
        self.assertEqual((self.held("input"), self.held("mute")), ([self.HDMI] * 4, [1] * 4))

        window.set(1, "playlog", 2)
        self.execute("env", "-i", path, *job.split()[5:])
        self.assertEqual([log.read_text().count(serial) for serial in ("WINDOW", "LOBBY", "SPARE")],
                         [3, 3, 2])

    @time_limit(1200)
    def test_from_the_cable_to_a_swap(self):
        # As Debian's package makes it: root does not own it.
        shutil.rmtree(self.TEXTFILES, ignore_errors=True)
        self.TEXTFILES.mkdir(parents=True)
        shutil.chown(self.TEXTFILES, "nobody")
        self.restore_clock_afterwards()
        self.set_clock("2030-01-07 12:00")

        self.connect()
        self.attach_and_check()
        self.start_keeping()
        self.watch_for_faults()
        self.set_clock("2030-01-07 22:00")
        self.wait_for("power", ["off", "off", "on", "off"])
        self.restart_in_another_order()
        self.swap_the_window()
        self.assertEqual(self.held("saves"), [0] * 4)


class Recipes(UnitCase):
    def test_an_adapter_by_its_link(self):
        adapter = self.adapter()
        self.simulate(1, port=adapter.far)
        adapter.plug()
        link = wait_until(lambda: next(Path("/dev/serial/by-id").glob(f"*{adapter.serial}*"), None))
        example, = manual.examples("recipes.md", "More than one adapter")
        example = re.sub("usb-FTDI.*", link.name, example)
        self.addCleanup(self.execute, *manual.as_command(example.replace("enable", "disable")))
        self.execute(*manual.as_command(example))
        bus = Path("/dev/necmon/by-id", link.name)
        wait_until(bus.exists, "the bus's link")
        self.assertIn("3Z00001NA", self.necctl("-b", bus, "list").stdout)

    def test_busybox_init(self):
        inittab, = manual.examples("recipes.md", "Attach at boot without systemd")
        self.write_file(*manual.as_file(inittab))
        adapter = self.adapter()
        self.simulate("1-2", port=adapter.far)
        # init has to be process 1, so it gets a namespace of its own.
        self.start("unshare", "--pid", "--fork", "--kill-child", "busybox", "init",
                   env=os.environ | {"CONSOLE": os.devnull})
        for _ in range(2):
            adapter.plug()
            BUS.wait_for(1, 2)
            adapter.unplug()
            wait_until(lambda: not sysfs.devices(), "the displays to go")
