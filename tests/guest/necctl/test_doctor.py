# SPDX-License-Identifier: GPL-2.0
"""necctl doctor, and the advice that other commands give for the same problems."""

import re
import shutil

from harness import kernel, sysfs
from harness.cases.necctl import NecctlCase


class Doctor(NecctlCase):
    def test_module_missing_or_refused(self):
        self.sim = self.simulate(1)
        self.unload()
        self.assertIn("not loaded", self.cli_stderr(1, "list"))
        self.assertRegex(self.doctor(), "run 'sudo modprobe necmon'.*not installed for kernel")
        self.assertNotIn("Secure Boot", self.doctor())
        enforcing = ("mount -t tmpfs none /sys/module && mkdir -p /sys/module/module/parameters && "
                     "echo Y > /sys/module/module/parameters/sig_enforce && necctl doctor")
        self.assertRegex(self.execute("unshare", "-m", "sh", "-c", enforcing, status=1).stdout,
                         "as under Secure Boot.*unsigned and will be refused.*no key.*mokutil")
        for key in "/var/lib/shim-signed/mok/MOK.der", "/var/lib/dkms/mok.pub":
            self.write_file(key, "")
            self.assertIn(f"mokutil --import {key}'",
                          self.execute("unshare", "-m", "sh", "-c", enforcing, status=1).stdout)

        modprobe = self.directory / "modprobe"
        self.write_file("/proc/sys/kernel/modprobe", str(modprobe))
        self.assertIn("no modprobe; run 'insmod'", self.cli_stderr(1, "attach", self.sim.path))
        modprobe.write_text("#!/bin/sh\necho 'modprobe: kaputt' >&2; exit 1\n")
        modprobe.chmod(0o755)
        self.assertRegex(self.cli_stderr(1, "attach", self.sim.path),
                         "modprobe: kaputt.*not installed for kernel")

    def test_attach_loads_the_module(self):
        self.sim = self.simulate(1)
        for number in 29, 25:
            self.unload()
            self.write_file("/etc/modprobe.d/necmon.conf", f"options necmon ldisc={number}\n")
            self.cli("attach --scan 1 --interval-ms 0", self.sim.path)
            self.assertEqual(sysfs.PARAMETERS.number("ldisc"), number)
            self.detach()

    def test_port_is_taken(self):
        self.sim = self.simulate(1)
        self.assertRegex(self.doctor(), "problem: no port is attached(.|\n)*ttyS0 is the kernel")
        self.assertRegex(self.doctor(self.sim.path), "problem: .* is not attached")
        fd = self.open(self.sim.path)
        for name, advice in ("agetty", "mask --now serial-getty@pts/"), ("ModemManager", "ID_MM_"):
            program = self.start(shutil.copy("/bin/sleep", self.directory / name), 600, stdin=fd)
            self.assertRegex(self.doctor(self.sim.path), f"problem: .*held by {name}.*{advice}")
            program.kill()
            program.wait()

    def test_displays_and_permission(self):
        self.sim, self.bus = self.make_bus("1:X461UNV")
        self.assertNotRegex(self.doctor(status=0), "problem")
        self.assertRegex(self.doctor(groups=[]), "problem: .*usermod -aG video")
        self.sim.set(1, "standby_mode", 2)
        self.assertRegex(self.doctor(status=0), "warning: necmon0-1 is set to eco standby")
        self.sim.set(1, "mains", "off")
        with self.short_timeout():
            self.assertRegex(self.doctor(), "problem: necmon0-1: no answer.*null-modem")
        self.bus.detach()

        stderr = self.necctl("attach", "--scan", 1, self.sim.path).stderr
        self.assertIn("no display has answered yet", stderr)
        self.assertRegex(self.doctor(), "problem: no display was found.*RS-232 and not LAN")
        self.detach()

    def fails_among(self, disciplines, command):
        """Run a failing necctl command with this text in /proc/tty/ldiscs; returns its output.

        The table is faked because only the stock kernels have another discipline to load.
        """
        table = self.directory / "ldiscs"
        table.write_text(disciplines)
        done = self.execute("unshare", "-m", "sh", "-c",
                            f"mount --bind {table} /proc/tty/ldiscs && necctl {command}", status=1)
        return done.stdout + done.stderr

    def test_discipline_clash(self):
        self.sim = self.simulate(1)
        for command in "doctor", f"attach {self.sim.path}":
            self.assertRegex(self.fails_among("n_tty       0\nn_other    29\n", command),
                             "29 .* n_other has taken it.*ldisc=N")

    def test_the_module_is_not_loaded_over_another_discipline(self):
        self.sim = self.simulate(1)
        self.unload()
        table = "n_tty       0\nn_other    29\nn_third    25\n"
        for command in "doctor", f"attach {self.sim.path}":
            self.assertRegex(self.fails_among(table, command), "29 belongs to n_other.*ldisc=N")
        self.write_file("/etc/modprobe.d/necmon.conf", "options necmon ldisc=25\n")
        self.assertIn("25 belongs to n_third", self.fails_among(table, f"attach {self.sim.path}"))
        self.assertFalse(kernel.loaded("necmon"))

        self.write_file("/etc/modprobe.d/necmon.conf", "options necmon ldisc=24\n")
        self.assertIn("24 is not necmon's", self.fails_among(table, f"attach {self.sim.path}"))
        self.assertTrue(kernel.loaded("necmon"))

    def test_two_displays_with_one_id(self):
        self.sim, self.bus = self.make_bus("1-2")
        self.sim.fault("duplicate", id=2, count=0)
        self.assertEqual(re.findall(r"problem: (\S+) sends doubled replies.*share the monitor ID",
                                    self.doctor()), ["necmon0-2"])
        self.sim.clear_faults()
        self.doctor(status=0)
