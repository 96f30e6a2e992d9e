# SPDX-License-Identifier: GPL-2.0
"""necctl in a real container, made as the manual's Compose file says."""

import json
import os
import signal
from pathlib import Path

import yaml
from harness import manual
from harness.cases.necctl import NecctlCase, holders, is_listening
from harness.waiting import wait_until

# crun insists on a file system at /sys/fs/cgroup, which the debug kernel does not have.
CRUN = ('mount -t tmpfs none /sys/fs && mkdir /sys/fs/cgroup && '
        'exec crun --cgroup-manager=disabled --root "$1/state" run --no-new-keyring -b "$1" player')
NAMESPACES = dict(net="network", mnt="mount", pid="pid", uts="uts")


class Crun(NecctlCase):
    def setUp(self):
        super().setUp()
        compose, = manual.examples("containers.md")
        self.service = yaml.load(compose, yaml.CSafeLoader)["services"]["player"]
        self.other_sim, self.other = self.make_bus(1)
        self.sim, self.bus = self.make_bus("1-2")
        self.count = 0

    def container(self, argv, access):
        """The command that runs argv with necmon1 as its one device, if there is any access."""
        service = self.service
        self.count += 1
        bundle = self.directory / str(self.count)
        (bundle / "rootfs").mkdir(parents=True)
        for link in "bin", "lib", "lib64":
            (bundle / "rootfs" / link).symlink_to(f"usr/{link}")
        uid, gid = map(int, service["user"].split(":"))
        video, = map(int, service["group_add"])
        device = os.stat(self.bus.device).st_rdev
        devices = [dict(path=service["devices"][0].split(":")[1], type="c", uid=0, gid=video,
                        major=os.major(device), minor=os.minor(device),
                        fileMode={"rw": 0o660, "r": 0o640, "": 0o600}[access or ""])]
        self.assertEqual(service["cap_drop"], ["ALL"])
        (bundle / "config.json").write_text(json.dumps(dict(
            ociVersion="1.0.0",
            root=dict(path="rootfs", readonly=service["read_only"]),
            process=dict(args=argv, cwd="/", env=["PATH=/usr/local/bin:/usr/bin"], capabilities={},
                         user=dict(uid=uid, gid=gid, additionalGids=[video]), noNewPrivileges=True),
            mounts=[dict(destination="/proc", type="proc", source="proc"),
                    dict(destination="/dev", type="tmpfs", source="tmpfs", options=["mode=755"]),
                    dict(destination="/dev/pts", type="devpts", source="devpts",
                         options=["newinstance", "ptmxmode=0666"]),
                    dict(destination="/sys", type="sysfs", source="sysfs", options=["ro"]),
                    dict(destination="/usr", type="bind", source="/usr", options=["rbind", "ro"])],
            linux=dict(devices=[] if access is None else devices,
                       namespaces=[dict(type=kind) for name, kind in NAMESPACES.items()
                                   if Path(f"/proc/self/ns/{name}").exists()]))))
        return ["unshare", "--mount", "sh", "-c", CRUN, "sh", bundle]

    def inside(self, script, access="rw", **options):
        return self.execute(*self.container(["sh", "-ec", script], access), **options)

    def test_the_main_job_on_the_one_bus_that_it_was_given(self):
        self.bus.set(timeout_ms=1000)
        done = self.inside("""grep -q 'CapEff:.0*$' /proc/self/status
                              necctl --json list
                              necctl -m all set backlight 80 >&2
                              necctl -b /dev/necmon0 -m 2 set volume +5 >&2
                              necctl -m all status >&2
                              necctl metrics | grep -q 'bus="1"'
                              necctl doctor >&2""")
        self.assertEqual([(each["bus"], each["id"]) for each in json.loads(done.stdout)],
                         [(1, 1), (1, 2)])
        self.assertEqual((self.each_display("backlight"), self.sim.get(2, "volume")),
                         ([80, 80], 45))
        self.assertIn("was not given", self.inside("necctl -b 0 get volume", status=5).stderr)
        self.assertEqual(self.other_sim.requests(), [])
        # The container's own second pty has the name and the number of the bus's.
        self.assertEqual(self.bus.read("tty"), "pts1")
        done = self.inside("exec 3<>/dev/ptmx; script -qec 'necctl detach' /dev/null", status=5)
        self.assertIn("detach it on the host", done.stdout)

    def test_what_is_missing_is_named(self):
        for command in "list", "watch", "-m 1 power off":
            self.assertIn("was not given /dev/necmon0 or /dev/necmon1",
                          self.inside(f"necctl {command}", None, status=6).stderr)
        self.assertIn("needs the device's group", self.inside("necctl list", "", status=6).stderr)
        self.assertEqual(self.sim.requests(), [])
        done = self.inside("necctl -m 1 get volume; necctl -m 1 set volume 1", "r", status=6)
        self.assertEqual(done.stdout, "40\n")
        self.assertIn("cannot open /dev/necmon0 for writing", done.stderr)

    def test_watch_goes_on_after_a_replug(self):
        for bus in self.other, self.bus:
            bus.monitor(1).read("power_mode")
        watch = self.start(*self.container([*self.service["command"], "--json"], "r"))
        pid, = wait_until(holders, "necctl to start")
        self.addCleanup(watch.wait)
        self.addCleanup(os.kill, pid, signal.SIGKILL)
        wait_until(lambda: is_listening(pid), "watch to listen")

        def events_until(last):
            seen = []
            while last not in seen:
                event = json.loads(watch.stdout.readline())
                self.assertEqual(event["bus"], 1)
                seen.append((event["event"], event["id"], event.get("power_mode")))
            return [(kind, monitor_id) for kind, monitor_id, _ in seen]

        for bus in self.other, self.bus:
            bus.monitor(1).write("power_mode", "off")
        events_until(("power", 1, "off"))
        self.bus.detach()
        self.assertEqual(events_until(("detach", 0, None))[-3:],
                         [("remove", 1), ("remove", 2), ("detach", 0)])
        # Stopped, it cannot find the new bus until that has its display.
        os.kill(pid, signal.SIGSTOP)
        self.sim, self.bus = self.make_bus(7)
        self.bus.monitor(7).read("power_mode")
        os.kill(pid, signal.SIGCONT)
        self.assertEqual(events_until(("add", 7, "on")), [("attach", 0), ("add", 7)])
        self.bus.monitor(7).write("power_mode", "off")
        events_until(("power", 7, "off"))
