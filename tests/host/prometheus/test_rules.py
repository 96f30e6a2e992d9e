# SPDX-License-Identifier: GPL-2.0
"""The alert rules, as promtool evaluates them."""

import re
import subprocess
import tempfile
import unittest

import yaml

from harness.builds import run
from harness.paths import ROOT
from harness.prometheus import PROGRAMS

RULES = ROOT / "userspace/prometheus/necmon.rules.yml"
DISPLAY = 'bus="0",id="1"'
UP, OFF = f"necmon_monitor_up{{{DISPLAY}}}", f'necmon_monitor_power{{{DISPLAY},mode="off"}}'
MTIME = 'node_textfile_mtime_seconds{file="/var/lib/prometheus/node-exporter/necmon.prom"}'
KEEP_MTIME = MTIME.replace("necmon.prom", "necmon-keep.prom")
WANTED = f"necmon_monitor_as_wanted{{{DISPLAY}}}"


def fault(name):
    return f'necmon_monitor_fault{{{DISPLAY},fault="{name}"}}'


# The alert that fires after ten minutes, if any; and each series with a value for each minute.
CASES = [
    (None, {UP: "1x10", OFF: "0x10", fault("fan1"): "0x10", fault("no_signal"): "0x10",
            "necmon_buses": "1x10", MTIME: "0+60x10", "necmon_bus_rx_errors_total": "7x5 8x4",
            "necmon_bus_timeouts_total": "0+9x10"}),
    ("NecmonDisplayDown", {UP: "0x10"}),
    (None, {UP: "1x8 0x1"}),
    (None, {UP: "0x10", OFF: "1x10"}),
    ("NecmonFanFault", {fault("fan2"): "0x9 1"}),
    ("NecmonFanFault", {fault("compute_module_fan"): "1x10"}),
    ("NecmonOverheating", {fault("overheat_dimmed"): "1x10"}),
    ("NecmonOverheating", {fault("overheat_shutdown"): "1x10", OFF: "1x10"}),
    ("NecmonOverheating", {fault("temperature_threshold"): "1x10"}),
    ("NecmonNoSignal", {fault("no_signal"): "1x10", OFF: "0x10"}),
    (None, {fault("no_signal"): "1x10", OFF: "1x10"}),
    ("NecmonOtherFault", {fault("inverter"): "1x10"}),
    ("NecmonLineErrors", {"necmon_bus_rx_errors_total": "0+1x10",
                          "necmon_bus_rx_line_errors_total": "0+1x10"}),
    ("NecmonLineErrors", {"necmon_bus_rx_line_errors_total": "0+1x10"}),
    ("NecmonLineErrors", {"necmon_bus_tx_stalls_total": "0x5 1x4"}),
    ("NecmonBusGone", {"necmon_buses": "2x3 1x6"}),
    ("NecmonBusGone", {"necmon_buses": "0x10"}),
    ("NecmonMetricsStale", {MTIME: "60x10"}),
    ("NecmonNotAsWanted", {WANTED: "0x10"}),
    (None, {WANTED: "1 0x9", KEEP_MTIME: "-2100x10"}),
    ("NecmonKeepStale", {KEEP_MTIME: "-2101x10"}),
]
LOBBY = DISPLAY + ',label="lobby"'
# A series that keeps a value, and the summary of the alert that it fires.
SUMMARIES = [
    (UP, 0, "Display necmon0-1 does not answer"),
    (UP.replace(DISPLAY, LOBBY), 0, "Display necmon0-1 (lobby) does not answer"),
    *((fault(name).replace(DISPLAY, LOBBY), 1, f"Display necmon0-1 (lobby) {text}")
      for name, text in [("fan1", "reports fan1"), ("overheat_dimmed", "reports overheat_dimmed"),
                         ("inverter", "reports inverter"), ("no_signal", "has no signal")]),
    *((WANTED.replace(DISPLAY, labels), 0, f"Display {name} is not as wanted")
      for labels, name in [(DISPLAY, "necmon0-1"), (LOBBY, "necmon0-1 (lobby)"),
                           ('label="lobby"', "lobby"), ('id="7"', "7")]),
]


class Rules(unittest.TestCase):
    def test_they_are_valid_and_each_has_a_case(self):
        run(PROGRAMS / "promtool", "check", "rules", "--lint-fatal", RULES)
        group, = yaml.safe_load(RULES.read_text())["groups"]
        self.assertEqual({rule["alert"] for rule in group["rules"]},
                         {alert for alert, _ in CASES} - {None})

    def test_each_trouble_fires_its_alert_and_no_other(self):
        for alert, series in CASES:
            firing = [dict(labels=f'{{alertname="{alert}"}}', value=1)] if alert else []
            test = dict(
                interval="1m",
                input_series=[dict(series=name, values=values) for name, values in series.items()],
                promql_expr_test=[dict(expr='count by (alertname) (ALERTS{alertstate="firing"})',
                                       eval_time="10m", exp_samples=firing)])
            with self.subTest(alert, series=series), tempfile.NamedTemporaryFile("w") as file:
                yaml.safe_dump(dict(rule_files=[str(RULES)], tests=[test]), file)
                file.flush()
                self.assertIn("SUCCESS", run(PROGRAMS / "promtool", "test", "rules", file.name))

    def test_summaries_name_the_label(self):
        """A test that expects no alert makes promtool print those that fire."""
        group, = yaml.safe_load(RULES.read_text())["groups"]
        tests = [dict(interval="1m", input_series=[dict(series=series, values=f"{value}x10")],
                      alert_rule_test=[dict(eval_time="10m", alertname=rule["alert"])
                                       for rule in group["rules"]])
                 for series, value, _ in SUMMARIES]
        with tempfile.NamedTemporaryFile("w") as file:
            yaml.safe_dump(dict(rule_files=[str(RULES)], tests=tests), file)
            file.flush()
            output = subprocess.run([PROGRAMS / "promtool", "test", "rules", file.name], text=True,
                                    stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
        self.assertEqual(re.findall(r'summary="(.*?)"', output), [row[2] for row in SUMMARIES])
