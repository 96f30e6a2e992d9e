# SPDX-License-Identifier: GPL-2.0
"""The guest kernel's memory in use, which shows growth that kmemleak misses as still reachable."""

import re
import resource
from pathlib import Path

# The slab caches that the driver allocates from, itself or through the core.
CACHES = re.compile(r"kmalloc|kernfs|skbuff")


def _slabs():
    """(name, bytes in use, bytes held) of each cache."""
    for line in Path("/proc/slabinfo").read_text().splitlines()[2:]:
        name, active, _, size, _, pages, *_, slabs, _ = line.split()
        yield name, int(active) * int(size), int(slabs) * int(pages) * resource.getpagesize()


def in_use():
    """A number of bytes. Only the difference between two calls is meaningful."""
    for name, _, _ in _slabs():
        # This empties the processors' free lists and KASAN's quarantine, which count as in use.
        if CACHES.match(name):
            Path("/sys/kernel/slab", name, "shrink").write_text("1")
    Path("/proc/sys/vm/stat_refresh").write_text("1")
    slabs = list(_slabs())
    total = int(re.search(r"Slab: +(\d+)", Path("/proc/meminfo").read_text())[1]) * 1024
    too_large_for_a_cache = total - sum(held for _, _, held in slabs)
    return too_large_for_a_cache + sum(used for name, used, _ in slabs if CACHES.match(name))
