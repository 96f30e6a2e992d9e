#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: build.sh NAME [MAKE-ARGUMENT...]
#
# Build into the directory of that name under $NECMON_BUILD:
#
#   tools, sanitized      necctl and necsim; the same under ASan and UBSan
#   static-ARCHITECTURE   A static necctl for amd64, arm64 or armhf
#   musl-ARCHITECTURE     The same with musl
#   logic                 The KUnit suites and the simulation as programs, under ASan and UBSan
#   logic-fast            The simulation, optimized
#   logic-coverage        Both, for gcov
#   KERNEL                The module, for one of kernel.sh's kernels
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/common.sh"

out=$build/${1:?usage: $0 NAME [MAKE-ARGUMENT...]}
make=(env -u MAKEFLAGS make -s -k -j"$(nproc)")
sanitize='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
declare -A triplets=([arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)

tools() {
	need "${tool_packages[@]}"
	"${make[@]}" -C "$top/userspace" O="$out" "$@"
}

logic() {
	need gcc libc6-dev make
	"${make[@]}" -C "$top/tests/hostkernel" O="$out" "$@"
}

# static ARCHITECTURE
static() {
	local triplet=${triplets[$1]:-} sysroot

	need "${tool_packages[@]}"
	if [ -n "$triplet" ]; then
		need "gcc-$triplet" "libc6-dev-$1-cross"
		sysroot=$("$top/tests/harness/qemu/kernel.sh" "$1")
		export PKG_CONFIG_SYSROOT_DIR=$sysroot PKG_CONFIG_LIBDIR=$sysroot/usr/lib/$triplet/pkgconfig
		make+=("CROSS_COMPILE=$triplet-" "CPPFLAGS=-idirafter $sysroot/usr/include")
	fi
	"${make[@]}" -C "$top" NECMON_BUILD="$out" CFLAGS='-O2 -Werror' static
}

# musl ARCHITECTURE
musl() {
	local triplet=${triplets[$1]:-}

	"${make[@]}" -C "$top" NECMON_BUILD="$out" CFLAGS='-O2 -Werror' \
		CROSS_COMPILE="${triplet:+$triplet-}" static MUSL=1
}

# Before 6.13 kbuild puts objects next to their sources, so it is given links to them.
module() {
	local kernel=$1 parts=(driver) packages=(gcc make) directory file

	shift
	directory=$("$top/tests/harness/qemu/kernel.sh" "$kernel")
	case $kernel in
	arm64 | armhf)
		packages+=("gcc-${triplets[$kernel]}")
		make+=("ARCH=${kernel%hf}" "CROSS_COMPILE=${triplets[$kernel]}-")
		;;
	debug) parts+=(tests/harness/modules tests/kunit) ;;
	*) parts+=(tests/harness/modules) packages+=(pahole) ;;
	esac
	[[ " $* " != *" C=1 "* ]] || packages+=(sparse)

	mkdir -p "$out"
	cd "$top"
	find "$out" -xtype l -delete
	find uapi "${parts[@]}" \( -name '*.[ch]' -o -name 'Kbuild*' \) ! -name '*.mod.c' |
		while read -r file; do
			[ "$out/$file" -ef "$file" ] && continue
			mkdir -p "$out/${file%/*}"
			ln -sf "$top/$file" "$out/$file"
		done
	printf 'obj-m += %s/\n' "${parts[@]}" >"$out/Kbuild"
	# shellcheck disable=SC2016 # For the inner shell.
	tests/harness/qemu/debian.sh "$(<"$directory/debian")" \
		bash -c '. tests/harness/qemu/common.sh && need $0 && exec "$@"' "${packages[*]}" \
		"${make[@]}" -C "$directory/build" M="$out" CONFIG_DEBUG_INFO{,_BTF_MODULES}= "$@" modules
}

case $1 in
tools)
	tools "${@:2}"
	;;
sanitized)
	tools CFLAGS="$sanitize" "${@:2}"
	;;
logic)
	logic CFLAGS="$sanitize" "${@:2}"
	;;
logic-fast)
	logic CFLAGS='-O2 -g -flto=auto' simulation "${@:2}"
	;;
logic-coverage)
	logic CFLAGS='-O0 --coverage' "${@:2}"
	;;
static-*)
	static "${1#static-}"
	;;
musl-*)
	musl "${1#musl-}"
	;;
*)
	module "$@"
	;;
esac
