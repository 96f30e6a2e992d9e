#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What the host tests need beyond the tools' own build.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../harness/qemu/common.sh"

need busybox-static python3-yaml
