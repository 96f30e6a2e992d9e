# SPDX-License-Identifier: GPL-2.0
"""The programs in userspace/examples/, as they are installed. Both behave alike."""

import contextlib
import os
import signal
from pathlib import Path

from harness.cases.driver import DriverCase
from harness.waiting import MEDIUM_MS, background, wait_until

EXAMPLES = Path(os.environ["NECMON_BUILD"], "examples/share/doc/necmon/examples")
DVI, HDMI = 3, 0x11


def next_line(pipe):
    return background(pipe.readline).result().strip()


def wait_until_it_polls(hook):
    wait_until(lambda: "do_sys_poll" in Path(f"/proc/{hook.pid}/stack").read_text(), "poll()")


@contextlib.contextmanager
def stopped(hook):
    wait_until_it_polls(hook)
    hook.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, hook.pid, os.WSTOPPED)
    yield
    hook.send_signal(signal.SIGCONT)


class PausePlayer(DriverCase):
    def setUp(self):
        super().setUp()
        self.sim, self.bus = self.make_bus(1, poll_ms=1000, timeout_ms=MEDIUM_MS)

    def start_and_follow_changes(self, command):
        self.sim.set(1, "power", "off")
        self.sim.config(busy_null=500)
        hook = self.start(*command)
        self.assertEqual(next_line(hook.stdout), "resume")
        self.assertEqual([self.sim.get(1, "power"), self.sim.get(1, "input")], ["on", HDMI])
        self.sim.config(busy_null=0)

        for field, value, message in [("input", DVI, "pause input"), ("power", "off", "pause off"),
                                      ("power", "on", "pause input"), ("input", HDMI, "resume")]:
            self.sim.set(1, field, value)
            self.assertEqual(next_line(hook.stdout), message)
        with self.bus.tuned(poll_ms=0):
            self.take_offline(self.sim, self.bus, 1)
        self.assertEqual(next_line(hook.stdout), "pause offline")
        self.sim.set(1, "mains", "on")
        self.assertEqual(next_line(hook.stdout), "resume")

        # The input cannot be read when the display comes on, and no event says when it can.
        self.sim.set(1, "power", "standby")
        self.assertEqual(next_line(hook.stdout), "pause off")
        self.sim.set(1, "input.supported", 0)
        self.sim.set(1, "power", "on")
        wait_until(lambda: "cannot read the display: Operation not supported"
                   in next_line(hook.stderr), "the error")
        self.sim.set(1, "input.supported", 1)
        self.assertEqual(next_line(hook.stdout), "resume")
        return hook

    def assertGone(self, hook, remove):
        wait_until_it_polls(hook)
        remove()
        self.assertEqual(next_line(hook.stdout), "pause gone")
        self.assertIn("No such device", hook.communicate()[1])
        self.assertEqual(hook.returncode, 1)

    def check_failures(self, hook, command, lacking_input):
        self.assertGone(hook, lambda: self.bus.write("remove", 1))
        self.bus.write("add", 1)
        done = self.execute(*command[:-1], lacking_input, status=1)
        self.assertRegex(done.stderr, "cannot select the input.*: Input/output error\n")
        self.assertEqual(done.stdout, "")

        hook = self.start(*command)
        self.assertEqual(next_line(hook.stdout), "resume")
        self.assertGone(hook, self.bus.detach)

    def test_python(self):
        command = [EXAMPLES / "pause_player.py", self.bus.monitor(1).path, "HDMI1"]
        self.check_failures(self.start_and_follow_changes(command), command, "displayport2")

    def test_c_in_a_network_namespace_without_capabilities(self):
        command = ["unshare", "--net", "setpriv", "--bounding-set=-all",
                   EXAMPLES / "pause_player", self.bus.device, 1, "0x04"]
        hook = self.start_and_follow_changes(command)

        def has_lost_events():
            _, *sockets = Path(f"/proc/{hook.pid}/net/netlink").read_text().splitlines()
            return any(int(row.split()[8]) for row in sockets)

        with stopped(hook):
            while not has_lost_events():
                for name in "vga", "hdmi":
                    self.bus.monitor(1).write("input", name)
            self.bus.monitor(1).write("power_mode", "off")
        self.assertEqual(next_line(hook.stdout), "pause off")
        self.bus.monitor(1).write("power_mode", "on")
        self.assertEqual(next_line(hook.stdout), "resume")
        self.check_failures(hook, command, "0x10")
