# SPDX-License-Identifier: GPL-2.0
"""Whole jobs: their frames, the driver's own included, against those that they need."""

import time

from harness import jobs, machine
from harness.cases.bench import BenchCase, timed

DUMP_ONE = jobs.Job("dump", "-m 1 dump", jobs.DUMPED)


class Jobs(BenchCase):
    time_limit = 2400

    def measure(self, sim, job):
        """A job whose need is None is a dump, which needs a frame for each thing that it asks.

        A command that draws NULL needs four more, which tell "lacks it" from "busy".
        """
        sim.clear_log()
        start = time.monotonic()
        seconds = timed(self.necctl, *job.line.split(), input=job.input)
        log = [entry for entry in sim.log() if start <= entry.start <= start + seconds]
        frames = [entry.data for entry in log if entry.direction == "rx"]
        lacking = {request.data for request, reply in zip(log, log[1:])
                   if reply.direction == "tx" and reply.frame.text == "BE"}
        needed = job.needed or jobs.asked(frames) + 4 * len(lacking)
        self.report(job.name, f"{len(frames)} frames for {needed} needed, "
                    f"{len(frames) / needed:.3f} times; {seconds:.1f} s; "
                    f"{len(lacking)} commands lacking")
        # On top of polling's share, a short job may meet one poll at each end.
        with self.subTest(job.name):
            self.assertLessEqual(len(frames), max(1.1 * needed, needed + 2))

    def run_jobs(self, count, options, dumps, **line):
        pair = machine.uart_pair(0)
        sim = self.simulate(f"1-{count}", port=pair.far, paced=True, **line)
        self.addCleanup(self.necctl, "detach")
        attach = f"attach {pair.near} --ids 1-{count} {options}"
        self.measure(sim, jobs.Job("attach", attach, 3 * count))
        # After the reads that follow, start the first job when polling is under way.
        while len(sim.requests()) <= 7 * count:
            time.sleep(0.5)
        for job in jobs.jobs(count) + dumps:
            self.measure(sim, job)
        self.assertEqual(sim.short_gaps(), [])

    def test_nine_displays_at_the_defaults(self):
        quick = jobs.Job("dump --quick", "-m 1 dump --quick", jobs.DUMPED_QUICKLY)
        self.run_jobs(9, "", [DUMP_ONE, quick], interval=600)

    def test_ninety_displays_on_a_faster_line(self):
        # At NEC's pace this would take three hours. Polling never rests on so many displays, and
        # the cache would hold nothing for long enough.
        self.run_jobs(90, "--interval-ms 0 --poll-ms 1000 --cache-ms 0",
                      [DUMP_ONE, jobs.Job("dump of all", "dump", None)], baud=0)

    def test_a_dump_of_a_model_that_needs_no_pause(self):
        sim, _ = self.make_bus("1-9:X651UHD", uart=0, paced=True)
        # The first one finds out that the model lacks two commands, and polling fills its pauses.
        sim.clear_log()
        seconds = timed(self.necctl, *DUMP_ONE.line.split())
        self.report("frames, the first time", len(sim.requests()))
        self.at_most("seconds, the first time", seconds, 60)
        self.measure(sim, DUMP_ONE._replace(needed=jobs.DUMPED_ON_UHD - 2))

    def test_later_models_at_the_defaults(self):
        for uart, model in enumerate(["V554", "M551", "M751"]):
            sim, bus = self.make_bus(f"1:{model}", uart=uart, paced=True)
            sim.set(1, "playlog", 100)
            needs = {"dump": None, "playlog": 107, "schedule 1 --on 7:30 --off 22:00": 6}
            for line, needed in needs.items():
                self.measure(sim, jobs.Job(f"{line.split()[0]} of a {model}",
                                           f"-b {bus.index} {line}", needed))

    def test_a_command_that_a_model_lacks(self):
        self.make_bus("1:M551", uart=0, paced=True)
        first, again = (timed(self.necctl, "get", "weekend", status=3) for _ in range(2))
        self.at_most("seconds, the first time", first, 5)
        self.at_most("seconds, after that", again, 0.5)

    def test_one_command_on_two_ports(self):
        for uart in 0, 1:
            sim, bus = self.make_bus("1-9", uart=uart, paced=True, interval_ms=0)
            bus.set(pacing="auto")
        one, two = [], []
        for _ in range(5):
            for times, options in (one, ["-b", 0]), (two, []):
                times.append(timed(self.necctl, *options, "-m", "all", "get", "volume"))
        self.compare("s", 1.25, two_ports=two, one_port=one)
