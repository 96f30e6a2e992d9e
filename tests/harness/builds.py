# SPDX-License-Identifier: GPL-2.0
"""Sources, kernels and builds, for tests that run on the host."""

import functools
import os
import shutil
import subprocess
from pathlib import Path

from harness.paths import QEMU, ROOT


def run(*argv, status=0, **options):
    """Check a program's exit status, and return what it wrote to either stream."""
    done = subprocess.run(argv, text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    if done.returncode != status:
        raise AssertionError(f"{argv} exited with {done.returncode}, not {status}:\n{done.stdout}")
    return done.stdout


def copy_sources(destination):
    """The checkout without its tests, its history or the objects of a build."""
    shutil.copytree(ROOT, destination,
                    ignore=shutil.ignore_patterns(".git", "build", "tests", "*.o", "*.ko"))


@functools.cache
def kernel(name):
    """The directory of one of kernel.sh's kernels."""
    return Path(subprocess.check_output([QEMU / "kernel.sh", name], text=True).strip())


@functools.cache
def build(name):
    """The directory of one of build.sh's builds, brought up to date."""
    run(QEMU / "build.sh", name)
    return Path(os.environ["NECMON_BUILD"], name)
