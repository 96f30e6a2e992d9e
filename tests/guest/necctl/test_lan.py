# SPDX-License-Identifier: GPL-2.0
"""necctl: a display's LAN port as a bus."""

import json

from harness import sysfs, wire
from harness.cases.necctl import NecctlCase
from harness.codes import POWER_OFF
from harness.waiting import MEDIUM_MS


class Lan(NecctlCase):
    def setUp(self):
        super().setUp()
        self.sim = self.simulate(1, port="tcp")
        self.address = "tcp://" + self.sim.path
        self.bus = sysfs.Bus(0)

    def attach_lan(self, options=""):
        self.cli(f"attach --ids 1 {options}", self.address)
        self.addCleanup(self.necctl, "detach", status=None)
        self.bus.monitor(1).hwmon()

    def test_the_notice_of_auto_id_is_relayed_and_answered(self):
        self.sim.add("1,5", "V554")
        self.attach_lan()
        self.assertEqual([row["id"] for row in self.cli_json("auto-id")], [1, 2])
        self.assertEqual(self.sim.get(1, "notice_answers"), 1)

    def test_a_connection_that_was_closed_is_made_again(self):
        self.attach_lan("--retries 0")
        for volume in 13, 17:
            self.cli(f"set volume {volume}")
            self.assertEqual(self.sim.get(1, "volume"), volume)
            self.sim.drop()

    def test_a_broadcast_on_a_reset_connection_is_retried_or_fails(self):
        self.attach_lan()
        self.bus.set(timeout_ms=MEDIUM_MS)
        self.sim.config(connection="forgotten")
        for line in "key menu", "-m all key menu --no-verify":
            self.assertIn("closed the connection", self.cli_stderr(5, line))
            self.cli("get volume")
            self.sim.config(connection="forgotten")
        self.cli("-m all power off")
        self.assertEqual(self.sim.requests().count(wire.command("*", POWER_OFF)), 1)
        self.assertEqual(self.sim.get(1, "power"), "off")

    def test_a_failure_names_the_address_and_what_became_of_the_connection(self):
        self.attach_lan("--retries 0")
        self.bus.set(timeout_ms=MEDIUM_MS)
        self.sim.set(1, "mode", "silent")
        stderr = [self.cli_stderr(5, "set mute 1")]
        self.sim.config(connection="taken")
        stderr.append(self.cli_stderr(5, "set mute 1"))
        self.sim.stop()
        stderr += [self.necctl("-m", "all", "power", "on", status=5).stderr, self.doctor()]
        for text, cause in zip(stderr, ["no answer", "closed the connection",
                                        "refused the connection", "refused the connection"]):
            self.assertIn(self.address, text)
            self.assertIn(cause, text)
            self.assertNotRegex(text, "null-modem|RS-232")
        self.detach()
        self.assertIn("cannot connect", self.necctl("attach", self.address, status=5).stderr)

    def test_it_is_known_by_its_address(self):
        self.assertIn(f"{self.address} is not attached", self.doctor(self.address))
        watcher = self.watch("--json")
        self.attach_lan()
        self.assertEqual(self.bus.read("address"), self.address)
        self.assertIn(self.address, self.cli("list"))
        row, = self.cli_json("list")
        self.assertEqual((row["address"], row["tty"]), (self.address, self.bus.read("tty")))
        self.assertIn(f"{self.address} is attached as necmon0",
                      self.doctor(self.address, status=0))

        alias = self.address.replace("127.0.0.1", "127.1")
        for name in self.address, alias:
            self.assertEqual(self.cli("get volume -b", name), "40\n")
            self.assertIn("already attached as necmon0", self.cli_stderr(1, "attach", name))
        self.assertIn(f"there is necmon0 ({self.address})",
                      self.cli_stderr(5, "detach tcp://127.0.0.1:1"))
        self.cli("detach", self.address)
        self.assertEqual(sysfs.devices(), [])

        events = []
        while "detach" not in [event["event"] for event in events]:
            events.append(json.loads(watcher.stdout.readline()))
        self.assertEqual([event.get("address") for event in events if not event["id"]],
                         [self.address] * 2)
