# SPDX-License-Identifier: GPL-2.0
"""What necctl keep costs, and how soon it acts: nine P402s, ten settings, and the defaults."""

import time

from harness import wire
from harness.cases.bench import BenchCase, spread, timed
from harness.codes import BACKLIGHT, INPUT
from harness.keep import PERIOD, Keep
from harness.waiting import wait_until

IDS = range(1, 10)
PROFILE = ("[all]\ninput=hdmi\npicture_mode=standard\nbacklight=60\ncontrast=50\nsharpness=3\n"
           "black_level=50\nvolume=7\nmute=0\nosd_timeout=30\naspect=full\n")
DIAGNOSIS, HDMI, VGA = "B1", 0x11, 0x01
# A get and its reply, the latency, and the pause.
FRAME = 0.672


class Keeping(BenchCase):
    time_limit = 4 * 3600

    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus("1-9", uart=0, paced=True, interval_ms=0)
        self.bus.set(pacing="auto")
        self.keep = Keep(self, PROFILE)
        self.keep.expect(*(f"-{n} is as wanted" for n in IDS), timeout=PERIOD)
        # It has changed each input, and so checks each display once more.
        time.sleep(300)
        self.sim.clear_log()

    def sent(self, *frames, since=0):
        """When each of these began on the line."""
        return [entry.start for entry in self.sim.log()
                if entry.data in frames and entry.start > since]

    def wait_for_a_check(self):
        """Only keep reads the backlight."""
        self.sim.clear_log()
        reads = [wire.get(n, BACKLIGHT) for n in IDS]
        wait_until(lambda: time.sleep(1) or self.sent(*reads), "a check", PERIOD)

    def test_its_share_of_the_line_and_the_processor(self):
        woken = 0
        for _ in IDS:
            self.wait_for_a_check()
            time.sleep(10)
            wakeups = self.keep.wakeups()
            time.sleep(50)
            woken += self.keep.wakeups() > wakeups
        # Once in each period it renews its metrics file.
        self.at_most("waits of 50 s in which it ran, of nine", woken, 1)

        self.sim.clear_log()
        time.sleep(2 * PERIOD)
        checks = [self.sent(wire.get(n, BACKLIGHT)) for n in IDS]
        self.at_most("seconds between two checks of a display",
                     max(second - first for first, second, *_ in checks), 1.01 * PERIOD)

        # Without polling, every frame is keep's.
        self.bus.set(poll_ms=0)
        time.sleep(5)
        self.sim.clear_log()
        time.sleep(PERIOD)
        frames = len(self.sim.requests()) / len(IDS)
        self.report("frames in a check", f"{frames:.1f}")
        self.at_most("share of the line",
                     sum(map(len, checks)) * frames * FRAME / (2 * PERIOD), 0.1)

    def test_a_changed_input_comes_back(self):
        times, answers = [], []
        for n in [*IDS, *IDS]:
            # So that the changes fall on different moments of the round, and on routine checks.
            time.sleep(23 * n)
            start = time.monotonic()
            self.sim.set(n, "input", VGA)
            self.keep.expect("input: vga -> hdmi", timeout=PERIOD)
            written, = self.sent(wire.set(n, INPUT, HDMI), since=start)
            times.append(written - start)
            answers.append(written - self.sent(wire.get(n, INPUT), since=start)[0])
        # Only polling reads the diagnosis. A round that also reads the identities is longer.
        polls = [self.sent(wire.command(n, DIAGNOSIS)) for n in IDS]
        rounds = [b - a for each in polls for a, b in zip(each, each[1:])]
        self.report("a polling round", f"{spread(rounds, 's')}, at worst {max(rounds):.1f} s")
        self.report("from the change to the write", spread(times, "s"))
        # The poll itself, and then what restore needs: the power mode and the input.
        self.at_most("seconds from the change, at worst", max(times), max(rounds) + 3 * FRAME)
        # A routine check of another display may send a frame after each of those.
        self.at_most("seconds from the poll that sees it, at worst", max(answers), 6.1 * FRAME)

    def test_a_player_s_write_during_a_check(self):
        def write(value):
            return timed(self.bus.monitor(5).write, "power_on_delay", value)

        write(1)
        during, between = [], []
        for n in range(9):
            self.wait_for_a_check()
            time.sleep(0.1 * n)
            during.append(write(2))
            time.sleep(30)
            between.append(write(3))
        self.report("between checks", spread(between, "s"))
        self.report("during a check", spread(during, "s"))
        # The frame in flight, the set and its read-back.
        self.at_most("seconds, at worst", max(during), 3.1 * FRAME)
