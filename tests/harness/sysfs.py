# SPDX-License-Identifier: GPL-2.0
"""The driver's directories in sysfs."""

import contextlib
import os
from pathlib import Path

from harness.waiting import TIMEOUT, wait_until

CLASS = Path("/sys/class/necmon")
LABELS = Path("/sys/kernel/necmon_labels")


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
        """The text of a file, without its final newline."""
        with open(f"{self.path}/{name}", "rb", buffering=0) as file:
            return os.read(file.fileno(), 4096).decode("latin-1").removesuffix("\n")

    def number(self, name):
        return int(self.read(name))

    def write(self, name, value):
        """Write bytes as they are, and any other value as echo would."""
        with open(os.open(f"{self.path}/{name}", os.O_WRONLY), "wb", buffering=0) as file:
            os.write(file.fileno(), value if isinstance(value, bytes) else f"{value}\n".encode())

    def set(self, **values):
        for name, value in values.items():
            self.write(name, value)

    @contextlib.contextmanager
    def tuned(self, **values):
        """Set these files for the duration of the block."""
        before = {name: self.read(name) for name in values}
        self.set(**values)
        try:
            yield
        finally:
            self.set(**before)

    def ready(self):
        """Whether a device has all its files: the driver core adds "power" after them."""
        return (self.path / "power").exists()

    def wait_until_ready(self, timeout=TIMEOUT):
        wait_until(self.ready, f"the files of {self.path}", timeout)
        return self


PARAMETERS = Directory("/sys/module/necmon/parameters")


class Monitor(Directory):
    def hwmon(self):
        """Wait for its hwmon device, and return that."""
        sensor = wait_until(lambda: next(self.path.glob("hwmon*/temp1_input"), None),
                            f"the sensors of {self.name}")
        return Directory(sensor.parent).wait_until_ready()

    def backlight(self):
        """Wait for its backlight device, and return that."""
        return Directory(f"/sys/class/backlight/{self.name}").wait_until_ready()


class Bus(Directory):
    def __init__(self, index):
        super().__init__(CLASS / f"necmon{index}")
        self.index = index
        self.device = f"/dev/{self.name}"

    def monitor(self, monitor_id):
        """The directory of a monitor, which need not exist."""
        return Monitor(f"{self.path}-{monitor_id}")

    def ids(self):
        return sorted(int(path.name.split("-")[1]) for path in CLASS.glob(f"{self.name}-*"))

    def wait_for(self, *ids, timeout=TIMEOUT):
        """Wait until these monitors have their files."""
        for monitor_id in ids:
            self.monitor(monitor_id).wait_until_ready(timeout)

    def statistics(self):
        return {name: self.number(f"statistics/{name}")
                for name in os.listdir(self.path / "statistics")}


def devices():
    """The names of all buses and monitors."""
    return sorted(os.listdir(CLASS)) if CLASS.exists() else []


def labels(directory=LABELS):
    """{label: the name of the device that its link leads to}."""
    return {link.name: link.resolve(strict=True).name for link in Path(directory).iterdir()}


def bus_indexes():
    return {int(name.removeprefix("necmon")) for name in devices() if "-" not in name}
