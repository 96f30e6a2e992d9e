#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build on the host, outside the checkout, what the guest installs: a clone of the last commit, and
# the result of "make install". slow/prepare.sh goes on from here.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../harness/qemu/common.sh"

out=$cache/system
make=(env -u MAKEFLAGS -u NECMON_BUILD make -s -j"$(nproc)")

# logged COMMAND...: show its output only if it fails.
logged() {
	"$@" >"$out/log" 2>&1 || { cat "$out/log" >&2 && die "$* failed"; }
}

# link_kernel NAME: make one of kernel.sh's kernels $out/NAME.
link_kernel() {
	local directory

	directory=$("$top/tests/harness/qemu/kernel.sh" "$1")
	ln -s "$directory" "$out/$1"
}

need "${tool_packages[@]}" device-tree-compiler git systemd udev
"$top/tests/harness/qemu/prometheus.sh"
rm -rf "$out"
mkdir -p "$out"
link_kernel 6.12

say "Building a clone"
git clone --quiet "file://$top" "$out/clone"
in_clone=(-C "$out/clone" KDIR="$out/6.12/build")
logged "${make[@]}" "${in_clone[@]}"
logged "${make[@]}" "${in_clone[@]}" DESTDIR="$out/installed" install
printf '%s\n' "$out/installed" "$build/prometheus"
