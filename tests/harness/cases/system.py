# SPDX-License-Identifier: GPL-2.0
"""The base classes of tests in a guest that runs systemd and starts with nothing of ours."""

import os
import subprocess
from pathlib import Path
from unittest import mock

from harness import machine, sysfs, wire
from harness.cases.guest import GuestCase
from harness.waiting import wait_until

# What prepare.sh has built. The kernels are in it by name, such as "6.12".
PREPARED = Path(os.environ["NECMON_CACHE"], "system")


class SystemCase(GuestCase):
    parameters = None

    def add_headers(self, kernel):
        """Put a kernel's headers where its package would. Returns the kernel's release."""
        release, = os.listdir(PREPARED / kernel / "lib/modules")
        link = Path("/lib/modules", release, "build")
        link.parent.mkdir(exist_ok=True)
        link.symlink_to((PREPARED / kernel / "build").resolve())
        self.addCleanup(link.unlink)
        return release

    def run_smoke_test(self, bindir):
        """The README's session, with the programs in that directory and default settings."""
        port = machine.uart_pair()
        with mock.patch.dict(os.environ, NECMON_TOOLS=bindir):
            sim = self.simulate("1-2", port=port.far, paced=True)
        necctl = f"{bindir}/necctl"
        self.execute(necctl, "attach", port.near, "--ids", "1-2")
        self.assertIn("3Z00002NA", self.execute(necctl, "list").stdout)

        self.execute("udevadm", "settle")
        self.execute("sh", "-c", f"echo 80 >{sysfs.CLASS}/necmon0-1/backlight", groups=["video"])
        self.assertIn(wire.BACKLIGHT_80, sim.requests())
        self.assertEqual(self.execute(necctl, "-m", 1, "get", "backlight").stdout, "80\n")
        self.execute(necctl, "-m", 2, "save", groups=["video"])
        self.assertEqual(sim.get(2, "saves"), 1)
        self.execute(necctl, "detach")
        sim.stop()
        self.unload()

    def assertGone(self, bindir):
        self.assertFalse(os.path.exists(f"{bindir}/necctl"))
        self.assertIn("not found", self.execute("modprobe", "necmon", status=1).stderr)
        self.execute("systemctl", "cat", "necmon@.service", status=1)


def _in_installed(command):
    subprocess.run(command, cwd=PREPARED / "installed", shell=True, check=True)


def install():
    """Put the result of "make install" in place."""
    _in_installed("tar -c . | tar -C / -x --keep-directory-symlink --no-overwrite-dir && "
                  "depmod && udevadm control --reload")


def uninstall():
    _in_installed("find . -type f -printf '/%P\\n' | xargs rm && depmod")


class UnitCase(SystemCase):
    """For a file that calls install() first."""

    def enable(self, port, *options, template="necmon@"):
        unit = self.execute("systemd-escape", f"--template={template}.service", port).stdout.strip()
        self.addCleanup(self.execute, "systemctl", "disable", "--now", unit)
        self.execute("systemctl", "enable", *options, unit)
        return unit

    def show(self, unit, name):
        return self.execute("systemctl", "show", "--value", "-p", name, unit).stdout.strip()

    def wait_for_state(self, unit, state):
        wait_until(lambda: self.show(unit, "ActiveState") == state, f"{unit} to be {state}")
