# SPDX-License-Identifier: GPL-2.0
"""The order of requests, which of them share a frame, and which are retried."""

import errno
import os

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import (AUTO_SETUP, BACKLIGHT, CONTRAST, MUTE, POWER_STATUS, SELECT_SENSOR,
                           TEMPERATURE, VOLUME, WATCHDOG)
from harness.fdio import ask
from harness.waiting import SHORT_MS, background, blocked

PROBE = wire.command(2, POWER_STATUS)


def read(netlink, opcode, **more):
    return netlink.send("param-get", **dict(bus=0, id=1, opcode=opcode) | more)


def write(netlink, opcode, value, *flags, **more):
    return netlink.send("param-set", **dict(bus=0, id=1, opcode=opcode, value=value,
                                            flags=["unchecked", *flags]) | more)


def values(netlink, requests):
    return [netlink.replies(request)[0]["value"] for request in requests]


class Priority(DriverCase):
    def test_writes_then_reads_then_background_work(self):
        sim, bus = self.make_bus("1-2")
        netlink = self.netlink()
        with self.line_held(sim, bus):
            bus.write("scan", 2)
            requests = [read(netlink, VOLUME), write(netlink, BACKLIGHT, 5),
                        read(netlink, BACKLIGHT), write(netlink, CONTRAST, 6, id=2)]
        self.assertEqual(values(netlink, requests), [40, 5, 5, 6])
        sim.wait_for_request(PROBE)
        # The read of the backlight shares the frame of the read-back.
        self.assertEqual(sim.requests()[:6], [wire.set(1, BACKLIGHT, 5), wire.set(2, CONTRAST, 6),
                                              wire.get(1, BACKLIGHT), wire.get(2, CONTRAST),
                                              wire.get(1, VOLUME), PROBE])

    def test_no_priority_starves(self):
        sim, bus = self.make_bus("1-2")
        netlink = self.netlink()
        writes = [wire.set(1, BACKLIGHT, level) for level in range(40)]
        reads = [wire.get(2, CONTRAST)] * 40
        with self.line_held(sim, bus):
            # A raw client queues its next frame as soon as the last is answered, so these two
            # streams keep the queue full.
            for stream in writes, reads:
                os.write(self.open(bus.device), b"".join(stream))
            request = read(netlink, VOLUME)
            bus.write("scan", 2)
        self.assertEqual(values(netlink, [request]), [40])
        sim.wait_for_request(writes[-1])
        frames = sim.requests()
        self.assertLessEqual({reads[0], wire.get(1, VOLUME), PROBE},
                             set(frames[:frames.index(writes[-1])]))

    def test_polling_takes_a_quarter_of_the_line_at_most(self):
        sim, bus = self.make_bus(1)
        sim.config(latency=25)
        bus.write("poll_ms", 1)
        sim.wait_for_request(wire.command(1, POWER_STATUS), 3)
        *log, last = sim.log()[:13]
        used = sum(reply.end - request.start for request, reply in zip(log[::2], log[1::2]))
        self.assertLessEqual(used, (last.start - log[0].start) / 4)

    def test_clients_at_once_each_get_their_own_value(self):
        sim, bus = self.make_bus("1-2")
        for monitor_id in 1, 2:
            sim.set(monitor_id, "backlight", 10 + monitor_id)
            sim.set(monitor_id, "volume", 20 + monitor_id)
        fd = self.open(bus.device)
        clients = {
            "11": lambda: bus.monitor(1).read("backlight"),
            "12": lambda: bus.monitor(2).read("backlight"),
            wire.get_reply(1, VOLUME, 100, 21): lambda: ask(fd, wire.get(1, VOLUME)),
            wire.get_reply(2, VOLUME, 100, 22): lambda: ask(bus.fd, wire.get(2, VOLUME)),
        }
        runs = {answer: background(lambda client: {client() for _ in range(25)}, client)
                for answer, client in clients.items()}
        for answer, run in runs.items():
            self.assertEqual(run.result(), {answer})


