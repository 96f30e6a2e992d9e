#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The installed examples. The one in C is built by the command in its head comment.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

need "${tool_packages[@]}"
prefix=$build/examples
rm -rf "$prefix"
env -u MAKEFLAGS make -s -C "$top/userspace" DESTDIR="$prefix" PREFIX= install-files
cd "$prefix/share/doc/necmon/examples"
CPATH=$prefix/include sh -c "$(grep -oP '^ \*\t\Kcc .*' pause_player.c)"
echo "$PWD"
