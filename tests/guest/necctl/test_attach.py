# SPDX-License-Identifier: GPL-2.0
"""necctl: attaching ports, watching them, and finding what stands in the way."""

import glob
import json
import os
import re
import select
import shutil
import signal
import socket
import tempfile
from pathlib import Path

from harness import kernel, machine, sysfs, wire
from harness.blocked_clients import frozen
from harness.cases.driver import MEDIUM_MS
from harness.cases.guest import N_TTY, discipline
from harness.cases.necctl import NecctlCase
from harness.waiting import TIMEOUT, wait_until


def holders():
    """The necctl processes that are still alive."""
    found = []
    for path in glob.glob("/proc/[0-9]*/stat"):
        try:
            pid, name, state = Path(path).read_text().split()[:3]
        except OSError:
            continue
        if name == "(necctl)" and state != "Z":
            found.append(int(pid))
    return found


class PortCase(NecctlCase):
    def setUp(self):
        super().setUp()
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def detach(self):
        self.necctl("detach")
        self.assertEqual(sysfs.devices(), [])
        wait_until(lambda: not holders(), "the holder to exit")

    def watch(self, *options):
        process = self.start("necctl", "watch", *options)

        def subscribed():
            rows = map(str.split, Path("/proc/net/netlink").read_text().splitlines())
            sockets = {os.readlink(fd) for fd in Path(f"/proc/{process.pid}/fd").iterdir()}
            return any(f"socket:[{row[-1]}]" in sockets and int(row[3], 16) for row in rows)
        wait_until(subscribed, "watch to listen")
        return process

    def doctor(self, *argv, status=1, **options):
        rows = json.loads(self.necctl("doctor", "--json", *argv, status=status, **options).stdout)
        return "\n".join(f"{row['level']}: {row['message']}" for row in rows)


