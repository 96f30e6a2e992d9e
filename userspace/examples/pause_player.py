#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Switch a display on and select the player's input; then pause the player while it is not shown.

    pause_player.py /sys/class/necmon/necmon0-1 hdmi

It prints "resume", "pause offline", "pause off" or "pause input", at first and at each change. If
the display is removed or its port is detached, it prints "pause gone" and fails: have it restarted.

It needs Python 3.7, and the right to write the display's files, which the group video has.
"""

import errno
import os
import select
import sys
from typing import Dict, NoReturn

RETRY_MS = 5000


def tell_player(message: str) -> None:
    """Put the call to your own player here."""
    print(message, flush=True)


def write(display: str, name: str, value: str) -> None:
    """Returns once the display holds the value."""
    fd = os.open(f"{display}/{name}", os.O_WRONLY)
    try:
        os.write(fd, value.encode())
    finally:
        os.close(fd)


def read(fd: int) -> str:
    """Reading from the start gives a new value, and makes poll() wait for the next change."""
    return os.pread(fd, 4096, 0).decode().strip()


def check(files: Dict[str, int], wanted_input: str, poller: "select.poll") -> str:
    """Returns the message for the player, and has the poller watch each file that it rests on.

    The others may not be readable: a display that is off has no input.
    """
    for name, wanted, reason in [("online", "1", "offline"), ("power_mode", "on", "off"),
                                 ("input", wanted_input, "input")]:
        poller.register(files[name], select.POLLPRI)
        if read(files[name]) != wanted:
            return f"pause {reason}"
    return "resume"


def follow(files: Dict[str, int], wanted_input: str) -> NoReturn:
    told = None
    while True:
        poller = select.poll()
        try:
            message = check(files, wanted_input, poller)
        except OSError as error:
            if error.errno == errno.ENODEV:
                tell_player("pause gone")
                raise
            # No event follows if the line was only noisy, so ask again in a while.
            print(f"cannot read the display: {error.strerror}", file=sys.stderr, flush=True)
            poller.poll(RETRY_MS)
            continue
        if message != told:
            tell_player(message)
            told = message
        # A file that has changed since it was read ends the wait at once, so nothing is missed.
        poller.poll()


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    display, input_name = sys.argv[1:]
    try:
        step = "cannot open it"
        files = {name: os.open(f"{display}/{name}", os.O_RDONLY)
                 for name in ("online", "power_mode", "input")}
        step = "cannot switch it on"
        write(display, "power_mode", "on")
        # No sleep is needed: the driver holds this back until the display has warmed up.
        step = f"cannot select the input {input_name}"
        write(display, "input", input_name)
        # The file has one name for each input: after "dp" it reads "displayport".
        wanted_input = read(files["input"])
        step = "cannot follow it"
        follow(files, wanted_input)
    except OSError as error:
        sys.exit(f"{display}: {step}: {error.strerror}")


if __name__ == "__main__":
    main()
