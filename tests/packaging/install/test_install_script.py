# SPDX-License-Identifier: GPL-2.0
"""install.sh under the real apt, dpkg and DKMS, on minimal Debian systems. Needs root."""

import lzma
import shutil
import tempfile
from pathlib import Path

from harness import board, builds, manual
from harness.cases.board import BoardCase
from harness.cases.tree import VERSION
from harness.paths import QEMU

# No initramfs: it takes a minute, and nothing here boots from one.
PRELUDE = "export INITRD=No DEBIAN_FRONTEND=noninteractive; cd /root; "
APT = "apt-get -qq --no-install-recommends"
BACKPORTS = """
sed -n '1s/trixie/trixie-backports/p' /etc/apt/sources.list >/etc/apt/sources.list.d/backports.list
printf 'Package: linux-*\\nPin: release n=trixie-backports\\nPin-Priority: 500\\n' \\
    >/etc/apt/preferences.d/kernel
"""


class ChrootCase(BoardCase):
    def make_system(self, release, *packages):
        """A system with these packages and a checkout, and with no compiler or headers."""
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.root, self.release = self.home / "root", release
        self.inside(f"{APT} update && {APT} install {' '.join(packages)} && ! command -v make gcc")
        builds.copy_sources(self.root / "root/necmon")

    def inside(self, script, status=0):
        return builds.run(QEMU / "debian.sh", "-r", self.root, self.release, "env", "-u",
                          "NECMON_BUILD", *manual.as_command(PRELUDE + script), status=status)

    def install(self, status=0):
        """The README's first command."""
        return self.inside("cd necmon; " + manual.examples("../README.md")[0].split("\n")[0],
                           status)

    def kernels(self):
        return {path.name.removeprefix("vmlinuz-") for path in self.root.glob("boot/vmlinuz-*")}

    def module(self, kernel):
        """The file that modprobe would load."""
        return self.inside(f"modinfo -k {kernel} -n necmon").strip()

    def assertBootsWithTheDriver(self, kernel):
        image = (self.root / self.module(kernel).lstrip("/")).read_bytes()
        module = self.home / "necmon.ko"
        module.write_bytes(image if image.startswith(b"\x7fELF") else lzma.decompress(image))
        shutil.copy(self.root / f"boot/vmlinuz-{kernel}", self.home / "vmlinuz")
        self.run_smoke_test(board.PC, self.home, module)


class Install(ChrootCase):
    def test_it_lasts_through_a_kernel_upgrade_on_debian_13(self):
        self.make_system("trixie", "linux-image-amd64")
        old, = self.kernels()
        output = self.install()
        self.assertIn(f"necmon is installed for Linux {old}\n", output)
        self.assertNotIn("Warning: no package follows", output)
        self.assertIn(VERSION, self.inside("necctl --version"))
        self.assertIn("DKMS", self.inside(f"modinfo -k {old} -F signer necmon"))

        self.inside(f"{BACKPORTS}{APT} update && {APT} full-upgrade")
        new, = self.kernels() - {old}
        self.assertBootsWithTheDriver(new)

        # Without the pin apt prefers Debian 13's own headers, but install.sh must take those that
        # match the installed kernel.
        self.inside("rm /etc/apt/preferences.d/kernel; dpkg --purge linux-headers-amd64")
        self.assertIn(new, self.install().split("necmon is installed for")[1])
        versions = self.inside("dpkg-query -Wf '${Version} ' linux-image-amd64 linux-headers-amd64")
        self.assertEqual(*versions.split())

    def test_it_takes_over_from_make_install_on_debian_12(self):
        self.make_system("bookworm", "systemd", "kmod")
        self.assertIn("apt has no headers", self.install(status=1))
        self.assertIn("run 'sudo necmon/install.sh'", self.inside(
            "chmod -R a+rX .; setpriv --reuid=65534 necmon/install.sh", status=1))

        self.inside(f"{APT} install linux-image-amd64 linux-headers-amd64 gcc libc6-dev make "
                    "pkgconf libnl-genl-3-dev libjson-c-dev")
        kernel, = self.kernels()
        self.inside(f"make -j$(nproc) -C necmon KDIR=/lib/modules/{kernel}/build install; "
                    "echo ttyS1 --ids 1 >/etc/necmon.conf; systemctl enable necmon@ttyS1")
        old_module = self.module(kernel)

        # Other kernels have headers, but the one that this board boots has none.
        running = "6.12.25+rpt-rpi-v8"
        for bits, message in (32, "install the system's 64-bit image"), (64, "apt has no headers"):
            self.assertIn(message, self.inside(f"""bash -c '
                uname() {{ [ $1 = -r ] && echo {running} || echo aarch64; }}
                getconf() {{ echo {bits}; }}
                export -f uname getconf
                mkdir -p /lib/modules/{running}
                necmon/install.sh' """, status=1))
        self.inside(f"rmdir /lib/modules/{running}")

        hook = "/etc/apt/apt.conf.d/refuse"
        for damage, repair, message in [
            ("sed -i '1i #error' necmon/driver/main.c", "sed -i 1d necmon/driver/main.c",
             "the build failed"),
            (f"echo 'DPkg::Pre-Invoke:: false;' >{hook}", f"rm {hook}", "could not be installed"),
        ]:
            self.inside(damage)
            self.assertIn(message, self.install(status=1))
            self.assertEqual(self.module(kernel), old_module)
            self.assertEqual(self.inside(f"{repair}; dpkg --audit; command -v necctl"),
                             "/usr/local/bin/necctl\n")

        self.install()
        self.assertIn("/updates/", self.module(kernel))
        self.assertEqual(self.inside("command -v necctl; cat /etc/necmon.conf; "
                                     "realpath -e /etc/systemd/system/*/necmon@ttyS1.service; "
                                     "find /usr/local /lib/modules/*/extra -type f"),
                         "/usr/bin/necctl\nttyS1 --ids 1\n"
                         "/usr/lib/systemd/system/necmon@.service\n")
        self.assertBootsWithTheDriver(kernel)

    def test_it_follows_new_kernels_on_debian_11(self):
        self.make_system("bullseye", "linux-image-amd64")
        kernel, = self.kernels()
        self.assertIn(f"necmon is installed for Linux {kernel}\n", self.install())
        self.assertIn(VERSION, self.inside("necctl --version"))
        self.assertBootsWithTheDriver(kernel)

        # The last kernel of a point release, which stays beside the security updates.
        self.inside(f"{APT} install linux-image-5.10.0-32-amd64 linux-headers-5.10.0-32-amd64")
        new, = self.kernels() - {kernel}
        self.assertIn("/updates/", self.module(new))
