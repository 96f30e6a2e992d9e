# SPDX-License-Identifier: GPL-2.0
"""Run necsim and drive its control channel. necsim(1) describes the fields and the faults."""

import contextlib
import os
import signal
import subprocess
import tempfile
import threading
from collections import namedtuple
from pathlib import Path

from harness import wire
from harness.paths import ROOT
from harness.waiting import TIMEOUT, wait_until

TEXT_FIELDS = {"model", "serial", "firmware", "asset", "pin", "time_server", "capabilities",
               "input_name"}
HEX_ARRAYS = {"schedule": 7, "event": 30, "holiday": 50, "tile_layout": 5, "pip_layout": 5}
HEX_FIELDS = {"mac", "diagnosis", "timing", "keys", "summer_rule", "ip", "key_locks",
              "copy_selection", "auto_id_plan",
              *(f"{name}{n + 1}" for name, count in HEX_ARRAYS.items() for n in range(count))}


def program():
    return Path(os.environ.get("NECMON_TOOLS", ROOT / "build/tools")) / "necsim"


class SimError(Exception):
    """necsim refused a command, or is not running."""


class Entry(namedtuple("Entry", "start end direction kind data")):
    """A line of the log. Times are as time.monotonic(); "rx" is what the displays received."""

    @property
    def frame(self):
        return wire.parse(self.data)


def _ids(ids):
    return str(ids) if isinstance(ids, (int, str)) else ",".join(map(str, ids))


def _name(field):
    return f"{field >> 8:02X}-{field & 0xff:02X}" if isinstance(field, int) else field


def _pairs(text):
    return (word.split("=") for word in text.split())


