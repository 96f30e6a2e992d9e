# SPDX-License-Identifier: GPL-2.0
"""dkms.conf's version and kernel range, and the netlink specification's schema."""

import re

import jsonschema
import yaml

from harness.builds import kernel
from harness.cases.tree import VERSION, TreeCase
from harness.paths import ROOT


class Metadata(TreeCase):
    def test_dkms_takes_this_version_for_linux_5_10_and_later(self):
        version, pattern = self.execute(
            "bash", "-c", '. ./dkms.conf; echo "$PACKAGE_VERSION $BUILD_EXCLUSIVE_KERNEL"').split()
        self.assertEqual(version, VERSION)
        old = ["4.19.0", "5.1.21", "5.4.0-150-generic", "5.9.16"]
        new = ["5.10.110-rockchip", "5.15.0-91-generic", "6.0.19", "6.1.0-18-amd64",
               "6.6.31+rpt-rpi-v8", "6.12.9", "6.20.0", "7.0.0", "10.0.1"]
        self.assertEqual([release for release in old + new if re.search(pattern, release)], new)

    def test_the_netlink_specification_matches_the_kernels_schema(self):
        spec = yaml.safe_load((ROOT / "uapi/necmon.yaml").read_text())
        schema = kernel("source") / f"Documentation/netlink/{spec['protocol']}.yaml"
        jsonschema.validate(spec, yaml.safe_load(schema.read_text()))
