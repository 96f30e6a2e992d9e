#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: kernel.sh 6.1|6.12|debug|source|arm64|armhf
#
# Fetch or build a kernel into the cache and print its directory, which holds "vmlinuz",
# "build" (the KDIR) and, for Debian's kernels, "lib/modules". "source" is the plain 6.12 tree.
# "arm64" and "armhf" cannot boot: they are sysroots with 6.12's headers and the tools' libraries.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/qemu/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/qemu/packages.sh
. "$(dirname "$0")/packages.sh"

config=$top/tests/qemu/debug.config

# link_headers DIR PACKAGE: the packages expect to sit in a root file system with a merged /usr.
link_headers() {
	local dir=$1 headers=$2

	if [ -d "$dir/lib" ]; then
		cp -al "$dir/lib/." "$dir/usr/lib/"
		rm -r "${dir:?}/lib"
	fi
	ln -s usr/lib "$dir/lib"
	sed -i "s| /usr/src/| $dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$dir/build"
}

fetch_stock() {
	local dir=$1 headers=$2 release parts

	need kmod pahole
	release=${headers#linux-headers-}
	mapfile -t parts < <(depends "$headers" 'linux-(headers|kbuild)-')
	unpack "$dir" "$(image_of "$release")" "$headers" "${parts[@]}"
	link_headers "$dir" "$headers"
	depmod -b "$dir" "$release"
	ln -s "boot/vmlinuz-$release" "$dir/vmlinuz"
}

fetch_sysroot() {
	local dir=$1 architecture=$2 flavour=$3 native=("${apt[@]}") headers wanted kbuild

	use_architecture "$architecture"
	headers=$(newest_headers 6.12 "$flavour")
	wanted=$(depends "$headers" linux-kbuild-)
	unpack "$dir" "$headers" "$(depends "$headers" linux-headers-)" \
		libnl-{,genl-}3-{dev,200} libjson-c{-dev,5} libinih{-dev,1}

	# kbuild's own programs run on this machine. Architectures get a release at different times.
	apt=("${native[@]}")
	kbuild=$wanted
	[ -n "$(field "$kbuild" Version)" ] ||
		kbuild=$(depends "$(newest_headers 6.12 amd64)" linux-kbuild-)
	unpack "$dir" "$kbuild"
	[ "$kbuild" = "$wanted" ] || ln -s "$kbuild" "$dir/usr/lib/$wanted"

	link_headers "$dir" "$headers"
	find "$dir/usr/lib" -name '*.so' -lname '/*' -printf '%l %p\n' | while read -r target link; do
		ln -sfr "$dir$target" "$link"
	done
}

fetch_source() {
	local dir=$1

	need xz-utils
	unpack "$dir/package" linux-source-6.12
	say "Unpacking the kernel source"
	tar -C "$dir" --strip-components=1 -I 'xz -T0' -xf "$dir"/package/usr/src/linux-source-*.tar.xz
	rm -r "$dir/package"
}

build_debug() {
	local dir=$1 source kmake

	need gcc make bc bison flex libelf-dev libssl-dev
	source=$("$0" source)
	kmake=(env -u MAKEFLAGS make -C "$source" O="$dir/build")
	"${kmake[@]}" -s KCONFIG_ALLCONFIG="$config" allnoconfig >&2
	if grep ^CONFIG_ "$config" | grep -vxFf "$dir/build/.config" >&2; then
		die "these lines of $config did not take"
	fi
	say "Building the KASAN and lockdep kernel: about ten minutes on two cores, once"
	"${kmake[@]}" -j"$(nproc)" bzImage modules |
		awk '/^  CC/ && ++n % 100 == 0 { print "    " n " files compiled"; fflush() }' >&2
	ln -s build/arch/x86/boot/bzImage "$dir/vmlinuz"
}

case ${1:-} in
6.1 | 6.12)
	package=$(newest_headers "$1" amd64)
	key=$(version_of "$package")
	recipe=(fetch_stock "$package")
	;;
arm64 | armhf)
	package=$(newest_headers 6.12 amd64)
	key=$(version_of "$package")
	recipe=(fetch_sysroot "$1" "${1/armhf/armmp}")
	;;
source)
	key=$(version_of linux-source-6.12)
	recipe=(fetch_source)
	;;
debug)
	key=$(version_of linux-source-6.12)-$(grep ^CONFIG_ "$config" | sha256sum | cut -c1-8)
	recipe=(build_debug)
	;;
*)
	die "usage: $0 6.1|6.12|debug|source|arm64|armhf"
	;;
esac

dir=$cache/$1-$key
mkdir -p "$cache"
exec 9>"$cache/$1.lock"
flock 9
if [ ! -e "$dir/.complete" ]; then
	rm -rf "$dir"
	mkdir "$dir"
	"${recipe[0]}" "$dir" "${recipe[@]:1}"
	touch "$dir/.complete"
fi
echo "$dir"
