# SPDX-License-Identifier: GPL-2.0
"""The base class of the stress tests, short and long."""

import fcntl
import os
import random
import sys
import time

from harness import oracle, sysfs
from harness.cases.guest import QUICK, GuestCase
from harness.ldisc import TIOCVHANGUP, AttachedBus
from harness.load import RIGHT, SENSOR_BUSY, UNANSWERED, Load
from harness.waiting import wait_until

# The delays stay within what the driver can recognize: a late reply for a second after the timeout,
# and a duplicate only if it follows at once.
FAULTS = dict(noise={}, echo={}, bad_check={}, corrupt={}, silence={}, truncate={},
              split=dict(ms=5), late=dict(ms=150), duplicate={}, stray_id={}, stray_opcode={})
# The faults are independent. At this rate each, together they damage one reply in ten.
RATE = round(1 - 0.9 ** (1 / len(FAULTS)), 4)
# The driver's counters that these faults must raise.
FAULT_COUNTERS = ("rx_noise_bytes", "rx_echoes", "rx_errors", "rx_stray", "timeouts", "retries")


def setting(name, default):
    return int(os.environ.get(f"NECMON_TEST_{name}", default))


class StressCase(GuestCase):
    parameters = QUICK | dict(cache_ms=2000, poll_ms=2000, timeout_ms=1500, scan="")
    seed = setting("SEED", 1)
    model = "P402"

    def setUp(self):
        super().setUp()
        # Threads that wait for the GIL wake up at this interval, which is costly under emulation.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(0.2)

    def displays(self, count):
        """Simulate so many displays. Returns the Sim and its Oracle."""
        sim = self.simulate(f"{oracle.id_list(count)}:{self.model}", log=False, seed=self.seed)
        # Real displays do not slow down when their host is busy, so necsim must not either.
        os.setpriority(os.PRIO_PROCESS, sim.process.pid, -20)
        return sim, oracle.Oracle(sim)

    def assertNoWrongAnswer(self, load, *failures):
        """No answer was wrong, and no request failed in any other way than these."""
        self.assertEqual(load.wrong + load.oracle.differences(), [], f"seed {self.seed}")
        self.assertLessEqual(set(load.outcomes()), {RIGHT, UNANSWERED, SENSOR_BUSY, *failures})


class FaultyLine(StressCase):
    """Twenty clients, and one on the tty, on a line that damages one reply in ten."""

    def prepare(self, displays, timeout_ms):
        self.sim, expected = self.displays(displays)
        self.bus = self.attach(self.sim.path)
        self.bus.write("add", oracle.id_list(displays))
        for monitor_id in self.bus.ids():
            self.bus.monitor(monitor_id).hwmon()
        self.bus.set(timeout_ms=timeout_ms)
        self.sim.counters(reset=True)
        for kind, details in FAULTS.items():
            self.sim.fault(kind, rate=RATE, **details)
        self.clients = Load(expected, self.bus, 20, self.seed, tty=True)
        self.addCleanup(self.clients.stop)

    def request(self, count):
        self.clients.start(count)
        self.clients.join()
        self.assertNoWrongAnswer(self.clients, "ETIMEDOUT", "EBADMSG")

    def assertMostSucceeded(self):
        """Most requests on each interface succeeded, and the faults really were injected."""
        for interface in self.clients.interfaces():
            outcomes = self.clients.outcomes(interface)
            self.assertGreater(outcomes[RIGHT], outcomes.total() / 2, f"{interface}: {outcomes}")
        line = self.sim.counters()
        self.assertAlmostEqual(line["faults"] / line["replies"], 0.1, delta=0.05)
        counted = self.bus.statistics()
        self.assertEqual([name for name in FAULT_COUNTERS if not counted[name]], [])


class AttachCycles(StressCase):
    """Clients that keep making requests while their bus is attached and detached."""

    parameters = StressCase.parameters | dict(backlight=1, poll_ms=50)
    DISPLAYS = 2

    def prepare(self):
        self.sim, expected = self.displays(self.DISPLAYS)
        self.random = random.Random(self.seed)
        self.control = self.netlink()
        self.clients = Load(expected, sysfs.Bus(0), 6, self.seed)
        self.addCleanup(self.clients.stop)

    def _use(self, bus):
        self.control.do("bus-set", bus=bus.index, add=oracle.id_list(self.DISPLAYS))
        # One bus in four is detached while its monitors are still being registered.
        if self.random.randrange(4):
            bus.write("add", oracle.id_list(self.DISPLAYS))
            goal = self.clients.right() + self.random.randint(1, 8)
            self.clients.attached.set()
            wait_until(lambda: self.clients.right() >= goal or self.clients.wrong, "answers")
        else:
            time.sleep(self.random.random() * 0.05)

    def cycle(self, count):
        self.clients.attached.clear()
        self.clients.start()
        for _ in range(count):
            bus = AttachedBus(self.sim.path)
            try:
                self.assertEqual(bus.index, 0)
                self._use(bus)
                self.clients.attached.clear()
                if self.random.randrange(2):
                    fcntl.ioctl(bus.fd, TIOCVHANGUP)
            finally:
                bus.detach()
            self.assertEqual(sysfs.devices(), [])
        self.clients.stop()
        self.assertNoWrongAnswer(self.clients, "ENODEV", "ENOENT")
