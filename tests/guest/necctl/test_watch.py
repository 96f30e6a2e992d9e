# SPDX-License-Identifier: GPL-2.0
"""necctl watch."""

import json
import signal

from harness.cases.necctl import NecctlCase


class Watch(NecctlCase):
    def test_events(self):
        self.sim, self.bus = self.make_bus("1-2")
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
