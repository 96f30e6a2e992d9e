# SPDX-License-Identifier: GPL-2.0
"""necctl attach, scan and detach, and the process that holds a port open."""

import os
import re
import select
import socket
from pathlib import Path

from harness import machine, sysfs, wire
from harness.cases.necctl import NecctlCase, holders
from harness.ldisc import N_TTY, discipline
from harness.waiting import MEDIUM_MS, TIMEOUT, wait_until


class Attach(NecctlCase):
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

    def test_a_lone_display_is_usable_long_before_the_scan_would_reach_it(self):
        for power in "on", "standby":
            with self.subTest(power):
                self.sim = self.simulate(77)
                self.sim.set(77, "power", power)
                self.assertEqual([row["id"] for row in self.cli_json("attach", self.sim.path)],
                                 [77])
                self.assertEqual(self.cli("get power"), f"{power}\n")
                self.assertRegex(sysfs.Bus(0).read("scan"), "-76,78-100$")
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

    def test_the_help_gives_the_drivers_defaults(self):
        self.load()
        shown = dict(re.findall(r"^ +--(\S+) .*\((\d+)\)$", self.necctl("help", "attach").stdout,
                                re.M))
        self.assertIn("timeout-ms", shown)
        self.assertEqual(shown, {name: sysfs.PARAMETERS.read(name.replace("-", "_"))
                                 for name in shown})

    def test_the_holder_keeps_nothing_of_its_caller(self):
        self.sim = self.simulate(1)
        self.execute("sh", "-c", f"cd {self.directory} && necctl attach {self.sim.path} 9>lock")
        holder, = holders()
        links = [f"/proc/{holder}/cwd", *Path(f"/proc/{holder}/fd").iterdir()]
        self.assertEqual({path for path in map(os.readlink, links) if "socket:" not in path},
                         {"/", os.devnull, os.path.realpath(self.sim.path)})
        self.assertNotEqual(os.getsid(holder), os.getsid(0))
        self.detach()

    def test_how_a_holder_ends(self):
        self.sim = self.simulate(1)
        self.load(ldisc=28, **self.parameters)
        fd = self.open(self.sim.path)
        holder = self.start_holder(self.sim.path)
        self.assertEqual(discipline(fd), 28)
        holder.kill()
        holder.communicate()
        holder = self.start_holder(self.sim.path)
        holder.terminate()
        self.assertEqual((holder.wait(), discipline(fd), sysfs.devices()), (0, N_TTY, []))
        holder = self.start_holder(self.sim.path)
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
        with self.sim.paused():
            holder = self.start("necctl", "attach", "--foreground", "--config", config,
                                self.sim.path, env=env)
            wait_until(lambda: sysfs.Bus(0).number("statistics/tx_frames"), "the first probe")
            self.assertEqual(select.select([manager], [], [], 0)[0], [])
        manager.settimeout(TIMEOUT)
        self.assertEqual(manager.recv(99), b"READY=1")
        self.assertEqual(sysfs.Bus(0).ids(), [1, 2])
        holder.terminate()
        self.assertEqual(holder.wait(TIMEOUT), 0)
