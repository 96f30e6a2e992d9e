#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What ../prepare.sh builds, and the Debian packages.
# shellcheck source=tests/packaging/system/prepare.sh
. "$(dirname "$0")/../prepare.sh"
# shellcheck source=tests/harness/qemu/packages.sh
. "$top/tests/harness/qemu/packages.sh"

need "${deb_packages[@]}" lsb-release openssl ccache
link_kernel 6.1
use_archive "$host_release" amd64
download "$out" dkms

say "Building the Debian packages"
logged "${make[@]}" -C "$top" NECMON_BUILD="$out" deb

# Compiling the module takes an emulated machine some ten minutes a kernel. So DKMS will find
# its objects in ccache, which needs them built under the same path: here, in a private mount.
say "Filling ccache for DKMS"
dpkg-deb --extract "$out"/deb/necmon-dkms_*.deb "$out/unpacked"
source=$(echo "$out"/unpacked/usr/src/necmon-*)
mkdir "$out/ccache"
echo 'sloppiness = locale, include_file_ctime, include_file_mtime' >"$out/ccache/ccache.conf"
for kernel in 6.1 6.12; do
	# shellcheck disable=SC2016 # For the inner shell.
	CCACHE_DIR=$out/ccache DEBIAN_KERNEL_USE_CCACHE=1 logged unshare --mount sh -ec \
		'mount -t tmpfs dkms /var/lib; mkdir -p "$1"; cp -r "$0/." "$1"; M=$1; shift; "$@" M="$M"' \
		"$source" "/var/lib/dkms/necmon/${source##*-}/build" "${make[@]}" -C "$out/$kernel/build"
done
