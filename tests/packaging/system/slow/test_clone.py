# SPDX-License-Identifier: GPL-2.0
"""From source: clone, make, make install. prepare.sh has done the first two."""

from harness.cases.system import PREPARED, SystemCase
from harness.runner import time_limit


class Clone(SystemCase):
    @time_limit(600)
    def test_install_smoke_test_and_uninstall(self):
        self.add_headers("6.12")
        self.execute("make", "install", cwd=PREPARED / "clone")
        self.run_smoke_test("/usr/local/bin")
        self.execute("make", "uninstall", cwd=PREPARED / "clone")
        self.assertGone("/usr/local/bin")
