# SPDX-License-Identifier: GPL-2.0
"""The driver's directories in sysfs."""

import os
from pathlib import Path

from harness.waiting import TIMEOUT, wait_until

CLASS = Path("/sys/class/necmon")


class Directory:
    """Each read and write is one system call, and raises the driver's errno as an OSError.

    They are os.read() and os.write(), because a file object would swallow EAGAIN.
    """

    def __init__(self, path):
        self.path = Path(path)
        self.name = self.path.name

    def exists(self):
        return self.path.exists()

    def read(self, name):
        """The text of a file, less its final newline."""
        with open(f"{self.path}/{name}", "rb", buffering=0) as file:
            return os.read(file.fileno(), 4096).decode("latin-1").removesuffix("\n")

    def number(self, name):
        return int(self.read(name))

    def write(self, name, value):
        """Bytes go as they are; anything else as echo would write it."""
        with open(os.open(f"{self.path}/{name}", os.O_WRONLY), "wb", buffering=0) as file:
            os.write(file.fileno(), value if isinstance(value, bytes) else f"{value}\n".encode())

    def set(self, **values):
        for name, value in values.items():
            self.write(name, value)


PARAMETERS = Directory("/sys/module/necmon/parameters")


class Monitor(Directory):
    def ready(self):
        # The driver core makes "power" after the device's own files.
        return (self.path / "power").exists()

    def hwmon(self):
        """Its hwmon directory, once there is one."""
        def find():
            return next(self.path.glob("hwmon*/temp1_input"), None)
        directory = Directory(wait_until(find, f"the sensors of {self.name}").parent)
        wait_until((directory.path / "power").exists, f"the files of {directory.name}")
        return directory


class Bus(Directory):
    def __init__(self, index):
        super().__init__(CLASS / f"necmon{index}")
        self.index = index
        self.device = f"/dev/{self.name}"

    def monitor(self, monitor_id):
        """The directory of a display, which need not exist."""
        return Monitor(f"{self.path}-{monitor_id}")

    def ids(self):
        return sorted(int(path.name.split("-")[1]) for path in CLASS.glob(f"{self.name}-*"))

    def wait_for(self, *ids, timeout=TIMEOUT):
        """Wait until these displays have their files."""
        for monitor_id in ids:
            wait_until(self.monitor(monitor_id).ready, f"{self.name}-{monitor_id}", timeout)

    def statistics(self):
        return {name: self.number(f"statistics/{name}")
                for name in os.listdir(self.path / "statistics")}


def devices():
    """The names of all buses and displays."""
    return sorted(os.listdir(CLASS)) if CLASS.exists() else []


def bus_indexes():
    return {int(name.removeprefix("necmon")) for name in devices() if "-" not in name}
