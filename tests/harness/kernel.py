# SPDX-License-Identifier: GPL-2.0
"""The guest's kernel: its modules, its log and its leak detector."""

import ctypes
import os
import re
import time
from pathlib import Path

VERSION = tuple(map(int, re.findall(r"\d+", os.uname().release)[:2]))
KMEMLEAK = Path("/sys/kernel/debug/kmemleak")
REPORT = re.compile(r"WARNING:|BUG[: ]|UBSAN:|Oops|ODEBUG:|INFO: (task|trying|rcu)|detected stall"
                    r"|cut here|general protection")
_libc = ctypes.CDLL(None, use_errno=True)


def _check(result, name):
    if result:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()), name)


def load(name, **parameters):
    """Load one of the modules under test. Unlike modprobe, this raises the kernel's errno."""
    if "NECMON_KERNEL" not in os.environ:
        raise RuntimeError("modules are loaded only in a guest: use tests/run")
    image = Path("/lib/modules", os.uname().release, "extra", f"{name}.ko").read_bytes()
    options = " ".join(f'{key}="{value}"' for key, value in parameters.items())
    _check(_libc.init_module(image, ctypes.c_ulong(len(image)), options.encode()), name)


def unload(name):
    """Remove a module; BlockingIOError while it is in use."""
    _check(_libc.delete_module(name.encode(), os.O_NONBLOCK), name)


def loaded(name):
    return Path("/sys/module", name, "initstate").exists()


class Log:
    """What the kernel prints from now on, or has printed since boot."""

    def __init__(self, since_boot=False):
        self._file = open(os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0)
        if not since_boot:
            self._file.seek(0, os.SEEK_END)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._file.close()

    def read(self):
        """The lines since the last call. BrokenPipeError if so many came that some are lost."""
        records = iter(lambda: self._file.read(8192), None)
        return [record.decode().split(";", 1)[1].split("\n")[0] for record in records]


def leaks():
    """kmemleak's report; empty if there are no leaks."""
    # kmemleak skips objects younger than five seconds, and those changed since its last scan.
    KMEMLEAK.write_text("scan")
    time.sleep(5)
    KMEMLEAK.write_text("scan")
    # The watchdog core loses its own data if any driver's device goes while armed and not open.
    return "".join(report for report in re.split("(?=unreferenced object)", KMEMLEAK.read_text())
                   if "watchdog_dev_register" not in report)
