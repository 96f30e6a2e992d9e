# SPDX-License-Identifier: GPL-2.0
"""The base class of tests that run make in a copy of the sources."""

import os
import re
import tempfile
import unittest
from pathlib import Path

from harness import builds
from harness.paths import ROOT

VERSION = re.search(r'"(.*)"', (ROOT / "driver/version.h").read_text())[1]
# Variables of the make that started the tests, which must not reach the make under test.
INHERITED = {"MAKEFLAGS", "MAKELEVEL", "MFLAGS", "NECMON_BUILD", "KDIR", "DESTDIR", "PREFIX"}


def listing(directory):
    return {str(path.relative_to(directory)) for path in directory.rglob("*") if not path.is_dir()}


class TreeCase(unittest.TestCase):
    """self.tree is the copy, and self.stage a place to install to."""

    time_limit = 900
    maxDiff = None

    def setUp(self):
        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.tree, self.stage = home / "necmon", home / "stage"
        builds.copy_sources(self.tree)
        self.make("clean")

    def execute(self, *argv, status=0, **variables):
        """Returns what the program wrote to either stream."""
        settings = {name: value for name, value in os.environ.items() if name not in INHERITED}
        return builds.run(*argv, status=status, cwd=self.tree, env=settings | variables)

    def make(self, *arguments, **options):
        return self.execute("make", f"-j{os.cpu_count()}", *arguments, **options)
