# SPDX-License-Identifier: GPL-2.0
"""Whole jobs on P402s, and the fewest frames that each needs. Tests and the benchmark run them.

They go in this order, since the driver learns from each.
"""

import math
from collections import namedtuple

from harness import wire

Job = namedtuple("Job", "name line needed input", defaults=[None])

# Two of these differ on a new display.
PROFILE = "[all]\ninput=dvi\ncontrast=50\nvolume=7\nsharpness=3\nmute=0\n"
# The settings and schedule programs that a dump asks for; and those of an X651UHD.
DUMPED, DUMPED_QUICKLY, DUMPED_ON_UHD = 300, 121, 369


def jobs(count):
    each = f"-m 1-{count}"
    columns = math.ceil(math.sqrt(count))
    return [
        # Columns, rows, position, and switching it on; each is read back.
        Job("wall", f"{each} wall {columns}x{count // columns}", 8 * count),
        # The maximum, the set and its read-back.
        Job("first set", f"{each} set osd_timeout 60", 3 * count),
        Job("set", f"{each} set osd_timeout 30", 2 * count),
        Job("set for all", "-m all set volume 20", 1 + count),
        # A temperature is two frames.
        Job("status", "status", 6 * count),
        # Model, serial number, power, input, signal, screen mute, diagnosis, three temperatures,
        # hours, groups, asset text, and eleven pieces of the capabilities string.
        Job("info", "-m all info", 27 * count),
        # The power mode, five reads, and two writes that are read back.
        Job("restore", "restore -", 10 * count, PROFILE),
        Job("clock sync", "-m all clock sync", 2 * count),
    ]


def asked(requests):
    """How many different settings, programs and events these frames read."""
    frames = map(wire.parse, requests)
    return len({(frame.id, frame.text) for frame in frames
                if frame.type == "C" or frame.text.startswith(("C2", "CA"))})
