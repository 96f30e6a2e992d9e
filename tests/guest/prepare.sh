#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The programs that the guest tests run besides our own.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../harness/qemu/common.sh"

need udev lm-sensors brightnessctl gcc
source=$("$top/tests/harness/qemu/kernel.sh" source)
mkdir -p "$build"
ln -sfn "$source" "$build/linux"
gcc -m32 -nostdlib -static -O2 -Wall -fno-stack-protector -o "$build/client32" \
	"$top/tests/guest/raw/client32.c"
"$top/tests/harness/qemu/prometheus.sh"