class Attach(PortCase):
    def test_attach_scan_detach(self):
        pair = machine.uart_pair()
        self.sim = self.simulate("1-2", "7:V423", port=pair.far)
        self.assertRegex(self.cli("attach --scan 1 --retries 4", pair.near),
                         r"attached as necmon0.*\n.*\n0 +1 +ttyS\d+ +P402 +3Z00001NA +yes\n")
        self.assertEqual(sysfs.Bus(0).number("retries"), 4)
        self.assertIn("already attached", self.cli_stderr(1, "attach", pair.near))
        self.assertEqual([(row["id"], row["model"]) for row in self.cli_json("scan 6-7")],
                         [(1, "P402"), (7, "V423")])
        fd = self.open(pair.near)
        self.detach()
        self.assertEqual(discipline(fd), N_TTY)
        self.assertIn("no port is attached", self.cli_stderr(5, "list"))

    def test_a_display_that_the_scan_will_reach_is_waited_for(self):
        self.sim = self.simulate(1, 5)
        self.execute("sh", "-c", f"necctl attach {self.sim.path} <&- >&- 2>&-")
        self.assertEqual(self.cli("-m 5 get serial"), "3Z00005NA\n")
        self.assertIn("the scan has not got to this ID", self.cli_stderr(5, "-m 100 get serial"))
        self.assertRegex(sysfs.Bus(0).read("scan"), "-100$")
        self.detach()

    def test_declared_ids_are_not_scanned_for(self):
        self.sim = self.simulate("1-3")
        self.sim.set(3, "power", "off")
        self.sim.set(3, "standby", "silent")
        rows = self.cli_json(f"attach --ids 2-3 --retries 0 --timeout-ms {MEDIUM_MS}",
                             self.sim.path)
        sysfs.Bus(0).set(timeout_ms=self.parameters["timeout_ms"])
        self.assertEqual([(row["id"], row["online"]) for row in rows], [(2, True), (3, False)])
        self.assertEqual({wire.parse(frame).id for frame in self.sim.requests()}, {2, 3})
        self.cli("-m 3 power on")
        self.assertEqual(self.sim.get(3, "power"), "on")
        self.detach()

    def test_how_a_holder_ends(self):
        self.sim = self.simulate(1)
        self.load(ldisc=28, **self.parameters)

        def hold():
            holder = self.start("necctl", "attach", "--foreground", "--ids", 1, self.sim.path)
            self.assertIn("attached as necmon0", holder.stdout.readline())
            return holder

        fd = self.open(self.sim.path)
        holder = hold()
        self.assertEqual(discipline(fd), 28)
        holder.kill()
        holder.communicate()
        holder = hold()
        holder.terminate()
        self.assertEqual((holder.wait(), discipline(fd), sysfs.devices()), (0, N_TTY, []))
        holder = hold()
        self.sim.drop()
        self.assertEqual(holder.wait(TIMEOUT), 0)

    def test_refusals(self):
        self.sim = self.simulate(1)
        self.assertIn("take console=ttyS0 off", self.cli_stderr(1, "attach", machine.CONSOLE))
        self.assertIn("is a console", self.cli_stderr(1, "attach /dev/console"))
        self.assertIn("not a serial port", self.cli_stderr(2, "attach /dev/null"))
        self.assertIn("plugged in", self.cli_stderr(5, "attach /dev/ttyUSB9"))
        self.assertIn("sudo", self.cli_stderr(6, "attach", machine.uart_pair().near, groups=[]))
        self.assertIn("--retries", self.cli_stderr(2, "attach --retries 99999", self.sim.path))
        self.assertEqual((sysfs.devices(), holders()), ([], []))

    def test_a_service_is_ready_when_attach_would_have_returned(self):
        self.sim = self.simulate("1-2")
        manager = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        manager.bind(str(self.directory / "notify"))
        config = self.directory / "necmon.conf"
        config.write_text(f"{self.sim.path}\n  --ids 1, 2 ; lobby\n")
        env = dict(os.environ, NOTIFY_SOCKET=manager.getsockname())
        with frozen(self.sim):
            holder = self.start("necctl", "attach", "--foreground", "--config", config,
                                self.sim.path, env=env)
            wait_until(lambda: sysfs.Bus(0).number("statistics/tx_frames"), "the first probe")
            self.assertEqual(select.select([manager], [], [], 0)[0], [])
        manager.settimeout(TIMEOUT)
        self.assertEqual(manager.recv(99), b"READY=1")
        self.assertEqual(sysfs.Bus(0).ids(), [1, 2])
        holder.terminate()
        self.assertEqual(holder.wait(TIMEOUT), 0)


class Watch(PortCase):
    def test_events(self):
        self.start_bus("1-2")
        for monitor_id in 1, 2:
            self.bus.monitor(monitor_id).read("power_mode")
        objects, text = self.watch("--json", "-m", 2), self.watch()
        self.sim.set("all", "power", "off")
        self.bus.set(poll_ms=100)
        event = json.loads(objects.stdout.readline())
        self.assertEqual([event[key] for key in ("bus", "id", "event", "power_mode")],
                         [0, 2, "power", "off"])
        self.assertRegex(text.stdout.readline(), r"^[-\d]+ [:\d]+  necmon0-[12] +power +off$")
        text.send_signal(signal.SIGINT)
        self.assertEqual(text.wait(), 0)

        self.bus.detach()
        self.unload()
        self.assertEqual([json.loads(line)["event"] for line in objects.stdout],
                         ["remove", "detach"])
        self.assertEqual(objects.wait(), 1)


