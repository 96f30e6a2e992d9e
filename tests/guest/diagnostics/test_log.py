# SPDX-License-Identifier: GPL-2.0
"""What the driver tells an administrator in the kernel's log."""

from harness import kernel
from harness.cases.driver import DriverCase
from harness.waiting import wait_until


class Log(DriverCase):
    def test_attach_detach_offline_and_online_are_logged(self):
        log, lines = self.enterContext(kernel.Log()), []

        def wait_for(text):
            wait_until(lambda: lines.extend(log.read()) or any(text in line for line in lines),
                       text)

        sim, bus = self.make_bus(1)
        bus.monitor(1).read("volume")
        self.take_offline(sim, bus, 1)
        wait_for("necmon0-1: offline")
        sim.set(1, "mains", "on")
        bus.monitor(1).write("volume", 1)
        wait_for("necmon0-1: online")
        tty = bus.read("tty")
        bus.detach()
        wait_for("detached")
        self.assertEqual([line.split(": ", 1)[1] for line in lines if "necmon0" in line],
                         [f"attached to {tty}", "offline: it does not answer", "online",
                          f"detached from {tty}"])

    def test_attach_messages_are_rate_limited(self):
        sim = self.simulate()
        with kernel.Log() as log:
            for _ in range(30):
                self.attach(sim.path, scan="").detach()
            self.assertIn(sum("attached to" in line for line in log.read()), range(1, 30))
