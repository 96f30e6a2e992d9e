# SPDX-License-Identifier: GPL-2.0
"""The examples in docs/ and the manual pages, so that tests run what people read."""

import re
from pathlib import Path

from harness.paths import ROOT

DOCS = ROOT / "docs"


def examples(page, heading=None):
    """The text of each code block in the section with that heading, or before the first."""
    text = (DOCS / page).read_text()
    section = (text.split(f"\n## {heading}\n")[1] if heading else text).split("\n## ")[0]
    return re.findall(r"^```\w*\n(.*?)^```$", section, re.M | re.S)


def man_examples(page):
    """The text of each example in a manual page."""
    text = (ROOT / "userspace/man" / page).read_text().replace("\\-", "-")
    return re.findall(r"^\.EX\n(.*?)^\.EE$", text, re.M | re.S)


def as_file(example):
    """(path, text) of an example whose first line is a comment that names its file."""
    return Path(example.split("\n")[0].removeprefix("# ")), example


def as_command(example):
    """The arguments that run a shell example, for a test that is root already."""
    return ["sh", "-ec", 'sudo() { "$@"; }\n' + example]
