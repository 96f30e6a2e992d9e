#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: kernel.sh KERNEL
#
# Fetch or build a kernel into the cache, and print its directory. That holds "vmlinuz", "build"
# (the KDIR) and "debian" (the name of the release whose compiler it needs).
#
#   6.1, trixie   Debian 12's own kernel, and Debian 13's; with "lib/modules"
#   5.10          Debian 11's, which takes this machine's compiler
#   6.12, rt      The 6.12 of the release that this machine runs; the same with PREEMPT_RT
#   backports     The newest kernel in Debian 13's backports
#   arm64, armhf  6.12 with its device trees, in a sysroot with BusyBox and the tools' libraries
#   debug         6.12 with debug.config
#   image         6.12 with image.config; "linux" is a copy of the source, to drop the driver into
#   source        The plain 6.12 tree, and nothing else
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/harness/qemu/packages.sh
. "$(dirname "$0")/packages.sh"

# link_headers DIR PACKAGE: the packages expect to sit in a root file system with a merged /usr.
link_headers() {
	local dir=$1 headers=$2

	if [ -d "$dir/lib" ]; then
		cp -al "$dir/lib/." "$dir/usr/lib/"
		rm -r "${dir:?}/lib"
	fi
	ln -s usr/lib "$dir/lib"
	sed -i -E "s|([ =])/usr/src/|\1$dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$dir/build"
}

# unpack_kernel DIR HEADERS [PACKAGE...]: those headers, their image, and these packages too.
unpack_kernel() {
	local dir=$1 headers=$2 release=${2#linux-headers-} parts image

	mapfile -t parts < <(depends "$headers" linux-headers- && image_packages "$release")
	unpack "$dir" "$headers" "${parts[@]}" "${@:3}"
	link_headers "$dir" "$headers"
	image=$(compgen -G "$dir/boot/vmlinuz-*" || compgen -G "$dir/lib/modules/$release/vmlinuz*")
	ln -sr "$image" "$dir/vmlinuz"
	echo "${suite%-backports}" >"$dir/debian"
	if [ "$suite" = bullseye ]; then
		sed -i s/gcc-10/gcc/ "$dir/build/.kernelvariables"
		echo "$host_release" >"$dir/debian"
	fi
}

fetch_stock() {
	local dir=$1 headers=$2

	need kmod
	unpack_kernel "$dir" "$headers" "$(depends "$headers" linux-kbuild-)"
	depmod -b "$dir" "${headers#linux-headers-}"
}

fetch_sysroot() {
	local dir=$1 headers=$2 wanted kbuild

	wanted=$(depends "$headers" linux-kbuild-)
	unpack_kernel "$dir" "$headers" busybox-static \
		libnl-{,genl-}3-{dev,200} libjson-c{-dev,5}
	find "$dir/usr/lib" -name '*.so' -lname '/*' -printf '%l %p\n' | while read -r target link; do
		ln -sfr "$dir$target" "$link"
	done

	# kbuild's own programs run on this machine. Its architecture may not have this release yet.
	use_archive "$suite" amd64
	kbuild=$wanted
	[ -n "$(field "$kbuild" Version)" ] ||
		kbuild=$(depends "$(newest_headers 6.12 amd64)" linux-kbuild-)
	unpack "$dir" "$kbuild"
	[ "$kbuild" = "$wanted" ] || ln -s "$kbuild" "$dir/usr/lib/$wanted"
}

fetch_source() {
	local dir=$1

	need xz-utils
	unpack "$dir/package" linux-source-6.12
	say "Unpacking the kernel source"
	tar -C "$dir" --strip-components=1 -I 'xz -T0' -xf "$dir"/package/usr/src/linux-source-*.tar.xz
	rm -r "$dir/package"
}

# compile DIR SOURCE
compile() {
	local dir=$1 kmake=(env -u MAKEFLAGS make -C "$2" O="$1/build")

	need gcc libc6-dev make bc bison flex libelf-dev libssl-dev
	"${kmake[@]}" -s KCONFIG_ALLCONFIG="$config" allnoconfig >&2
	if grep ^CONFIG_ "$config" | grep -vxFf "$dir/build/.config" >&2; then
		die "these lines of $config did not take"
	fi
	say "Building the $name kernel, once: this takes minutes"
	"${kmake[@]}" -j"$(nproc)" bzImage modules |
		awk '/^  CC/ && ++n % 100 == 0 { print "    " n " files compiled"; fflush() }' >&2
	ln -s build/arch/x86/boot/bzImage "$dir/vmlinuz"
	echo "$suite" >"$dir/debian"
}

build_debug() {
	compile "$1" "$("$0" source)"
}

build_image() {
	cp -al "$("$0" source)" "$1/linux"
	compile "$1" "$1/linux"
}

name=${1:-} suite=$host_release architecture=amd64 series=6.12 flavour=amd64
case $name in
5.10) recipe=fetch_stock suite=bullseye series=5.10 ;;
6.1) recipe=fetch_stock suite=bookworm series=6.1 ;;
6.12) recipe=fetch_stock ;;
rt) recipe=fetch_stock flavour=rt-amd64 ;;
trixie) recipe=fetch_stock suite=trixie ;;
backports) recipe=fetch_stock suite=trixie-backports series=any ;;
arm64) recipe=fetch_sysroot architecture=arm64 flavour=arm64 ;;
armhf) recipe=fetch_sysroot architecture=armhf flavour=armmp ;;
debug | image) recipe=build_$name ;;
source) recipe=fetch_source ;;
*) die "usage: $0 5.10|6.1|6.12|rt|trixie|backports|arm64|armhf|debug|image|source" ;;
esac

use_archive "$suite" $architecture
case $recipe in
fetch_stock | fetch_sysroot) package=$(newest_headers $series $flavour) ;;
*) package=linux-source-6.12 ;;
esac
dir=$cache/$name-$(version_of "$package")
config=$top/tests/harness/qemu/$name.config
[ ! -e "$config" ] || dir+=-$(grep ^CONFIG_ "$config" | sha256sum | cut -c1-8)

fill "$dir" "$recipe" "$package"
echo "$dir"
