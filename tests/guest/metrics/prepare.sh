#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# promtool, which checks the metrics.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

"$top/tests/harness/qemu/prometheus.sh"
echo "$build/prometheus/promtool"