class Merging(DriverCase):
    def test_identical_reads_share_a_frame(self):
        sim, bus = self.make_bus("1-2")
        sim.set(2, "backlight", 22)
        netlink = self.netlink()
        with self.assertCounts(bus, shared_reads=31), self.line_held(sim, bus):
            readers = [blocked(bus.monitor(1).read, "backlight") for _ in range(3)]
            requests = [read(netlink, BACKLIGHT) for _ in range(29)]
            requests.append(read(netlink, BACKLIGHT, id=2))
        self.assertEqual([reader.result() for reader in readers], ["70"] * 3)
        self.assertEqual(values(netlink, requests), [70] * 29 + [22])
        self.assertEqual(sim.requests(), [wire.get(1, BACKLIGHT), wire.get(2, BACKLIGHT)])

    def test_only_the_last_write_to_a_range_control_is_sent(self):
        sim, bus = self.make_bus(1)
        monitor = bus.monitor(1)
        for known in False, True:
            with self.subTest(maximum_is_known=known):
                with self.assertCounts(bus, merged_writes=3), self.line_held(sim, bus):
                    writers = [blocked(monitor.write, "backlight", level)
                               for level in (10, 40, 30, 20)]
                for writer in writers:
                    writer.result()
                self.assertEqual(sim.requests(), [wire.get(1, BACKLIGHT)] * (not known) +
                                 [wire.set(1, BACKLIGHT, 20), wire.get(1, BACKLIGHT)])

    def test_merged_writes_fail_together_if_the_last_turns_out_too_high(self):
        sim, bus = self.make_bus(1)
        bus.monitor(1).write("backlight", 30)
        sim.set(1, "backlight.max", 50)
        with self.assertCounts(bus, merged_writes=1), self.line_held(sim, bus):
            writers = [blocked(bus.monitor(1).write, "backlight", level) for level in (10, 80)]
        for writer in writers:
            with self.assertErrno(errno.ERANGE):
                writer.result()

    def test_nothing_else_is_merged_or_skipped(self):
        sim, bus = self.make_bus(1, verify=0)
        sim.set(1, "11-9E.supported", 1)
        netlink, fd = self.netlink(), self.open(bus.device)
        raw = [wire.set(1, VOLUME, 1), wire.set(1, VOLUME, 2), *[wire.get(1, VOLUME)] * 2]
        with self.line_held(sim, bus):
            writers = [blocked(bus.monitor(1).write, *write)
                       for write in [("mute", 1), ("mute", 0), ("save", 1), ("save", 1)]]
            requests = [write(netlink, WATCHDOG, 1), write(netlink, WATCHDOG, 1),
                        write(netlink, CONTRAST, 8, "mergeable"),
                        write(netlink, CONTRAST, 9, "mergeable")]
            os.write(fd, b"".join(raw))
        for writer in writers:
            writer.result()
        values(netlink, requests)
        sim.wait_for_request(raw[-1], 2)
        self.assertEqual(sim.requests(), [wire.set(1, MUTE, 1), wire.set(1, MUTE, 2),
                                          *[wire.command(1, "0C")] * 2,
                                          *[wire.set(1, WATCHDOG, 1)] * 2,
                                          wire.set(1, CONTRAST, 9), *raw])

    def test_only_what_is_safe_to_repeat_is_retried(self):
        sim, bus = self.make_bus("1-2")
        netlink, fd = self.netlink(), self.open(bus.device)
        sim.set(1, "mode", "null")
        sim.set(2, "mode", "silent")
        key = "C210 0017 03"
        for monitor_id, error in (1, errno.EBUSY), (2, errno.ETIMEDOUT):
            address = dict(bus=0, id=monitor_id)
            for frame, tries, operation, attributes in [
                (wire.command(monitor_id, key), 1, "command", dict(body=key.replace(" ", ""))),
                (wire.set(monitor_id, AUTO_SETUP, 1), 1, "param-set",
                 dict(opcode=AUTO_SETUP, value=1, flags=["unchecked"])),
                (wire.command(monitor_id, "0C"), 3, "command",
                 dict(body="0C", flags=["repeatable"])),
            ]:
                with self.subTest(frame):
                    with self.assertErrno(error):
                        netlink.do(operation, **address, **attributes)
                    sim.wait_for_request(frame, tries)
                    self.assertEqual(sim.take_requests().count(frame), tries)
            bus.write("timeout_ms", SHORT_MS)

        unanswered, last = wire.get(2, CONTRAST), wire.get(2, MUTE)
        os.write(fd, unanswered + last)
        sim.wait_for_request(last)
        self.assertEqual(sim.requests(), [unanswered, last])


class Selectors(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1)
        self.chip = self.bus.monitor(1).hwmon()
        for sensor in 1, 2, 3:
            self.sim.set(1, f"temperature{sensor}", 10 * sensor)

    @staticmethod
    def pair(sensor):
        return [wire.set(1, SELECT_SENSOR, sensor), wire.get(1, TEMPERATURE)]

    def test_a_write_never_comes_between_a_select_and_its_read(self):
        netlink = self.netlink()
        self.sim.fault("silence")
        readers = [blocked(self.chip.read, f"temp{sensor}_input") for sensor in (2, 3, 1)]
        self.sim.wait_for_request(self.pair(2)[0])
        request = write(netlink, SELECT_SENSOR, 1)
        self.sim.send(wire.set_reply(1, SELECT_SENSOR, 3, 2))
        self.assertEqual([reader.result() for reader in readers],
                         ["20000", "30000", "10000"])
        netlink.replies(request)
        self.assertEqual(self.sim.requests(),
                         [*self.pair(2), wire.set(1, SELECT_SENSOR, 1), *self.pair(3),
                          *self.pair(1)])

    def test_a_raw_clients_selection_is_restored(self):
        clients = {2: self.open(self.bus.device), 3: self.bus.fd}

        def assert_reads(sensor):
            self.assertEqual(ask(clients[sensor], wire.get(1, TEMPERATURE)),
                             wire.get_reply(1, TEMPERATURE, 0xffff, 20 * sensor))

        for sensor, fd in clients.items():
            ask(fd, wire.set(1, SELECT_SENSOR, sensor))
            assert_reads(sensor)
            self.assertEqual(self.sim.take_requests(), self.pair(sensor))

        assert_reads(2)
        self.assertEqual(self.chip.read("temp1_input"), "10000")
        assert_reads(3)
        self.assertEqual(self.sim.requests(), self.pair(2) + self.pair(1) + self.pair(3))
