# SPDX-License-Identifier: GPL-2.0
"""necctl's completion for bash."""

import subprocess
import unittest

from harness.cases.necctl_host import NECCTL
from harness.paths import ROOT


class Completion(unittest.TestCase):
    def completions(self, typed):
        script = ('. "$1"; COMP_LINE=$2; COMP_POINT=${#2}; COMP_WORDBREAKS=" :="; _necctl; '
                  'echo "${COMPREPLY[@]}"')
        return subprocess.run(["bash", "-c", script, "-", ROOT / "userspace/completion/necctl",
                               f"{NECCTL} {typed}"], capture_output=True, text=True,
                              check=True).stdout.split()

    def test_completions(self):
        for typed, completions in {
            "sc": "scan schedule",
            "-m 3 get backl": "backlight backlight_pwm_red backlight_pwm_green backlight_pwm_blue",
            "set backl": "backlight",
            "set -m group:A fan_speed ": "high low",
            "set mute ": "off on",
            "set mute on ": "",
            "set input hdmi --v": "--verify",
            "schedule 1 --input disp": "displayport displayport2 displayport3",
            "schedule 1 --picture-mode ci": "cinema",
            "key menu vol": "volume_up volume_down",
            "get -m group:": "A B C D E F G H I J",
            "restore ": "",
            "dump input backl": "backlight",
            "dump schedule7": "schedule7",
        }.items():
            with self.subTest(typed):
                self.assertEqual(self.completions(typed), completions.split())
