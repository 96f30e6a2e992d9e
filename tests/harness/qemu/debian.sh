#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: debian.sh [-r ROOT] bullseye|bookworm|trixie COMMAND [ARGUMENT...]
#
# Run a command on that release of Debian, since a kernel's headers work only with their own
# release's compiler. If this machine runs another release, the command runs as root in a chroot.
# The chroot is kept in the cache. It sees the checkout, $NECMON_BUILD and the cache at their usual
# paths. Tests run in it have a cache of their own, and build in $NECMON_BUILD/on-RELEASE.
#
# With -r it runs in ROOT, which starts as a minimal system if it does not exist.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/harness/qemu/packages.sh
. "$(dirname "$0")/packages.sh"
# shellcheck source=tests/harness/qemu/chroot.sh
. "$(dirname "$0")/chroot.sh"

copy_minimal() {
	fill "$cache/minimal-$release" bootstrap "$release"
	as_root cp -aT "$cache/minimal-$release" "$1"
}

make_builder() {
	copy_minimal "$1"
	enter "$1" bash -c '. tests/harness/qemu/common.sh && need make'
}

root=''
[ "${1:-}" != -r ] || { root=$2 && shift 2; }
[ $# -ge 2 ] || die "usage: $0 [-r ROOT] bullseye|bookworm|trixie COMMAND [ARGUMENT...]"
release=$1
shift

if [ -n "$root" ]; then
	[ -d "$root" ] || copy_minimal "$root"
elif [ "$release" = "$host_release" ]; then
	exec "$@"
else
	root=$cache/root-$release
	fill "$root" make_builder
fi
enter "$root" NECMON_BUILD="$build/on-$release" "$@"
