# SPDX-License-Identifier: GPL-2.0
"""Debian's Prometheus programs, and a strict reader of their text format."""

import http.client
import os
import re
import subprocess
from pathlib import Path

from harness.waiting import wait_until

PROGRAMS = Path(os.environ["NECMON_BUILD"], "prometheus")
EXPORTER_PORT, SERVER_PORT = 9100, 9090
LABEL = r'(\w+)="((?:[^"\\\n]|\\["\\n])*)"'


def samples(text, name):
    """{values of the labels, in their order: value} of one metric."""
    found = {}
    for line in text.splitlines():
        if re.match(name + "[{ ]", line):
            labels, value = re.fullmatch(name + r"(?:\{(.*)\})? (\S+)", line).groups("")
            assert not re.sub(LABEL + ",?", "", labels), line
            key = tuple(re.sub(r"\\(.)", r"\1", text) for _, text in re.findall(LABEL, labels))
            assert key not in found, line
            found[key] = float(value)
    return found


def get(port, path):
    """A page from a server in this guest, or None if it is not ready."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.read().decode() if response.status == 200 else None
    except ConnectionError:
        return None
    finally:
        connection.close()


def serve(case, program, port, ready_path, *options):
    """Run a server until the test ends."""
    case.start(PROGRAMS / program, f"--web.listen-address=127.0.0.1:{port}", "--log.level=error",
               *options, stderr=subprocess.DEVNULL)
    wait_until(lambda: get(port, ready_path), program, 180)


def start_exporter(case, *options):
    serve(case, "prometheus-node-exporter", EXPORTER_PORT, "/", "--collector.disable-defaults",
          "--collector.hwmon", "--collector.textfile", *options)
