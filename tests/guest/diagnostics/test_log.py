# SPDX-License-Identifier: GPL-2.0
"""What the driver tells an administrator in the kernel's log."""

from harness import kernel
from harness.cases.driver import DriverCase
from harness.waiting import wait_until


class Log(DriverCase):
    def test_ports_and_displays_that_come_and_go(self):
        log, lines = self.enterContext(kernel.Log()), []

        def wait_for(text):
            wait_until(lambda: lines.extend(log.read()) or any(text in line for line in lines),
                       text)

        sim, bus = self.chain(1)
        bus.display(1).read("volume")
        self.take_offline(sim, bus, 1)
        wait_for("necmon0-1: offline")
        sim.set(1, "mains", "on")
        bus.display(1).write("volume", 1)
        wait_for("necmon0-1: online")
        tty = bus.read("tty")
        bus.detach()
        wait_for("detached")
        self.assertEqual([line.split(": ", 1)[1] for line in lines if "necmon0" in line],
                         [f"attached to {tty}", "offline: it does not answer", "online",
                          f"detached from {tty}"])

    def test_a_port_that_flaps_does_not_flood_it(self):
        sim = self.simulate()
        with kernel.Log() as log:
            for _ in range(30):
                self.attach(sim.path, scan="").detach()
            self.assertIn(sum("attached to" in line for line in log.read()), range(1, 30))
