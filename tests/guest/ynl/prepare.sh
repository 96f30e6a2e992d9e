#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The netlink client in the kernel's source.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

source=$("$top/tests/harness/qemu/kernel.sh" source)
mkdir -p "$build"
ln -sfn "$source" "$build/linux"
printf '%s\n' "$build"/linux/{tools/net/ynl,Documentation/netlink}
