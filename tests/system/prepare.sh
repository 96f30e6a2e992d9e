#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build on the host, outside the checkout, what the guest installs: the Debian packages, a clone
# of the last commit, and the result of "make install".
set -euo pipefail
# shellcheck source=tests/qemu/common.sh
. "$(dirname "$0")/../qemu/common.sh"
# shellcheck source=tests/qemu/packages.sh
. "$(dirname "$0")/../qemu/packages.sh"

out=$cache/system
make=(env -u MAKEFLAGS -u NECMON_BUILD make -s -j"$(nproc)")

# logged COMMAND...: show its output only if it fails.
logged() {
	"$@" >"$out/log" 2>&1 || { cat "$out/log" && die "$* failed"; }
}

need "${tool_packages[@]}" "${deb_packages[@]}" git systemd udev lsb-release openssl ccache
rm -rf "$out"
use_archive "$host_release" amd64
download "$out" dkms
for kernel in 6.1 6.12; do
	directory=$("$top/tests/qemu/kernel.sh" $kernel)
	ln -s "$directory" "$out/$kernel"
done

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

say "Building a clone"
git clone --quiet "file://$top" "$out/clone"
make+=(-C "$out/clone" KDIR="$out/6.12/build")
logged "${make[@]}"
logged "${make[@]}" DESTDIR="$out/installed" install
