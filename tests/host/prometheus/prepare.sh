#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# promtool, which runs the alert rules.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

need python3-yaml
"$top/tests/harness/qemu/prometheus.sh"
