#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: build.sh tools|sanitized|KERNEL [MAKE-ARGUMENT...]
#
# Build the tools, the tools under ASan and UBSan, or the module for one of kernel.sh's
# kernels, into the directory of that name under $NECMON_BUILD.
set -euo pipefail
# shellcheck source=tests/qemu/common.sh
. "$(dirname "$0")/common.sh"

out=$build/${1:?usage: $0 tools|sanitized|KERNEL [MAKE-ARGUMENT...]}
make=(env -u MAKEFLAGS make -s -k -j"$(nproc)")

tools() {
	need "${tool_packages[@]}"
	"${make[@]}" -C "$top/userspace" O="$out" "$@"
}

# Before 6.13 kbuild puts objects next to their sources, so it is given links to them.
module() {
	local kernel=$1 parts=(driver tests/modules) kdir file

	shift
	need gcc make
	kdir=$("$top/tests/qemu/kernel.sh" "$kernel")/build
	[ "$kernel" != debug ] || parts+=(tests/kunit)

	mkdir -p "$out"
	cd "$top"
	find "$out" -xtype l -delete
	find uapi "${parts[@]}" \( -name '*.[ch]' -o -name Kbuild \) ! -name '*.mod.c' |
		while read -r file; do
			[ "$out/$file" -ef "$file" ] && continue
			mkdir -p "$out/${file%/*}"
			ln -sf "$top/$file" "$out/$file"
		done
	printf 'obj-m += %s/\n' "${parts[@]}" >"$out/Kbuild"
	"${make[@]}" -C "$kdir" M="$out" CONFIG_DEBUG_INFO_BTF_MODULES= "$@" modules
}

case $1 in
tools)
	tools "${@:2}"
	;;
sanitized)
	tools CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all' "${@:2}"
	;;
*)
	module "$@"
	;;
esac
