# SPDX-License-Identifier: GPL-2.0
"""Each relative link in the Markdown leads to a file, and to a heading if it names one."""

import re
import unittest

from harness.paths import ROOT

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


def prose(page):
    return re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def resolves(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


class Links(unittest.TestCase):
    def test_each_resolves(self):
        links = [(page, link) for page in PAGES
                 for link in re.findall(r"\]\((?!\w+:)(.*?)\)", prose(page))]
        self.assertIn((ROOT / "README.md", "docs/bus.md#pacing"), links)
        self.assertEqual([f"{page.name}: {link}" for page, link in links
                          if not resolves(page, link)], [])
