# SPDX-License-Identifier: GPL-2.0
"""What necctl's tests share. Expected bodies are written out from the protocol."""

import json

from harness import wire
from harness.cases.driver import SHORT_MS, tuned
from harness.cases.guest import GuestCase


class NecctlCase(GuestCase):
    def start_bus(self, *displays, **options):
        self.sim, self.bus = self.make_bus(*displays, **options)

    def short_timeout(self, timeout_ms=SHORT_MS):
        """For a block that waits out a silent display or a broadcast."""
        return tuned(self.bus, timeout_ms=timeout_ms)

    def cli(self, line, *more, **options):
        """Standard output, with the Sim's log holding only what this command sent."""
        self.sim.clear_log()
        return self.necctl(*line.split(), *more, **options).stdout

    def cli_json(self, line, *more, **options):
        return json.loads(self.cli("--json " + line, *more, **options))

    def cli_stderr(self, status, line, *more, **options):
        """Standard error."""
        self.sim.clear_log()
        return self.necctl(*line.split(), *more, status=status, **options).stderr

    def assertSent(self, *frames):
        self.assertEqual(self.sim.requests(), list(frames))

    def assertCommands(self, monitor_id, *bodies):
        self.assertSent(*(wire.command(monitor_id, body) for body in bodies))

    def sent_sets(self):
        """Each set in the log, as (address, body)."""
        return [(frame.id, frame.text) for frame in map(wire.parse, self.sim.requests())
                if frame.type == "E"]

    def each_display(self, field):
        return [self.sim.get(n, field) for n in self.sim.displays()]
