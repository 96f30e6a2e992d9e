# SPDX-License-Identifier: GPL-2.0
"""necsim's ports, its timing and its log. Times are only ever checked for being long enough."""

import os
import socket
import termios
import time

from harness import wire
from harness.cases.necsim import SimCase
from harness.fdio import Host
from harness.sim import Sim, SimError
from harness.waiting import TIMEOUT

# The check bytes are SOH and CR, so the port must be raw.
GET = bytes.fromhex("01 30 41 30 43 30 36 02 30 30 36 32 03 01 0D")
REPLY = bytes.fromhex("01 30 30 41 44 31 32 02 30 30 30 30 36 32 30 30 30 30 36 34 30 30 34 38"
                      "03 0D 0D")
BYTE_TIME = 10 / 9600


class Ports(SimCase):
    def sims(self):
        for port in ("pty", "unix", "tcp"):
            with Sim(port=port) as sim:
                sim.set(1, "volume", 72)
                yield sim

    def test_a_host_may_leave_and_come_back(self):
        for sim in self.sims():
            for _ in range(20):
                with Host(sim.path) as host:
                    self.assertEqual(host.ask(GET), REPLY, sim.path)

    def test_drop_hangs_up_and_the_port_works_again(self):
        for sim in self.sims():
            for _ in range(2):
                with Host(sim.path) as host:
                    self.assertEqual(host.ask(GET), REPLY, sim.path)
                    sim.drop()
                    self.assertEqual(host.read(1), b"", sim.path)

    def test_bytes_sent_to_nobody_are_lost(self):
        for sim in self.sims():
            sim.send(b"lost")
            self.assertEqual(sim.counters()["tx_lost"], 4, sim.path)
            with Host(sim.path) as host:
                self.assertEqual(host.ask(GET), REPLY, sim.path)

    def test_a_second_client_waits_for_the_first(self):
        with Sim(port="unix") as sim, Host(sim.path) as first, Host(sim.path) as second:
            second.write(wire.set(1, 0x0010, 5))
            self.assertEqual(first.ask(wire.get(1, 0x0010)), wire.get_reply(1, 0x0010, 100, 70))
            sim.drop()
            self.assertEqual(second.read_frame(), wire.set_reply(1, 0x0010, 100, 5))

    def test_a_client_that_has_finished_writing_gets_its_reply(self):
        with Sim(port="unix", paced=True) as sim:
            sim.set(1, "volume", 72)
            for _ in range(2):
                with socket.socket(socket.AF_UNIX) as client:
                    client.settimeout(TIMEOUT)
                    client.connect(sim.path)
                    client.sendall(GET)
                    client.shutdown(socket.SHUT_WR)
                    self.assertEqual(b"".join(iter(lambda: client.recv(100), b"")), REPLY)

    def test_an_existing_tty_is_set_to_9600_8n1(self):
        master, slave = os.openpty()
        self.addCleanup(os.close, slave)
        self.addCleanup(os.close, master)
        with Sim(port=os.ttyname(slave)) as sim:
            _, _, flags, _, *speeds, _ = termios.tcgetattr(slave)
            self.assertEqual(speeds, [termios.B9600] * 2)
            self.assertEqual(flags & (termios.CSIZE | termios.PARENB | termios.CSTOPB), termios.CS8)
            sim.set(1, "volume", 72)
            os.write(master, GET)
            self.assertEqual(os.read(master, 100), REPLY)
            self.assertRaises(SimError, sim.drop)

    def test_a_host_that_never_reads_does_not_stall_it(self):
        self.start(log=False)
        for _ in range(40):
            self.sim.send(bytes(4096))
        counters = self.sim.counters()
        self.assertGreater(counters["tx_lost"], 0)
        self.assertEqual(counters["tx_bytes"] + counters["tx_lost"], 40 * 4096)


class Timing(SimCase):
    def test_an_exchange_takes_its_wire_time_and_latency(self):
        self.start(paced=True)
        for latency in (20, 100):
            began = time.monotonic()
            self.host.ask(GET)
            self.assertGreaterEqual(time.monotonic() - began, 42 * BYTE_TIME + latency / 1000)
            self.sim.config(latency=100)

    def test_replies_share_the_line(self):
        self.start("1-5", baud=9600, broadcast="all")
        began = time.monotonic()
        self.host.write(wire.get(wire.ALL, 0x0010))
        self.assertEqual([wire.parse(self.host.read_frame()).id for _ in range(5)], [1, 2, 3, 4, 5])
        self.assertGreaterEqual(time.monotonic() - began, (15 + 5 * 27) * BYTE_TIME)

    def test_the_log_has_each_frame_with_its_times(self):
        self.start(paced=True)
        self.sim.set(1, "volume", 72)
        began = time.monotonic()
        self.host.ask(b"AT\r" + GET)
        ended = time.monotonic()
        _, request, reply = log = self.sim.log()
        self.assertEqual([entry[2:] for entry in log],
                         [("rx", "junk", b"AT\r"), ("rx", "frame", GET), ("tx", "frame", REPLY)])
        times = [began - 1e-6, request.start, request.end, reply.start, reply.end, ended]
        self.assertEqual(times, sorted(times))
        self.assertAlmostEqual(reply.start - request.end, 0.02, places=4)
        self.assertEqual(self.sim.requests(), [GET])
        self.sim.clear_log()
        self.assertEqual(self.sim.log(), [])

    def test_a_kept_interval_logs_no_short_gap(self):
        self.start(interval=50)
        for _ in range(3):
            self.host.ask(GET)
            time.sleep(0.051)
        self.assertEqual((self.sim.short_gaps(), self.sim.errors()), ([], ""))

    def test_a_broken_interval_is_measured_from_the_last_byte_in_either_direction(self):
        self.start(interval=3600000)
        self.exchange(wire.get(2, 0x0010))
        self.sim.config(latency=30)
        self.host.ask(GET)
        self.host.ask(GET)
        log = self.sim.log()
        self.assertEqual([entry.kind for entry in log],
                         ["frame", "short_gap", "frame", "frame", "short_gap", "frame", "frame"])
        for gap in (1, 4):
            self.assertEqual(log[gap][:2], (log[gap - 1].end, log[gap + 1].start))
        self.assertEqual(self.sim.errors().count("packet interval broken"), 2)
        self.assertEqual(self.sim.counters(reset=True)["short_gaps"], 2)
        self.assertEqual(set(self.sim.counters().values()), {0})
