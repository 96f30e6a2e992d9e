# SPDX-License-Identifier: GPL-2.0
"""Run test files in one process, on the host or in a guest. tests/run starts it."""

import argparse
import contextlib
import faulthandler
import glob
import os
import signal
import subprocess
import sys
import threading
import time
import unittest
from pathlib import Path

from harness import kernel
from harness.paths import TESTS

IN_GUEST = "NECMON_KERNEL" in os.environ
TIME_LIMIT = 120
GRACE = 30


def time_limit(seconds):
    """Decorate a test or a class that needs more than TIME_LIMIT."""
    def decorate(target):
        target.time_limit = seconds
        return target
    return decorate


class Watchdog:
    """Fails a test that takes too long, and ends the run if the test does not then stop."""

    def __init__(self, test):
        method = getattr(test, test._testMethodName)
        self.seconds = getattr(method, "time_limit", getattr(test, "time_limit", TIME_LIMIT))
        self._timer = threading.Timer(self.seconds + GRACE, self._give_up, [test])
        self._timer.daemon = True
        self._timer.start()
        signal.signal(signal.SIGRTMAX, self._interrupt)
        self._alarm = threading.Timer(self.seconds, signal.pthread_kill,
                                      [threading.get_ident(), signal.SIGRTMAX])
        self._alarm.daemon = True
        self._alarm.start()

    def stop(self):
        self._alarm.cancel()
        self._timer.cancel()

    def _interrupt(self, *_):
        raise AssertionError(f"still running after {self.seconds} s")

    @staticmethod
    def _give_up(test):
        print(f"HUNG {test.id()}", flush=True)
        faulthandler.dump_traceback()
        if IN_GUEST:
            for stack in glob.glob("/proc/[0-9]*/task/*/stack"):
                with contextlib.suppress(OSError):
                    if "[necmon]" in (text := Path(stack).read_text()):
                        print(f"{stack}:\n{text}", flush=True)
            # A process with a thread that is stuck in the kernel cannot exit.
            subprocess.run(["busybox", "reboot", "-f"])
        os._exit(1)


class Result(unittest.TestResult):
    """Prints a line for each test. Updates the tally file each time, in case the guest crashes."""

    def __init__(self, tally):
        super().__init__()
        self.passed = self.failed = 0
        self._tally = tally
        self._log = kernel.Log(since_boot=True) if IN_GUEST else None
        self._problems = None

    def record(self, name, problems, seconds=0):
        """Count a case. It fails if it has problems, or if the kernel has logged a report."""
        lines = self._log.read() if self._log else []
        if any(map(kernel.REPORT.search, lines)):
            problems = [*problems, "The kernel reported:\n" + "\n".join(lines[:200])]
        self.failed += bool(problems)
        self.passed += not problems
        print(f"{'FAIL' if problems else 'ok  '} {name} ({seconds:.1f} s)", *problems, sep="\n",
              flush=True)
        self._tally.write_text(f"{self.passed} {self.failed}\n")
        if problems and self.failfast:
            self.stop()

    def startTest(self, test):
        super().startTest(test)
        self._problems = []
        self._started = time.monotonic()
        self._watchdog = Watchdog(test)

    def stopTest(self, test):
        self._watchdog.stop()
        problems, self._problems = self._problems, None
        self.record(test.id(), problems, time.monotonic() - self._started)

    def _problem(self, test, text):
        # The fixtures of classes and modules fail outside any test.
        if self._problems is None:
            self.record(test.id(), [text])
        else:
            self._problems.append(text)

    def addError(self, test, err):
        self._problem(test, self._exc_info_to_string(err, test))

    addFailure = addExpectedFailure = addError

    def addSubTest(self, test, subtest, err):
        if err:
            self._problem(test, f"{subtest.id()}\n{self._exc_info_to_string(err, test)}")

    def addSkip(self, test, reason):
        self._problem(test, f"Skipped: {reason}")


def module_name(path):
    return ".".join(path.resolve().relative_to(TESTS).with_suffix("").parts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tally", type=Path, required=True)
    parser.add_argument("--match", action="append", default=[])
    parser.add_argument("--fail-fast", action="store_true")
    parser.add_argument("files", type=Path, nargs="+")
    args = parser.parse_args()

    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{text}*" for text in args.match] or None
    result = Result(args.tally)
    result.failfast = args.fail_fast
    for path in args.files:
        if result.shouldStop:
            break
        tests = loader.loadTestsFromName(module_name(path))
        if not tests.countTestCases() and not args.match:
            result.record(module_name(path), ["It has no test."])
        tests.run(result)
        # Otherwise the next file's run would tear down this file's last class again.
        result._previousTestClass = None

    if not result.passed + result.failed:
        result.record(" ".join(args.match), ["No test matches."])
    elif IN_GUEST and not result.failed and kernel.KMEMLEAK.exists():
        started = time.monotonic()
        report = kernel.leaks()
        result.record("kmemleak", [report] if report else [], time.monotonic() - started)
    sys.stdout.flush()
    # Threads that a failed test left behind must not hold up the exit.
    os._exit(bool(result.failed))


if __name__ == "__main__":
    main()
