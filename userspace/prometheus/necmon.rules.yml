# SPDX-License-Identifier: GPL-2.0
# Alerts on the output of "necctl metrics". Add this file to rule_files in prometheus.yml.
groups:
  - name: necmon
    rules:
      # Many displays do not answer while they are switched off.
      - alert: NecmonDisplayDown
        expr: >
          necmon_monitor_up == 0
          unless ignoring (mode) necmon_monitor_power{mode="off"} == 1
        for: 3m
        labels:
          severity: critical
        annotations:
          summary: >-
            Display necmon{{ $labels.bus }}-{{ $labels.id }}{{ with $labels.label }} ({{ . }}){{ end }}
            does not answer
          description: Check its mains power and the cable, then run "necctl doctor".

      - alert: NecmonFanFault
        expr: necmon_monitor_fault{fault=~"fan[0-9]|compute_module_fan"} == 1
        labels:
          severity: critical
        annotations:
          summary: >-
            Display necmon{{ $labels.bus }}-{{ $labels.id }}{{ with $labels.label }} ({{ . }}){{ end }}
            reports {{ $labels.fault }}
          description: A fan has failed, and the display may overheat.

      - alert: NecmonOverheating
        expr: necmon_monitor_fault{fault=~"overheat_.*|temperature_threshold"} == 1
        labels:
          severity: critical
        annotations:
          summary: >-
            Display necmon{{ $labels.bus }}-{{ $labels.id }}{{ with $labels.label }} ({{ . }}){{ end }}
            reports {{ $labels.fault }}
          description: It is too hot. Check its fans, its vents and the room.

      # A display with no signal goes to standby by itself, so only "off" is taken as intended.
      - alert: NecmonNoSignal
        expr: >
          necmon_monitor_fault{fault="no_signal"} == 1
          unless ignoring (fault, mode) necmon_monitor_power{mode="off"} == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: >-
            Display necmon{{ $labels.bus }}-{{ $labels.id }}{{ with $labels.label }} ({{ . }}){{ end }}
            has no signal
          description: Check the player, the video cable and the display's input.

      - alert: NecmonOtherFault
        expr: >
          necmon_monitor_fault{fault!~"fan[0-9]|compute_module_fan|overheat_.*|temperature_threshold|no_signal"} == 1
        labels:
          severity: warning
        annotations:
          summary: >-
            Display necmon{{ $labels.bus }}-{{ $labels.id }}{{ with $labels.label }} ({{ . }}){{ end }}
            reports {{ $labels.fault }}
          description: '"necctl info" explains the fault.'

      # From "necctl keep". A label or ID that no display has comes without a bus.
      - alert: NecmonNotAsWanted
        expr: necmon_monitor_as_wanted == 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: >-
            Display {{ if $labels.bus -}}
            necmon{{ $labels.bus }}-{{ $labels.id }}{{ with $labels.label }} ({{ . }}){{ end }}
            {{- else }}{{ or $labels.label $labels.id }}{{ end }}
            is not as wanted
          description: '"journalctl -u necmon-keep" tells what differs.'

      # Not timeouts: a display that is warming up or switched off causes those too.
      - alert: NecmonLineErrors
        expr: >
          increase(necmon_bus_rx_errors_total[15m]) > 5
          or increase(necmon_bus_rx_line_errors_total[15m]) > 5
          or increase(necmon_bus_tx_stalls_total[15m]) > 0
        labels:
          severity: warning
        annotations:
          summary: Bus necmon{{ $labels.bus }} has line errors
          description: Check the cable, the adapter, and that no two displays share a monitor ID.

      # The displays of a bus that is gone have no metrics, so no rule above would fire.
      - alert: NecmonBusGone
        expr: necmon_buses == 0 or necmon_buses < max_over_time(necmon_buses[1d])
        for: 3m
        labels:
          severity: critical
        annotations:
          summary: A port with displays is not attached
          description: Check the adapter, and "systemctl status 'necmon@*'".

      - alert: NecmonMetricsStale
        expr: time() - node_textfile_mtime_seconds{file=~"(.*/)?necmon\\.prom"} > 300
        labels:
          severity: warning
        annotations:
          summary: The metrics of the displays are out of date
          description: Check "systemctl status necmon-metrics.timer necmon-metrics".

      # "necctl keep" writes its file at least every 15 minutes.
      - alert: NecmonKeepStale
        expr: time() - node_textfile_mtime_seconds{file=~"(.*/)?necmon-keep\\.prom"} > 2700
        labels:
          severity: warning
        annotations:
          summary: The displays are no longer being kept as wanted
          description: Check "systemctl status necmon-keep".
