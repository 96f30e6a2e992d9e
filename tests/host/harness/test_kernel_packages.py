# SPDX-License-Identifier: GPL-2.0
"""The harness's choice of kernel packages, from an archive in the middle of a release."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from harness.paths import QEMU

# Each package and what it depends on. Release 100 is not signed yet; the headers of 99 are gone.
ARCHIVE = {
    "linux-headers-6.12-amd64": "linux-headers-6.12.99+deb12-amd64",
    "linux-image-6.12.99+deb12-amd64": "kmod",
    "linux-headers-6.12.98+deb12-amd64": "gcc",
    "linux-headers-6.12.100+deb12-amd64": "gcc",
    "linux-headers-6.12.101+deb12-rt-amd64": "gcc",
    "linux-image-6.12.100+deb12-amd64-unsigned": "kmod",
    "linux-headers-amd64": "linux-headers-6.1.0-60-amd64",
    "linux-headers-6.1.0-9-amd64": "gcc",
    "linux-headers-6.1.0-59-amd64": "gcc",
    "linux-headers-6.1.0-61-cloud-amd64": "gcc",
    "linux-image-6.1.0-59-amd64": "kmod",
    "linux-image-6.1.0-59-amd64-unsigned": "kmod",
    "linux-headers-7.3.8+deb13-amd64": "gcc",
    "linux-modules-7.3.8+deb13-amd64": "kmod",
    "linux-binary-7.3.8+deb13-amd64": "kmod",
    "linux-binary-unsigned-7.3.8+deb13-amd64": "kmod",
    "linux-headers-7.10.1+deb13-amd64": "gcc",
    "linux-modules-7.10.1+deb13-amd64": "kmod",
    "linux-binary-unsigned-7.10.1+deb13-amd64": "kmod",
}
SCRIPT = """
set -euo pipefail
. "$0/common.sh"
. "$0/packages.sh"
apt=(-o "Dir::State::status=$1/status" -o "Dir::Cache=$1" -o "Dir::Etc=$1")
"${@:2}"
"""


def ask(*command):
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "status").write_text("".join(
            f"Package: {name}\nStatus: install ok installed\nVersion: 1\nArchitecture: all\n"
            f"Depends: {depends}\nDescription: kernel\n\n" for name, depends in ARCHIVE.items()))
        return subprocess.run(["bash", "-c", SCRIPT, QEMU, directory, *command],
                              capture_output=True, text=True, check=False)


class KernelPackages(unittest.TestCase):
    def test_the_newest_headers_that_exist_are_taken(self):
        for series, release in [("6.12", "6.12.100+deb12"), ("6.1", "6.1.0-59"),
                                ("any", "7.10.1+deb13")]:
            self.assertEqual(ask("newest_headers", series, "amd64").stdout,
                             f"linux-headers-{release}-amd64\n")

    def test_the_unsigned_image_stands_in_for_a_missing_signed_one(self):
        for release, suffix in ("6.12.100+deb12-amd64", "-unsigned"), ("6.1.0-59-amd64", ""):
            self.assertEqual(ask("image_packages", release).stdout,
                             f"linux-image-{release}{suffix}\n")

    def test_a_newer_kernel_comes_in_three_packages(self):
        for release, binary in [("7.3.8+deb13-amd64", "binary"),
                                ("7.10.1+deb13-amd64", "binary-unsigned")]:
            self.assertEqual(ask("image_packages", release).stdout.split(),
                             [f"linux-{part}-{release}" for part in ("base", "modules", binary)])

    def test_missing_headers_are_an_error(self):
        result = ask("newest_headers", "6.12", "arm64")
        self.assertEqual(result.returncode, 1)
        self.assertIn("no headers of Linux 6.12 for arm64", result.stderr)
