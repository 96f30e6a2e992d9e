# SPDX-License-Identifier: GPL-2.0
"""Merge our overlay into a Raspberry Pi's device tree, as a line in config.txt would.

Only the Pi's own firmware and tools know an overlay's parameters, so this stands in for them. It
takes the forms that we use: "PROPERTY:OFFSET" sets a cell to the parameter's value, and with "="
to the number that follows, or to the label in the next cell.
"""

import os
import re
import shutil
from pathlib import Path

from harness import builds
from harness.paths import ROOT

OVERRIDE = re.compile(rb"(....)([\w,-]+):(\d+)(?:=\0(....)|=(\d+)\0|\0)", re.S)


def get(tree, node, name, kind="u"):
    """The words of a property, or none if it is missing. kind is as for fdtget's --type."""
    return builds.run("fdtget", "-d", "", "-t", kind, tree, node, name).split()


def put(tree, node, name, words, kind="u"):
    builds.run("fdtput", "-t", kind, tree, node, name, *map(str, words))


def _properties(tree, node):
    return {name: get(tree, node, name, "s")
            for name in builds.run("fdtget", "-p", tree, node).split()}


def _copy_label(overlay, source, target):
    """Both are places in the notation of __fixups__, which says where each label is used."""
    for label, places in _properties(overlay, "/__fixups__").items():
        put(overlay, "/__fixups__", label,
            [place for place in places if place != target] + [target] * (source in places), "s")


def _apply(overlay, name, value):
    nodes = {int(get(overlay, path, "phandle")[0]): path
             for path, in _properties(overlay, "/__symbols__").values()}
    code = bytes(map(int, get(overlay, "/__overrides__", name, "hhu")))
    assert code and not OVERRIDE.sub(b"", code), f"no parameter {name} of a known form"
    for match in OVERRIDE.finditer(code):
        node, prop, offset = nodes[int.from_bytes(match[1])], match[2].decode(), int(match[3])
        if match[4]:
            _copy_label(overlay, f"/__overrides__:{name}:{match.start(4)}",
                        f"{node}:{prop}:{offset}")
            continue
        cells = get(overlay, node, prop)
        cells += [0] * (offset // 4 + 1 - len(cells))
        cells[offset // 4] = int(match[5] or value)
        put(overlay, node, prop, cells)


def merge(tree, line):
    """Change the file tree. line is such as "dtoverlay=necmon,uart1,id=3"."""
    out = Path(os.environ["NECMON_BUILD"], "devicetree")
    builds.run("make", "-C", ROOT / "devicetree", f"O={out}")
    name, *parameters = line.removeprefix("dtoverlay=").split(",")
    overlay = shutil.copy(out / f"{name}.dtbo", f"{tree}o")
    for parameter in parameters:
        _apply(overlay, *parameter.partition("=")[::2])
    builds.run("fdtoverlay", "-i", tree, "-o", tree, overlay)
