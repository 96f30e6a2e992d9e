# SPDX-License-Identifier: GPL-2.0
"""A system suspend in the middle of requests."""

import errno

from harness import kernel, sysfs
from harness.blocked_clients import BlockedClients
from harness.cases.lifetime import LifetimeCase

POWER = sysfs.Directory("/sys/power")


class Suspend(LifetimeCase):
    """Tasks are frozen; the USB adapter and the bus are suspended, and then resumed."""

    def setUp(self):
        super().setUp()
        self.enterContext(POWER.tuned(pm_async=0, sync_on_suspend=0))
        adapter = self.adapter()
        # Only devices registered after fail_suspend are suspended. That must include the adapter
        # but not the USB controller, whose driver the first plug() loads.
        adapter.plug()
        adapter.unplug()
        kernel.load("fail_suspend")
        self.addCleanup(kernel.unload, "fail_suspend")
        self.sim = self.simulate(port=adapter.far)
        self.bus = self.attach_with_monitor(self.sim, adapter.plug())

    def suspend(self):
        with self.assertErrno(errno.ECANCELED):
            POWER.write("state", "freeze")

    def test_requests_survive_and_the_cache_is_dropped(self):
        with self.sim.paused():
            clients = BlockedClients(self, self.bus, self.bus.tty)
            self.suspend()
        self.assertEqual(clients.results(), BlockedClients.ANSWERS)
        self.assertEqual({name: self.sim.get(1, name) for name in BlockedClients.WRITTEN},
                         BlockedClients.WRITTEN)

        monitor = self.bus.monitor(1)
        self.bus.set(cache_ms=600000)
        self.assertEqual(monitor.number("contrast"), 44)
        self.sim.set(1, "contrast", 55)
        self.assertEqual(monitor.number("contrast"), 44)
        self.suspend()
        self.assertEqual(monitor.number("contrast"), 55)
