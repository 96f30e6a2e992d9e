#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The benchmark's stopwatch, and the monitoring programs that it times.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../harness/qemu/common.sh"

need gcc libc6-dev lm-sensors
"$top/tests/harness/qemu/prometheus.sh"
mkdir -p "$build"
gcc -O2 -Wall -Wextra -Werror -o "$build/stopwatch" "$top/tests/bench/stopwatch.c"
