#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: musl.sh [aarch64-linux-gnu-|arm-linux-gnueabihf-]
#
# For "make static MUSL=1": make a toolchain in the cache, and print its directory. That holds
# "cc" and "pkg-config", for Debian's musl, and for libnl and json-c built with it.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../tests/harness/qemu/common.sh"
# shellcheck source=tests/harness/qemu/packages.sh
. "$top/tests/harness/qemu/packages.sh"

# wrapper FILE COMMAND...
wrapper() {
	printf '#!/bin/bash\nexec%s "$@"\n' "$(printf ' %q' "${@:2}")" >"$1"
	chmod +x "$1"
}

# musl comes without the kernel's headers, and those in /usr/include are mixed with glibc's.
make_compiler() {
	local dir=$1

	unpack "$dir" musl-dev linux-libc-dev
	sed -E "s,/usr/(include|lib)/,$dir&,g" "$dir"/usr/lib/*-musl*/musl-gcc.specs >"$dir/specs"
	wrapper "$dir/cc" "${prefix}gcc" -specs "$dir/specs" -static \
		-idirafter "$dir/usr/include" -idirafter "$dir/usr/include/$triplet"
	wrapper "$dir/pkg-config" env "PKG_CONFIG_LIBDIR=$dir/lib/pkgconfig" pkg-config
}

# Of libnl's many libraries, necctl needs two.
build_libnl() {
	local libraries='lib/libnl-3.la lib/libnl-genl-3.la'

	# Debian's patches change Makefile.am.
	autoreconf --force --install
	./configure --host="$triplet" --prefix="$1" --disable-shared --disable-cli CC="$1/cc"
	make -j"$(nproc)" lib_LTLIBRARIES="$libraries" install-libLTLIBRARIES install-pkgconfigDATA
	mkdir -p "$1/include/libnl3"
	cp -r include/netlink "$1/include/libnl3"
}

build_json-c() {
	cmake -B out -DCMAKE_C_COMPILER="$1/cc" -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF \
		-DCMAKE_INSTALL_PREFIX="$1" -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_TESTING=OFF \
		-DBUILD_APPS=OFF -DDISABLE_WERROR=ON -DDISABLE_EXTRA_LIBS=ON
	make -j"$(nproc)" -C out install
}

make_toolchain() {
	local dir=$1

	need dpkg-dev automake libtool flex bison cmake
	make_compiler "$dir"
	say "Building libnl and json-c with musl, once; the log is $dir.log"
	use_archive "$host_release" "$architecture" deb-src
	mkdir "$dir/sources"
	(
		cd "$dir/sources"
		apt-get "${apt[@]}" source --only-source libnl3 json-c
		(cd libnl3-*/ && build_libnl "$dir")
		(cd json-c-*/ && build_json-c "$dir")
	) >"$dir.log" 2>&1
	rm -r "$dir/sources"
}

# The caller's settings are for necctl, and must not get into the cache.
unset MAKEFLAGS CC CPPFLAGS CFLAGS LDFLAGS DESTDIR
prefix=${1:-}
need gcc make pkgconf
case $prefix in
'') architecture=$(dpkg --print-architecture) ;;
aarch64-linux-gnu-) architecture=arm64 ;;
arm-linux-gnueabihf-) architecture=armhf ;;
*) die "with MUSL=1, CROSS_COMPILE must be aarch64-linux-gnu- or arm-linux-gnueabihf-" ;;
esac
command -v "${prefix}gcc" >/dev/null || need "gcc-${prefix%-}"
triplet=$("${prefix}gcc" -print-multiarch)

use_archive "$host_release" "$architecture"
versions=$(for package in musl-dev libnl-3-dev libjson-c-dev; do version_of $package; done)
dir=$cache/musl-$architecture-$(cat - "$0" <<<"$versions" | sha256sum | cut -c1-8)
fill "$dir" make_toolchain
echo "$dir"
