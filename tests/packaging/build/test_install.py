# SPDX-License-Identifier: GPL-2.0
"""make install, uninstall, clean and deb, into directories of their own."""

import os
import re

from harness.builds import kernel
from harness.cases.tree import VERSION, TreeCase, listing
from harness.paths import ROOT

FILES = {
    "bin/necctl", "bin/necsim", "libexec/necmon-port", "lib/systemd/system/necmon@.service",
    "lib/udev/rules.d/70-necmon.rules", "lib/udev/rules.d/99-necmon-ports.rules",
    "share/bash-completion/completions/necctl", "share/man/man1/necctl.1",
    "share/man/man1/necsim.1", "share/man/man5/necmon.conf.5",
    "bin/necmon-report", "share/man/man1/necmon-report.1", "share/necmon/necmon.rules.yml",
    "lib/systemd/system/necmon-metrics.service", "lib/systemd/system/necmon-metrics.timer",
    "lib/systemd/system/necmon-clock.service", "share/necmon/necmon.dtbo",
    "include/necmon.h", "lib/systemd/system/necmon-lan@.service",
    "lib/systemd/system/necmon-keep.service",
    *(f"share/doc/necmon/examples/{path.name}" for path in ROOT.glob("userspace/examples/*.*")),
}


class Install(TreeCase):
    def test_uninstall_and_clean_undo_it_all(self):
        sources = listing(self.tree)
        release, = os.listdir(kernel("6.1") / "lib/modules")
        make = [f"KDIR={kernel('6.1')}/build", "PREFIX=/opt/nec",
                f"DESTDIR={os.path.relpath(self.stage, self.tree)}"]
        self.make(*make, "install")
        self.assertEqual(listing(self.stage), {f"opt/nec/{name}" for name in FILES} |
                         {"etc/necmon.conf", f"lib/modules/{release}/extra/driver/necmon.ko"})
        self.assertIn("ExecStart=/opt/nec/libexec/necmon-port",
                      (self.stage / "opt/nec/lib/systemd/system/necmon@.service").read_text())
        self.execute("grep", "-rIE", f"@[A-Z]+DIR@|{self.stage}", self.stage, status=1)

        wants = self.stage / "etc/systemd/system/dev-ttyS1.device.wants"
        wants.mkdir(parents=True)
        (wants / "necmon@ttyS1.service").symlink_to("/opt/nec/lib/systemd/system/necmon@.service")
        keep = wants.with_name("multi-user.target.wants") / "necmon-keep.service"
        keep.parent.mkdir()
        keep.symlink_to("/opt/nec/lib/systemd/system/necmon-keep.service")
        self.make(*make, "uninstall")
        self.assertEqual((listing(self.stage), os.listdir(wants), keep.is_symlink()),
                         (set(), [], False))

        config = self.stage / "etc/necmon.conf"
        config.write_text("ttyS1 --ids 1\n")
        for target in "install", "uninstall":
            self.make(*make, target)
            self.assertEqual(config.read_text(), "ttyS1 --ids 1\n")

        self.make("clean")
        self.assertEqual(listing(self.tree), sources)

    def test_the_overlay_goes_where_a_raspberry_pi_looks_for_it(self):
        for directory in "boot/overlays", "boot/firmware/overlays":
            (self.stage / directory).mkdir(parents=True)
            self.make(f"DESTDIR={self.stage}", "overlay_install")
            self.assertEqual(listing(self.stage),
                             {"usr/local/share/necmon/necmon.dtbo", f"{directory}/necmon.dtbo"})
            self.make(f"DESTDIR={self.stage}", f"KDIR={kernel('6.1')}/build", "uninstall")
            self.assertEqual(listing(self.stage), set())

    def test_without_dtc_the_overlay_is_left_out_with_a_note(self):
        self.assertIn("device-tree-compiler",
                      self.make(f"DESTDIR={self.stage}", "DTC=no-dtc", "overlay_install"))
        self.assertFalse(self.stage.exists())

    def test_missing_headers_are_named(self):
        self.assertIn("apt-get install linux-headers-",
                      self.make(f"KDIR={self.stage}", "modules", status=2))

    def test_packages_build_with_no_kernel_headers_and_satisfy_lintian(self):
        self.make("deb", KDIR=self.stage)
        out = self.tree / "build/deb"
        for name in "necmon-dkms", "necmon-tools":
            self.assertEqual(len(list(out.glob(f"{name}_{VERSION}_*.deb"))), 1)
        self.execute("lintian", "--fail-on", "error,warning", *out.glob("*.changes"))

        tools, = out.glob("necmon-tools_*.deb")
        self.assertIn("doc/necmon-tools/sysfs-class-necmon", self.execute("dpkg-deb", "-c", tools))
        self.execute("dpkg-deb", "-e", tools, self.stage)
        # Nothing is enabled or started, and what ran before an upgrade runs after it.
        postinst = (self.stage / "postinst").read_text()
        self.assertNotIn("was-enabled defaults to true", postinst)
        self.assertEqual(re.findall("deb-systemd-invoke (.*) >", postinst),
                         ["try-restart 'necmon-keep.service' 'necmon-metrics.timer'"])
        self.assertFalse((self.stage / "preinst").exists())
        self.execute("dpkg-deb", "-x", tools, self.stage)
        overlays = self.stage / "boot/firmware/overlays"
        overlays.mkdir(parents=True)
        self.execute("env", f"DPKG_ROOT={self.stage}", self.stage / "postinst", "configure")
        self.assertEqual(listing(overlays), {"necmon.dtbo"})
        link = self.stage / "etc/systemd/system/dev-ttyS1.device.wants/necmon@ttyS1.service"
        link.parent.mkdir(parents=True)
        link.symlink_to("/lib/systemd/system/necmon@.service")
        for action, stays in ("remove", True), ("purge", False):
            self.execute("env", f"DPKG_ROOT={self.stage}", self.stage / "postrm", action)
            self.assertEqual((link.is_symlink(), listing(overlays)), (stays, set()))
