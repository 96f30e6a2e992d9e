# SPDX-License-Identifier: GPL-2.0
"""The base class of necsim's own tests, which take the host's end of the line."""

import unittest

from harness import wire
from harness.fdio import Host
from harness.sim import Sim
from harness.waiting import wait_until


class SimCase(unittest.TestCase):
    def start(self, *displays, **options):
        """Run a Sim as self.sim, and open its port as self.host, until the test ends."""
        self.sim = self.enterContext(Sim(*displays, **options))
        self.host = self.enterContext(Host(self.sim.path))

    def exchange(self, request):
        """Send a request to an unpaced Sim, and return all that it sends at once, if anything."""
        before = self.sim.counters()
        self.host.write(request)
        wait_until(lambda: self.sim.counters()["rx_bytes"] == before["rx_bytes"] + len(request),
                   "necsim to read the request")
        return self.host.read(self.sim.counters()["tx_bytes"] - before["tx_bytes"])

    def check_script(self, script, monitor_id=1):
        """Check a script of lines like "C 0010 > D 00 0010 00 0064 0046".

        Each has the type and body of a request, and those of its reply unless there is none.
        """
        for line in script.strip().splitlines():
            request, reply = (side.strip() for side in line.split(">"))
            expected = wire.reply(monitor_id, reply[0], reply[1:]) if reply else b""
            self.assertEqual(self.exchange(wire.request(monitor_id, request[0], request[1:])),
                             expected, line.strip())

    def check_exchanges(self, script, monitor_id=1):
        """As check_script(), for commands, whose types are left out: "CA1A 00 > CB1A 00 60"."""
        lines = (line.partition(">") for line in script.strip().splitlines())
        self.check_script("\n".join(f"A {request} > B {reply}" for request, _, reply in lines),
                          monitor_id)
