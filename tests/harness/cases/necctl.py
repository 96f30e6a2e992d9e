# SPDX-License-Identifier: GPL-2.0
"""What necctl's tests share. Expected bodies are written out from the protocol."""

import json

from harness import wire
from harness.cases.driver import SILENCE_MS, tuned
from harness.cases.guest import GuestCase


class NecctlCase(GuestCase):
    def start_chain(self, *displays, **options):
        self.sim, self.bus = self.chain(*displays, **options)

    def timing_out(self, timeout_ms=SILENCE_MS):
        """For a block that waits out a silent display or a broadcast."""
        return tuned(self.bus, timeout_ms=timeout_ms)

    def says(self, line, *more, **options):
        """Standard output, with the Sim's log holding only what this command sent."""
        self.sim.clear_log()
        return self.necctl(*line.split(), *more, **options).stdout

    def rows(self, line, *more, **options):
        return json.loads(self.says("--json " + line, *more, **options))

    def fails(self, status, line, *more, **options):
        """Standard error."""
        self.sim.clear_log()
        return self.necctl(*line.split(), *more, status=status, **options).stderr

    def assertSent(self, *frames):
        self.assertEqual(self.sim.requests(), list(frames))

    def assertCommands(self, monitor, *bodies):
        self.assertSent(*(wire.command(monitor, body) for body in bodies))

    def sets(self):
        """Each set in the log, as (address, body)."""
        return [(frame.id, frame.text) for frame in map(wire.parse, self.sim.requests())
                if frame.type == "E"]

    def everyone(self, field):
        return [self.sim.get(monitor, field) for monitor in self.sim.displays()]
