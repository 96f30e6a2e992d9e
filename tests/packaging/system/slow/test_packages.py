# SPDX-License-Identifier: GPL-2.0
"""The Debian packages, under the real dpkg and DKMS."""

import os
from pathlib import Path
from unittest import mock

from harness import machine, sysfs
from harness.cases.system import PREPARED, SystemCase
from harness.cases.tree import VERSION
from harness.runner import time_limit
from harness.waiting import wait_until

EXCLUDED = 77


class Packages(SystemCase):
    def install_kernel(self, release):
        """Run DKMS's hook for new kernel headers. If it failed, so would their installation."""
        self.execute("/etc/kernel/header_postinst.d/dkms", release)

    def assertBuiltFor(self, release):
        vermagic = self.execute("modinfo", "-k", release, "-F", "vermagic", "necmon").stdout
        self.assertEqual(vermagic.split()[0], release)

    @time_limit(1500)
    def test_from_install_through_kernel_upgrades_to_purge(self):
        """One test, since each step builds on the last."""
        # Otherwise dpkg has every manual page on the machine indexed.
        Path("/var/lib/man-db/auto-update").unlink(missing_ok=True)
        self.enterContext(mock.patch.dict(os.environ, CCACHE_DIR=f"{PREPARED}/ccache",
                                          DEBIAN_KERNEL_USE_CCACHE="1",
                                          DEBIAN_FRONTEND="noninteractive"))
        running = self.add_headers("6.12")
        self.execute("dpkg", "--install", *PREPARED.glob("dkms_*.deb"),
                     *PREPARED.glob("deb/necmon-*s_*.deb"))
        self.assertBuiltFor(running)
        self.run_smoke_test("/usr/bin")

        other = self.add_headers("6.1")
        self.install_kernel(other)
        self.assertBuiltFor(other)

        old = "5.4.0-1-amd64"
        os.makedirs(f"/lib/modules/{old}/build/include")
        self.install_kernel(old)
        self.execute("dkms", "build", f"necmon/{VERSION}", "-k", old, status=EXCLUDED)
        self.assertEqual(list(Path("/lib/modules", old).glob("**/necmon.ko*")), [])

        self.execute("systemctl", "enable", "--now",
                     f"necmon@{Path(machine.uart_pair().near).name}")
        wait_until(sysfs.devices, "the bus")
        self.execute("dpkg", "--purge", "necmon-tools", "necmon-dkms")
        self.unload()
        self.assertGone("/usr/bin")
        self.assertEqual(self.execute("dkms", "status", "necmon").stdout, "")
        self.assertFalse(os.path.exists("/etc/necmon.conf"))
        self.assertEqual(list(Path("/etc/systemd/system").glob("*/necmon@*")), [])
