# SPDX-License-Identifier: GPL-2.0
"""The packet interval follows the models on the bus, unless a user has set it."""

import errno

from harness import sysfs, wire
from harness.cases.driver import DriverCase
from harness.cases.guest import QUICK
from harness.waiting import SHORT_MS, wait_until


def pace(directory):
    return directory.read("pacing"), directory.number("interval_ms")


class Pacing(DriverCase):
    parameters = {name: value for name, value in QUICK.items() if name != "interval_ms"}

    def frames_without_a_pause(self, sim):
        """The requests in the log that followed the frame before them within 600 ms."""
        log = sim.log()
        return [entry.data for before, entry in zip(log, log[1:])
                if entry.direction == "rx" and entry.start - before.end <= 0.6]

    def test_one_older_display_slows_the_bus_until_it_is_removed(self):
        sim, bus = self.make_bus("1:X651UHD")
        self.assertEqual(pace(bus), ("auto", 0))
        sim.add(2, "P402")
        bus.write("add", 2)
        for monitor_id in 1, 2, 1:
            bus.monitor(monitor_id).read("volume")
        self.assertEqual((pace(bus), self.frames_without_a_pause(sim)), (("auto", 600), []))
        bus.write("remove", 2)
        self.assertEqual(pace(bus), ("auto", 0))
        for _ in range(10):
            bus.monitor(1).read("volume")
        self.assertTrue(self.frames_without_a_pause(sim))

    def test_a_display_counts_by_its_whole_name_as_last_read(self):
        sim, bus = self.make_bus("1:X651UHD")
        for model, interval in ("M551", 600), ("M751", 0), ("M751X", 600):
            sim.set(1, "model", model)
            bus.write("scan", 1)
            wait_until(lambda: not bus.read("scan"), "the scan")
            self.assertEqual(pace(bus), ("auto", interval), model)

    def test_a_display_that_comes_back_is_slow_until_it_has_told_its_model(self):
        sim, bus = self.make_bus("1:X651UHD")
        self.take_offline(sim, bus, 1)
        self.assertEqual(pace(bus), ("auto", 0))
        sim.add(1, "P402")
        sim.fault("null", request="AC217", count=0)
        sim.clear_log()
        bus.monitor(1).write("mute", 1)
        sim.wait_for_request(wire.command(1, "C216"))
        self.assertEqual((bus.monitor(1).read("model"), pace(bus)), ("X651UHD", ("auto", 600)))
        self.assertEqual(self.frames_without_a_pause(sim), [])

    def test_a_probe_has_the_pause_before_and_after_it(self):
        sim, bus = self.make_bus("1:X651UHD")
        bus.monitor(1).read("volume")
        # The probe's own timeout must not be what delays the next frame.
        with bus.tuned(timeout_ms=SHORT_MS):
            bus.write("scan", 2)
            wait_until(lambda: not bus.read("scan"), "the probe")
        bus.monitor(1).read("volume")
        # Measured from the reply, since a stall may delay the probe's entry in the log.
        _, reply, probe, after, _ = sim.log()
        self.assertGreater(probe.start - reply.end, 0.6)
        self.assertGreater(after.start - reply.end, 1.2)

    def test_any_way_of_setting_the_interval_makes_it_fixed(self):
        sim, bus = self.make_bus("1:X651UHD")
        netlink = self.netlink()
        bus.write("pacing", b" Fixed\r\n")
        self.assertEqual(pace(bus), ("fixed", 600))
        for change, expected in [
            (lambda: bus.write("pacing", "auto"), ("auto", 0)),
            (lambda: bus.write("interval_ms", 0), ("fixed", 0)),
            (lambda: netlink.do("bus-set", bus=0, interval_ms=9, pacing=0), ("auto", 0)),
            (lambda: netlink.do("bus-set", bus=0, pacing=1), ("fixed", 9)),
            (lambda: netlink.do("bus-set", bus=0, pacing=0), ("auto", 0)),
            (lambda: netlink.do("bus-set", bus=0, interval_ms=7), ("fixed", 7)),
        ]:
            change()
            described = netlink.do("bus-get", bus=0)
            self.assertEqual([pace(bus), (described["pacing"], described["interval_ms"])],
                             [expected] * 2)
        for directory in bus, sysfs.PARAMETERS:
            for text in "", "automatic", "1", "auto fixed":
                with self.subTest(directory.name, text=text), self.assertErrno(errno.EINVAL):
                    directory.write("pacing", text)
        with self.assertErrno(errno.ERANGE):
            netlink.do("bus-set", bus=0, pacing=2)
        bus.detach()

        for options, expected in [("--interval-ms 5", ("fixed", 5)), ("", ("auto", 0)),
                                  ("--pacing fixed", ("fixed", 600))]:
            self.necctl("attach", sim.path, "--ids", 1, *options.split())
            self.assertEqual(pace(sysfs.Bus(0)), expected)
            self.necctl("detach")
        for parameters, expected in [(dict(interval_ms=600), ("fixed", 600)),
                                     (dict(pacing="fixed"), ("fixed", 600)),
                                     (dict(interval_ms=5, pacing="auto"), ("auto", 600))]:
            self.load(**parameters)
            bus = self.attach(sim.path, scan="")
            self.assertEqual((sysfs.PARAMETERS.read("pacing"), pace(bus)), (expected[0], expected))
            bus.detach()
