# SPDX-License-Identifier: GPL-2.0
"""Wait for a condition, and run a call in the background."""

import re
import signal
import threading
import time
from concurrent.futures import Future
from pathlib import Path

# Seconds for any wait. Generous, for the tests that run in real time on a busy host.
TIMEOUT = 30
# Values for timeout_ms. SHORT_MS is for a step in which no reply is expected; MEDIUM_MS for one
# that needs both a reply and a timeout.
SHORT_MS, MEDIUM_MS = 20, 1000
# A busy period that lasts until the test ends it.
FOREVER_MS = 100000


def wait_until(condition, what="a condition", timeout=TIMEOUT):
    """Return condition() as soon as it is true; fail the test if it stays false.

    If a file or process vanishes while condition() looks at it, that counts as false.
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


class Call(Future):
    """A function that runs in a thread. result() returns or raises what the function did."""

    def __init__(self, function):
        super().__init__()
        self._thread = threading.Thread(target=self._run, args=[function], daemon=True)
        self._thread.start()

    def _run(self, function):
        try:
            self.set_result(function())
        except Exception as error:
            self.set_exception(error)

    def result(self, timeout=TIMEOUT):
        return super().result(timeout)

    def is_blocked(self):
        """Whether the thread sleeps interruptibly, in the driver or in poll()."""
        task = Path(f"/proc/self/task/{self._thread.native_id}")
        return (re.search(r"\[necmon\]|do_sys_poll", (task / "stack").read_text()) and
                "(sleeping)" in (task / "status").read_text())

    def interrupt(self):
        """Send SIGUSR1, for which the test must have installed a handler."""
        signal.pthread_kill(self._thread.ident, signal.SIGUSR1)


def background(function, *args, **kwargs):
    return Call(lambda: function(*args, **kwargs))


def blocked(function, *args):
    """Like background(), but returns only once the call has blocked."""
    call, name = background(function, *args), f"{function.__name__}{args}"
    wait_until(lambda: call.done() or call.is_blocked(), f"{name} to block")
    if call.done():
        raise AssertionError(f"{name} did not block: {call.result()!r}")
    return call
