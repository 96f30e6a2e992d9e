#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A 32-bit client of the tty.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

need gcc
mkdir -p "$build"
gcc -m32 -nostdlib -static -O2 -Wall -fno-stack-protector -o "$build/client32" \
	"$top/tests/guest/raw/client32.c"
echo "$build/client32"
