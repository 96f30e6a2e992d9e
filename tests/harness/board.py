# SPDX-License-Identifier: GPL-2.0
"""An emulated machine whose root file system holds BusyBox and what a test adds, nothing else."""

import base64
import re
import select
import shutil
import subprocess
import tempfile
from collections import namedtuple
from pathlib import Path

from harness import builds, devicetree

# port: the UART that leads to the displays. The console is on the other of the two.
Machine = namedtuple("Machine", "qemu model architecture port device_tree")
PC = Machine("qemu-system-x86_64", "q35,sata=off,smbus=off", "amd64", "ttyS0", None)
COMPUTE_MODULE_3 = Machine("qemu-system-aarch64", "raspi3b", "arm64", "ttyAMA0",
                           "bcm2837-rpi-cm3-io3.dtb")
PI_2 = Machine("qemu-system-arm", "raspi2b", "armhf", "ttyAMA0", "bcm2836-rpi-2-b.dtb")
UART0, UART1 = "/soc/serial@7e201000", "/soc/serial@7e215040"

# The kernel shares the console with the shell, and would print into the middle of a result: the
# emulated Pi logs an error whenever its port is closed. So it prints only when it crashes.
OPTIONS = ("loglevel=1 oops=panic panic=-1 no_timer_check mitigations=off norandmaps "
           "cryptomgr.notests rdinit=/sbin/init")

OMITTED_APPLETS = {"modprobe", "modinfo", "depmod"}
# Runs each line from the console. Output goes to a file, because on the emulated Pi BusyBox's cat
# hangs if it writes to a pipe.
SHELL = """#!/bin/sh
stty -echo
echo "status=0 output="
while read -r line; do
    sh -c "$line" </dev/null >/output 2>&1
    echo "status=$? output=$(base64 -w 0 /output)"
done
"""
RESULT = re.compile(rb"status=(\d+) output=([\w+/=]*)\r?\n")
# Seconds to wait for the next byte from the console, during the boot too.
CONSOLE_TIMEOUT = 120


class Board:
    """A booted machine; a context manager.

    kernel: a directory of kernel.sh, or any with a "vmlinuz".
    files: {path on the board: Path here}. inittab: lines that come before the shell's.
    displays: the socket of a Sim. overlay: a line of config.txt.
    """

    def __init__(self, machine, kernel, files, inittab, displays, overlay=None):
        self._directory = tempfile.TemporaryDirectory(prefix="board-")
        self._home = Path(self._directory.name)
        self.console = b""
        self._parsed = 0

        serial, console = [f"unix:{displays}", "stdio"], "ttyS1"
        if machine.port == console:
            serial, console = serial[::-1], "ttyAMA0"
        # A Pi 3's other cores spin until Linux starts them, and in threads would starve the first.
        accel = "tcg,thread=single" if machine.model == "raspi3b" else "tcg"
        argv = [machine.qemu, "-M", machine.model, "-accel", accel, "-nodefaults",
                "-no-reboot", "-display", "none", "-serial", serial[0], "-serial", serial[1],
                "-kernel", kernel / "vmlinuz", "-initrd", self._initramfs(machine, files, inittab),
                "-append", f"console={console},115200 {OPTIONS}"]
        argv += (["-m", "512"] if machine is PC else
                 ["-dtb", self._device_tree(machine, kernel, overlay)])
        self._qemu = subprocess.Popen(argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, bufsize=0)

    def __enter__(self):
        try:
            self._result()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self._qemu.kill()
        self._qemu.communicate()
        self._directory.cleanup()

    def _initramfs(self, machine, files, inittab):
        root = self._home / "root"
        for name in "bin", "sbin", "usr/bin", "usr/sbin", "lib", "etc", "proc", "sys", "dev":
            (root / name).mkdir(parents=True)
        sysroot = Path("/") if machine is PC else builds.kernel(machine.architecture)
        busybox = next(sysroot.glob("bin/busybox"), sysroot / "usr/bin/busybox")
        for path, source in (files | {"/bin/busybox": busybox}).items():
            shutil.copy(source, f"{root}{path}")
        for name in subprocess.check_output(["busybox", "--list"], text=True).split():
            for directory in ("bin", "sbin") if name not in {*OMITTED_APPLETS, "busybox"} else ():
                (root / directory / name).symlink_to("/bin/busybox")

        (root / "shell").write_text(SHELL)
        (root / "shell").chmod(0o755)
        (root / "etc/inittab").write_text("\n".join([*inittab, "::once:/shell", ""]))
        subprocess.run("find . | cpio --quiet -o -H newc -R 0:0 >../initramfs", cwd=root,
                       shell=True, check=True)
        return self._home / "initramfs"

    def _device_tree(self, machine, kernel, overlay):
        tree = shutil.copy(next((kernel / "usr/lib").rglob(machine.device_tree)), self._home)
        # The console must leave GPIO 14 and 15 to the displays. QEMU needs no pins.
        console = UART0 if machine.port == "ttyS1" else UART1
        devicetree.put(tree, console, "status", ["okay"], "s")
        devicetree.put(tree, console, "pinctrl-0", [])
        if overlay:
            devicetree.merge(tree, overlay)
        return tree

    def _expect(self, pattern):
        while not (result := pattern.search(self.console, self._parsed)):
            ready = select.select([self._qemu.stdout], [], [], CONSOLE_TIMEOUT)[0]
            if not (data := ready and self._qemu.stdout.read(4096)):
                raise AssertionError("the board has crashed or hangs; its console:\n" +
                                     self.console[-8000:].decode(errors="replace"))
            self.console += data
        self._parsed = result.end()
        return result

    def _result(self):
        result = self._expect(RESULT)
        return int(result[1]), base64.b64decode(result[2]).decode("latin-1")

    def run(self, command):
        """Run one line of shell. Returns its exit status and what it wrote to either stream."""
        self._qemu.stdin.write(command.encode() + b"\n")
        return self._result()

    def shut_down(self, command):
        """Run reboot or poweroff, and wait until the kernel has shut its devices down."""
        self._qemu.stdin.write(command.encode() + b"\n")
        self._expect(re.compile(rb"reboot: "))