class Doctor(PortCase):
    def with_program(self, name, script):
        """An environment in which a shell script stands in for a program."""
        path = self.directory / name
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return dict(os.environ, PATH=f"{self.directory}:{os.environ['PATH']}")

    def test_module_missing_or_refused(self):
        self.sim = self.simulate(1)
        self.unload()
        self.assertIn("not loaded", self.cli_stderr(1, "list"))
        self.assertIn("run 'sudo modprobe necmon'", self.doctor())
        self.assertIn("not installed", self.doctor(env=self.with_program("modinfo", "exit 1")))
        enforcing = ("mount -t tmpfs none /sys/module && mkdir -p /sys/module/module/parameters && "
                     "echo Y > /sys/module/module/parameters/sig_enforce && necctl doctor")
        self.assertRegex(self.execute("unshare", "-m", "sh", "-c", enforcing, status=1).stdout,
                         "unsigned and will be refused, as under Secure Boot")
        for message, advice in [("Module necmon not found", "not installed for kernel"),
                                ("Key was rejected by service", "Secure Boot.*mokutil")]:
            env = self.with_program("modprobe", f"echo 'modprobe: {message}' >&2; exit 1")
            self.assertRegex(self.cli_stderr(1, "attach", self.sim.path, env=env), advice)
        self.cli("attach --scan 1 --interval-ms 0", self.sim.path)
        self.assertTrue(kernel.loaded("necmon"))
        self.detach()

    def test_port_is_taken(self):
        self.sim = self.simulate(1)
        self.assertRegex(self.doctor(), "problem: no port is attached(.|\n)*ttyS0 is the kernel")
        self.assertRegex(self.doctor(self.sim.path), "problem: .* is not attached")
        fd = self.open(self.sim.path)
        for name, advice in ("agetty", "mask --now serial-getty@pts/"), ("ModemManager", "ID_MM_"):
            program = self.start(shutil.copy("/bin/sleep", self.directory / name), 600, stdin=fd)
            self.assertRegex(self.doctor(self.sim.path), f"problem: .*held by {name}.*{advice}")
            program.kill()
            program.wait()

    def test_displays_and_permission(self):
        self.start_bus("1:X461UNV")
        self.assertNotRegex(self.doctor(status=0), "problem")
        self.assertRegex(self.doctor(groups=[]), "problem: .*usermod -aG video")
        self.sim.set(1, "standby_mode", 2)
        self.assertRegex(self.doctor(status=0), "warning: necmon0-1 is set to eco standby")
        self.sim.set(1, "mains", "off")
        with self.short_timeout():
            self.assertRegex(self.doctor(), "problem: necmon0-1: no answer.*null-modem")
        self.bus.detach()

        stderr = self.necctl("attach", "--scan", 1, self.sim.path).stderr
        self.assertIn("no display has answered yet", stderr)
        self.assertRegex(self.doctor(), "problem: no display was found.*RS-232 and not LAN")
        self.detach()

    def fails_among(self, disciplines, command):
        """Only the stock kernels have another discipline, so the kernel's table is made up."""
        table = self.directory / "ldiscs"
        table.write_text(disciplines)
        done = self.execute("unshare", "-m", "sh", "-c",
                            f"mount --bind {table} /proc/tty/ldiscs && necctl {command}", status=1)
        return done.stdout + done.stderr

    def test_discipline_clash(self):
        self.sim = self.simulate(1)
        for command in "doctor", f"attach {self.sim.path}":
            self.assertRegex(self.fails_among("n_tty       0\nn_other    29\n", command),
                             "29 .* n_other has taken it.*ldisc=N")

    def test_the_module_is_not_loaded_over_another_discipline(self):
        self.sim = self.simulate(1)
        self.unload()
        table = "n_tty       0\nn_other    29\nn_third    25\n"
        for command in "doctor", f"attach {self.sim.path}":
            self.assertRegex(self.fails_among(table, command), "29 belongs to n_other.*ldisc=N")
        self.write_file("/etc/modprobe.d/necmon.conf", "options necmon ldisc=25\n")
        self.assertIn("25 belongs to n_third", self.fails_among(table, f"attach {self.sim.path}"))
        self.assertFalse(kernel.loaded("necmon"))

    def test_two_displays_with_one_id(self):
        self.start_bus("1-2")
        self.sim.fault("duplicate", id=2, count=0)
        self.assertEqual(re.findall(r"problem: (\S+) sends doubled replies.*share the monitor ID",
                                    self.doctor()), ["necmon0-2"])
        self.sim.clear_faults()
        self.doctor(status=0)