class Sim:
    """A running necsim; a context manager. Any thread may use it.

    displays: as on the command line, like 1, "2-4" or "7:X461UNV"; by default a P402 with ID 1.
    port: "pty", "unix", "tcp", or the path of a tty. self.path then says where the host connects;
        for TCP it is "127.0.0.1:PORT", and self.tcp_port the number.
    paced: keep to 9600 bit/s, and to each model's pace. Otherwise nothing takes time.
    log: keep the frame log.
    settings: as for config().
    """

    def __init__(self, *displays, port="pty", paced=False, log=True, seed=0, **settings):
        self._directory = tempfile.TemporaryDirectory(prefix="necsim-")
        self._lock = threading.Lock()
        self._log_start = 0
        home = Path(self._directory.name)
        self._log_path, self._errors_path = home / "log", home / "errors"
        self.control_path = str(home / "control")
        link = str(home / "port")
        ports = {"pty": ["--link", link], "unix": ["--unix", link], "tcp": ["--tcp", "0"]}

        argv = [program(), "--quit-on-eof", "--control", self.control_path, "--seed", str(seed)]
        argv += ports.get(port, ["--tty", port])
        argv += [] if paced else ["--unpaced"]
        argv += ["--log", self._log_path] if log else []
        argv += [f"--execute=config {name} {value}" for name, value in settings.items()]
        with open(self._errors_path, "wb") as errors:
            self.process = subprocess.Popen(argv + [str(spec) for spec in displays],
                                            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                            stderr=errors, encoding="latin-1")
        ready = self.process.stdout.readline().rstrip("\n").split(" ", 2)
        if ready[0] != "ready":
            self.stop()
            raise SimError("necsim did not start")
        self.path = link if port == "pty" else ready[2]
        self.tcp_port = int(self.path.split(":")[1]) if port == "tcp" else None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    def stop(self):
        """End necsim, which hangs up its port. SimError if it failed. May be called again."""
        if self.process.stdout.closed:
            return
        try:
            self.process.communicate(timeout=TIMEOUT)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.communicate()
        errors = self.errors()
        self._directory.cleanup()
        if self.process.returncode:
            raise SimError(f"necsim ended with status {self.process.returncode}: {errors}")

    @contextlib.contextmanager
    def paused(self):
        """Stop the process during the block; afterwards it catches up. Call no other method."""
        self.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.process.pid, os.WSTOPPED)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def errors(self):
        """What necsim has written to standard error."""
        return self._errors_path.read_text(errors="replace")

    def command(self, line):
        """Send any command; return what follows "ok"."""
        with self._lock:
            self.process.stdin.write(line + "\n")
            self.process.stdin.flush()
            status, _, text = self.process.stdout.readline().rstrip("\n").partition(" ")
        if status != "ok":
            raise SimError(f"{line[:80]}: {text or self.errors()}")
        return text

    def add(self, ids, model=""):
        """Connect displays fresh from the factory, in place of any with those IDs."""
        self.command(f"add {_ids(ids)} {model}")

    def remove(self, ids):
        self.command(f"remove {_ids(ids)}")

    def displays(self):
        """{ID: model}"""
        return {int(monitor_id): model for monitor_id, model in _pairs(self.command("list"))}

    def get(self, monitor_id, field):
        """A field, or a parameter as 0x0010, "00-10", "backlight" or "backlight.max".

        Text and hex fields come as bytes, numbers as int, temperatures as float, the rest as str.
        """
        text = self.command(f"get {monitor_id} {_name(field)}")
        if field in HEX_FIELDS or (field in TEXT_FIELDS and text.startswith("hex:")):
            return bytes.fromhex(text.removeprefix("hex:"))
        if field in TEXT_FIELDS:
            return text.encode()
        if field in ("temperature1", "temperature2", "temperature3"):
            return float(text)
        return int(text) if text.isdigit() else text

    def set(self, ids, field, value):
        """Change what get() reads, on an ID, a list of them, or "all". No range is checked."""
        if isinstance(value, bytes):
            value = ("hex:" if field in TEXT_FIELDS else "") + value.hex()
        elif isinstance(value, bool):
            value = int(value)
        self.command(f"set {_ids(ids)} {_name(field)} {value}")

    def parameters(self, monitor_id):
        """{"00-10": 70, ...}: every stored parameter that the display has."""
        return {name: int(value) for name, value in _pairs(self.get(monitor_id, "parameters"))}

    def busy(self, ids, silent_ms=0, null_ms=0):
        """From now on be silent for a time, then answer NULL for a time."""
        self.command(f"busy {_ids(ids)} {silent_ms} {null_ms}")

    def fault(self, kind, **details):
        """Inject a fault into the next reply. Details are necsim(1)'s, with from_ for "from"."""
        words = (f"{name.rstrip('_')}={value.hex() if isinstance(value, bytes) else value}"
                 for name, value in details.items())
        self.command(f"fault {kind} {' '.join(words)}")

    def clear_faults(self):
        self.command("fault clear")

    def send(self, data):
        """Put any bytes on the line now."""
        self.command(f"send {data.hex()}")

    def config(self, **settings):
        """Change baud, latency, interval, busy_silent, busy_null (all times in ms) or broadcast."""
        for name, value in settings.items():
            self.command(f"config {name} {value}")

    def drop(self):
        """Close a socket's client, or hang up the pty and put a new one behind self.path."""
        self.command("drop")

    def counters(self, reset=False):
        answer = self.command("counters reset" if reset else "counters")
        return {name: int(value) for name, value in _pairs(answer)}

    def _log_lines(self):
        # necsim flushes its log before it answers any command.
        self.command("port")
        with open(self._log_path, "rb") as file:
            file.seek(self._log_start)
            return [line for line in file if line.endswith(b"\n")]

    def log(self):
        """The Entry of everything since the start, or since clear_log()."""
        entries = []
        for line in self._log_lines():
            start, end, direction, kind, *data = line.decode().split(maxsplit=4)
            entries.append(Entry(float(start), float(end), direction, kind,
                                 bytes.fromhex("".join(data))))
        return entries

    def clear_log(self):
        self._log_start += sum(map(len, self._log_lines()))

    def requests(self):
        """The bytes of each valid frame from the host in log()."""
        return [entry.data for entry in self.log() if entry[2:4] == ("rx", "frame")]

    def take_requests(self):
        """Return requests(), and clear the log."""
        requests = self.requests()
        self.clear_log()
        return requests

    def wait_for_request(self, request, count=1):
        wait_until(lambda: self.requests().count(request) >= count, f"{count} of {request}")

    def wait_for_nulls(self, count):
        goal = self.counters()["nulls"] + count
        wait_until(lambda: self.counters()["nulls"] >= goal, f"{count} more NULLs")

    def short_gaps(self):
        """Each gap in log() that was not above the interval, in seconds."""
        return [entry.end - entry.start for entry in self.log() if entry.kind == "short_gap"]
