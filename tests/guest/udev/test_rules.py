# SPDX-License-Identifier: GPL-2.0
"""Our udev rules, and a user's, under systemd-udevd."""

import errno
import grp
import os
import stat
from pathlib import Path

from harness import machine, sysfs
from harness.cases.guest import QUICK, unprivileged
from harness.cases.udev import UdevCase
from harness.waiting import SHORT_MS, wait_until


def writable(directory, mask):
    return {path for path in directory.iterdir()
            if path.is_file() and path.name != "uevent" and path.stat().st_mode & mask}


class UserRules(UdevCase):
    def test_rule_runs_on_add_and_on_a_change_by_remote_control(self):
        log = self.write_file("/run/events", "")
        self.write_file("/etc/udev/rules.d/80-test.rules", f"""
SUBSYSTEM=="necmon", ACTION=="add", ATTR{{model}}=="V423", \\
    RUN+="/bin/sh -c 'echo %k $attr{{serial}} >>{log}'"
SUBSYSTEM=="necmon", ENV{{NECMON_EVENT}}=="power", \\
    RUN+="/bin/sh -c 'echo %k $env{{NECMON_POWER}} >>{log}'"
""")
        self.start_udevd()
        sim, bus = self.make_bus(1, "2:V423", poll_ms=200)
        self.assertEqual(bus.monitor(1).read("power_mode"), "on")
        expected = "necmon0-2 3Z00002NA\n"
        wait_until(lambda: log.read_text() == expected, "the rule for add")

        for mode in "off", "on":
            sim.set(1, "power", mode)
            expected += f"necmon0-1 {mode}\n"
            wait_until(lambda: log.read_text() == expected, f"the rule for power {mode}")


class Access(UdevCase):
    def test_group_video_may_write_and_others_only_read(self):
        """udev sets the modes on "add", so this also shows that every file exists by then."""
        self.load(**QUICK, backlight=1)
        self.start_udevd()
        sim, bus = self.make_bus(1)
        monitor = bus.monitor(1)
        backlight = monitor.backlight()
        self.settle()

        video = grp.getgrnam("video").gr_gid
        node = os.stat(bus.device)
        self.assertEqual((stat.S_IMODE(node.st_mode), node.st_gid), (0o660, video))
        for directory in bus.path, bus.path / "all", monitor.path, backlight.path:
            files = writable(directory, stat.S_IWUSR)
            self.assertEqual(writable(directory, stat.S_IWGRP), files)
            self.assertEqual({path.stat().st_gid for path in files}, {video})

        with unprivileged("video"):
            monitor.write("volume", 12)
            with bus.tuned(timeout_ms=SHORT_MS):
                bus.write("all/contrast", 34)
            with self.assertErrno(errno.EACCES):
                monitor.write("uevent", "add")
        self.necctl("set", "backlight", 56, groups=["video"])
        self.assertEqual([sim.get(1, name) for name in ("volume", "contrast", "backlight")],
                         [12, 34, 56])

        with unprivileged():
            self.assertEqual(monitor.read("volume"), "12")
            with self.assertErrno(errno.EACCES):
                monitor.write("volume", 13)
        self.necctl("set", "backlight", 57, groups=[], status=6)
        self.assertEqual(sim.get(1, "backlight"), 56)


class Labels(UdevCase):
    def test_a_rule_sets_them_and_their_links_follow(self):
        self.write_file("/etc/udev/rules.d/80-test.rules", """
SUBSYSTEM=="necmon", ACTION=="add", ATTR{model}=="V423", ATTR{label}="lobby"
""")
        sim, bus = self.make_bus(1, "2:V423")
        self.start_udevd()
        self.execute("udevadm", "trigger", "--action=add", "--subsystem-match=necmon")
        self.settle()
        with unprivileged("video"):
            Path("/run/necmon/lobby/backlight").write_text("80\n")
            bus.monitor(1).write("label", "menu")
        self.assertEqual(sim.get(2, "backlight"), 80)

        # From here on udev handles nothing, and the links are right all the same.
        self.execute("udevadm", "control", "--stop-exec-queue")
        self.netlink().do("label-set", bus=0, labels="1=lobby,2=menu")
        self.assertEqual(sysfs.labels("/run/necmon"), {"lobby": "necmon0-1", "menu": "necmon0-2"})
        bus.detach()
        self.make_bus(1, "2:V423")
        self.assertEqual(sysfs.labels("/run/necmon"), {})

        self.execute("udevadm", "control", "--start-exec-queue")
        self.settle()
        self.assertEqual(sysfs.labels("/run/necmon"), {"lobby": "necmon0-2"})


class Ports(UdevCase):
    def test_links_and_serials_survive_adapters_that_swap_numbers(self):
        self.start_udevd()
        adapters = [self.adapter(0), self.adapter(1)]
        sims = [self.simulate(port=adapter.far) for adapter in adapters]
        sims[0].set(1, "serial", "LOBBY")
        sims[1].set(1, "serial", "CANTEEN")

        for level, order in enumerate((adapters, adapters[::-1]), 10):
            buses = {adapter: self.attach(adapter.plug(), scan=1) for adapter in order}
            for number, (adapter, bus) in enumerate(buses.items()):
                self.assertEqual((adapter.path, bus.index), (f"/dev/ttyUSB{number}", number))
                bus.wait_for(1)
                self.settle()
                links = [f"by-tty/ttyUSB{number}"]
                links += [str(link.relative_to("/dev/serial"))
                          for link in Path("/dev/serial").glob("by-*/*")
                          if link.samefile(adapter.path)]
                self.assertEqual({link.split("/")[0] for link in links},
                                 {"by-tty", "by-id", "by-path"})
                self.assertEqual([os.path.realpath(f"/dev/necmon/{link}") for link in links],
                                 [bus.device] * len(links))

            self.necctl("-m", "serial:LOBBY", "set", "volume", level)
            link, = Path("/dev/necmon/by-id").glob(f"*{adapters[1].serial}*")
            self.necctl("-b", link, "set", "volume", level + 50)
            self.assertEqual([sim.get(1, "volume") for sim in sims], [level, level + 50])
            for adapter in adapters:
                adapter.unplug()
                buses[adapter].detach()
            self.settle()
            self.assertEqual(list(Path("/dev").glob("necmon/*/*")), [])

    def test_modemmanager_is_kept_off_named_ports_only_and_none_is_claimed(self):
        named, other = machine.uart_pair(0)
        self.write_file("/etc/necmon.conf", f"{named} --ids 1\n#{other}\nlobby\n")
        self.write_file("/etc/udev/rules.d/80-test.rules",
                        'KERNEL=="ttyUSB*", ATTRS{serial}=="FT000001", SYMLINK+="lobby"\n')
        self.start_udevd()
        ports = [named, other, self.adapter(0).plug(), self.adapter(1).plug()]
        self.execute("udevadm", "trigger", "--action=add", named, other)
        self.settle()

        ignored = ["ID_MM_PORT_IGNORE=1" in self.execute("udevadm", "info", port).stdout
                   for port in ports]
        self.assertEqual(ignored, [True, False, False, True])
        self.assertEqual(sysfs.devices(), [])
