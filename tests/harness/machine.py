# SPDX-License-Identifier: GPL-2.0
"""The serial hardware that harness/qemu/boot.sh gives the guest."""

import functools
import json
import os
import select
import subprocess
from collections import namedtuple
from pathlib import Path

from harness import sysfs
from harness.waiting import wait_until

CONSOLE = "/dev/ttyS0"
FIRST_PAIR_SLOT = 0x10
ADAPTER_SLOT = 0x1e

Pair = namedtuple("Pair", "near far")


def _uarts(slot):
    ttys = [tty for tty in Path("/sys/class/tty").glob("ttyS*")
            if f"/0000:00:{slot:02x}.0/" in os.readlink(tty)]
    ttys.sort(key=lambda tty: int((tty / "port").read_text(), 16))
    return [f"/dev/{tty.name}" for tty in ttys]


@functools.cache
def uart_pair(number=0):
    """Two 16550 UARTs joined by a null-modem cable. They do not keep to the baud rate."""
    return Pair(*_uarts(FIRST_PAIR_SLOT + number))


class SerdevPort:
    """The node of serdev.asl, which lists the displays 4 and 3. It is not bound by itself."""

    name, far = "serial0-0", "/dev/hvc1"
    bus = sysfs.Directory("/sys/bus/serial")
    driver = sysfs.Directory("/sys/bus/serial/drivers/necmon")

    def bind(self):
        self.driver.write("bind", self.name)

    def unbind(self):
        """Does nothing unless it is bound."""
        if (self.driver.path / self.name).exists():
            self.driver.write("unbind", self.name)


class _Qmp:
    """QEMU's machine protocol, on a virtio port."""

    def __init__(self):
        name = next(path for path in Path("/sys/class/virtio-ports").glob("*/name")
                    if path.read_text() == "qmp\n")
        self._port = open(f"/dev/{name.parent.name}", "r+b", buffering=0)
        self._count = 0
        # Refused, harmlessly, if an earlier process has already negotiated.
        self._exchange("qmp_capabilities", {})

    def _exchange(self, command, arguments):
        self._count += 1
        tag = f"{os.getpid()}.{self._count}"
        self._port.write(json.dumps(dict(execute=command, arguments=arguments, id=tag)).encode())
        # Waiting idle would let virtual time run on for as long as QEMU takes.
        while not select.select([self._port], [], [], 0)[0] or \
                f'"{tag}"'.encode() not in (line := self._port.readline()):
            pass
        return json.loads(line)

    def execute(self, command, **arguments):
        answer = self._exchange(command, arguments)
        if "error" in answer:
            raise RuntimeError(f"{command}: {answer['error']['desc']}")
        return answer["return"]


_qmp = functools.cache(_Qmp)


@functools.cache
def _load_usb_drivers():
    subprocess.run(["modprobe", "-a", "uhci_hcd", "ftdi_sio"], check=True)


class Adapter:
    """FTDI adapter 0 or 1, not yet plugged in. Its cable leads to the UART self.far."""

    def __init__(self, number=0):
        self.name = f"usb{number}"
        self.serial = f"FT00000{number}"
        self.far = _uarts(ADAPTER_SLOT)[number]
        self.socket = number + 1
        self.path = None

    def _tty(self):
        ttys = Path("/sys/bus/usb/devices").glob(f"*-{self.socket}:1.0/ttyUSB*/tty/ttyUSB*")
        return next((f"/dev/{tty.name}" for tty in ttys), None)

    def _cable_is_free(self):
        # QEMU releases the chardev some time after device_del has returned.
        return any(cable["label"] == self.name and not cable["frontend-open"]
                   for cable in _qmp().execute("query-chardev"))

    def plug(self):
        """Returns the path of its tty, which is also self.path until it is unplugged."""
        _load_usb_drivers()
        wait_until(self._cable_is_free, f"the cable of {self.name}")
        _qmp().execute("device_add", driver="usb-serial", id=self.name, chardev=self.name,
                       serial=self.serial, port=str(self.socket))
        self.path = wait_until(self._tty, f"the tty of {self.name}")
        wait_until(lambda: os.path.exists(self.path), self.path)
        return self.path

    def unplug(self):
        """Returns once the kernel has taken the tty away. Does nothing if it is not plugged in."""
        if self.path:
            _qmp().execute("device_del", id=self.name)
            wait_until(lambda: not os.path.exists(self.path), f"{self.path} to go")
            self.path = None
