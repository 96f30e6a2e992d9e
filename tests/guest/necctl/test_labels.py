# SPDX-License-Identifier: GPL-2.0
"""necctl: attaching with labels, selecting by them, and where they show."""

import json
import os
import signal

from harness import sysfs
from harness.cases.necctl import NecctlCase, holders
from harness.prometheus import samples
from harness.waiting import wait_until


class Labels(NecctlCase):
    def test_selecting_across_buses(self):
        self.sim, self.bus = self.make_bus("1-3")
        other, _ = self.make_bus(1)
        plain = [self.cli(line) for line in ("-b 0 -m 3 info", "-b 0 -m 3 list")]
        netlink = self.netlink()
        netlink.do("label-set", bus=0, labels="1=menu-left,2=menu-right,9=cellar")
        netlink.do("label-set", bus=1, labels="1=lobby")
        self.assertEqual([self.cli(line) for line in ("-b 0 -m 3 info", "-b 0 -m 3 list")], plain)

        rows = self.cli_json("set volume 7 -m", "menu-right, Lobby,menu-left,lobby")
        self.assertEqual([(row["bus"], row["id"], row["label"]) for row in rows],
                         [(0, 2, "menu-right"), (1, 1, "lobby"), (0, 1, "menu-left")])
        self.assertEqual([*self.each_display("volume"), other.get(1, "volume")], [7, 7, 40, 7])
        self.assertEqual(self.cli("-m lobby get volume"), "7\n")
        for command in "list", "status":
            self.assertEqual([line.split()[2] for line in self.cli(command).splitlines()],
                             ["LABEL", "menu-left", "menu-right", "-", "lobby"])
        self.assertEqual(self.cli("-m lobby info").splitlines()[0], "necmon1-1 (lobby)")
        self.assertNotIn("label", self.cli_json("-b 0 -m 3 list")[0])
        self.assertIn("lobby", self.cli("complete -- necctl -m l").split())
        self.assertEqual(set(samples(self.cli("metrics"), "necmon_monitor_up")), {
            ("0", "1", "menu-left"), ("0", "2", "menu-right"), ("0", "3"), ("1", "1", "lobby")})

        rows = self.cli_json("-m loby,menu-left set volume 8", status=5)
        self.assertEqual([(row["label"], row.get("errno")) for row in rows],
                         [("loby", "ENODEV"), ("menu-left", None)])
        self.assertEqual(self.each_display("volume"), [8, 7, 40])
        for status, line, text in [
            (5, "-m loby get volume", "loby: no such display: no display has this label; did you "
                                      "mean lobby?"),
            (5, "-m cellar get volume", "nothing has answered at its ID, 9, on necmon0"),
            (5, "-b 0 -m lobby get volume", "it is on necmon1"),
            (5, "-m menu-left,cellar,menu-right wall 2x1", "cellar: no such display"),
            (2, "-m menu-left,lobby,menu-right wall 3x1", "one bus at a time"),
            (2, "-m menu-left,lobby clock to-system", "from one display"),
            (2, "-m lobby,3 get volume", "'3' is no label"),
        ]:
            with self.subTest(line):
                self.assertIn(text, self.cli_stderr(status, line))
                self.assertSent()
        self.assertIn("(lobby, necmon1-1)", self.cli_stderr(2, "-m lobby set volume 999"))

        text, objects = self.watch("-m", "lobby,hall"), self.watch("--json")
        self.assertIn("no display is labelled hall", text.stderr.readline())
        self.bus.monitor(3).write("label", "hall")
        self.assertEqual(text.stdout.readline().split()[2:], ["necmon0-3", "label", "hall"])
        self.assertEqual(json.loads(objects.stdout.readline())["label"], "hall")
        self.cli("-m menu-left,hall power off")
        self.assertEqual(text.stdout.readline().split()[2:],
                         ["necmon0-3", "power", "off", "(hall)"])

    def test_attaching(self):
        self.sim, lan = self.simulate("1,4"), self.simulate(1, port="tcp")
        address = "tcp://" + lan.path
        uevents = self.uevents()
        self.cli("attach --scan 1-4 --labels", "1=Menu, 4=lobby", self.sim.path)
        self.addCleanup(self.necctl, "detach", 0, status=None)
        # The scan has IDs 2 and 3 before it.
        self.assertEqual(self.cli("-m lobby get volume"), "40\n")
        self.assertEqual([event["NECMON_LABEL"] for event in uevents.take(ACTION="add")[1:]],
                         ["menu", "lobby"])

        config = self.directory / "necmon.conf"
        config.write_text(f"{address} --ids 1 --labels 1=lobby\n")
        for check in "--check", "":
            self.assertIn("line 1: --labels: lobby is already the label of display 4 on necmon0",
                          self.cli_stderr(1, f"attach {check} --config", config, address))
        self.assertEqual(sysfs.bus_indexes(), {0})

        # With the port open elsewhere the bus outlives its holder, and the next attach adopts it.
        self.open(self.sim.path)
        holder, = holders()
        os.kill(holder, signal.SIGKILL)
        wait_until(lambda: not holders(), "the holder to exit")
        self.cli("attach --labels 4=menu", self.sim.path)
        self.assertEqual(sysfs.labels(), {"menu": "necmon0-4"})
        self.cli("attach --config", config, address)
        self.addCleanup(self.necctl, "detach", 1)
        self.assertEqual(sysfs.labels(), {"menu": "necmon0-4", "lobby": "necmon1-1"})
