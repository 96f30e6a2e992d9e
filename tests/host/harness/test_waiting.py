# SPDX-License-Identifier: GPL-2.0
"""wait_until(), on which every test that watches sysfs or /proc depends."""

import unittest
from unittest import mock

from harness.waiting import wait_until


class WaitUntil(unittest.TestCase):
    def test_retries_when_a_file_or_process_vanishes(self):
        condition = mock.Mock(side_effect=[FileNotFoundError, ProcessLookupError, None, "there"])
        self.assertEqual(wait_until(condition), "there")

    def test_what_stays_missing_is_named(self):
        with self.assertRaises(AssertionError) as caught:
            wait_until(mock.Mock(side_effect=FileNotFoundError("hwmon0")), timeout=0)
        self.assertIn("hwmon0", str(caught.exception.__cause__))

    def test_other_errors_end_the_wait(self):
        self.assertRaises(TimeoutError, wait_until, mock.Mock(side_effect=TimeoutError))
