# SPDX-License-Identifier: GPL-2.0
"""The kernels and builds of tests/qemu, for tests that run on the host."""

import functools
import os
import subprocess
from pathlib import Path

from support.runner import TESTS


@functools.cache
def kernel(name):
    """The directory of one of kernel.sh's kernels."""
    return Path(subprocess.check_output([TESTS / "qemu/kernel.sh", name], text=True).strip())


@functools.cache
def build(name):
    """The directory of one of build.sh's builds, brought up to date."""
    done = subprocess.run([TESTS / "qemu/build.sh", name], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    if done.returncode:
        raise AssertionError(f"the build of {name} failed:\n{done.stdout}")
    return Path(os.environ["NECMON_BUILD"], name)
