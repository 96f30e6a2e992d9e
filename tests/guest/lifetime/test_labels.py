# SPDX-License-Identifier: GPL-2.0
"""Labels are set while another bus wants them, and while their own bus goes."""

import errno
import itertools

from harness import sysfs
from harness.cases.driver import DriverCase
from harness.waiting import background, wait_until


class LabelRaces(DriverCase):
    def test_two_buses_claim_one_label_until_they_are_detached(self):
        """If both ever held it, sysfs would warn of the second link."""
        buses = [self.make_bus(1)[1] for _ in range(2)]
        claims = [0, 0]

        def claim(bus):
            monitor = bus.monitor(1)
            for label in itertools.cycle(["lobby", f"own{bus.index}"]):
                try:
                    monitor.write("label", label)
                    if label == "lobby":
                        owner = (sysfs.LABELS / label).readlink().name
                        # Once our bus is detached, the other may have the label.
                        self.assertTrue(owner == monitor.name or not monitor.path.exists(), owner)
                        claims[bus.index] += 1
                except OSError as error:
                    if error.errno != errno.EEXIST:
                        return error.errno

        calls = [background(claim, bus) for bus in buses]
        wait_until(lambda: min(claims) >= 20 or any(call.done() for call in calls), "20 claims")
        self.assertEqual([call.result() for call in calls if call.done()], [])
        for bus, call in zip(buses, calls):
            bus.detach()
            self.assertIn(call.result(), (errno.ENODEV, errno.ENOENT))
        self.assertEqual(sysfs.labels(), {})
