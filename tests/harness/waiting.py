# SPDX-License-Identifier: GPL-2.0
"""Waiting for something to happen, and doing something else meanwhile."""

import threading
import time
from concurrent.futures import Future

# Generous, because a guest under emulation on a busy host can stall for seconds.
TIMEOUT = 30


def wait_until(condition, what="a condition", timeout=TIMEOUT):
    """Return condition() as soon as it is true; fail the test if it stays false.

    What it looks at is changing, so a file or process that vanishes under it counts as false.
    """
    deadline = time.monotonic() + timeout
    while True:
        vanished = None
        try:
            if value := condition():
                return value
        except (FileNotFoundError, ProcessLookupError) as error:
            vanished = error
        if time.monotonic() > deadline:
            raise AssertionError(f"waited {timeout} s for {what}") from vanished
        time.sleep(0.02)


def background(function, *args, **kwargs):
    """Call a function in a thread. The Future's result() returns or raises what it did."""
    future = Future()

    def call():
        try:
            future.set_result(function(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    return future
