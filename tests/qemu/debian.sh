#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: debian.sh bookworm|trixie COMMAND [ARGUMENT...]
#
# Run a command on that release of Debian, since a kernel's headers work only with their own
# release's compiler. If this machine runs another release, the command runs as root in a chroot.
# That is kept in the cache, and sees the checkout, $NECMON_BUILD and the cache where they are here.
# The test bed in it has a cache of its own, and builds in $NECMON_BUILD/on-RELEASE.
set -euo pipefail
# shellcheck source=tests/qemu/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/qemu/packages.sh
. "$(dirname "$0")/packages.sh"
# shellcheck source=tests/qemu/chroot.sh
. "$(dirname "$0")/chroot.sh"

[ $# -ge 2 ] || die "usage: $0 bookworm|trixie COMMAND [ARGUMENT...]"
release=$1
shift
[ "$release" != "$host_release" ] || exec "$@"

root=$cache/root-$release
fill "$root" bootstrap "$release"
enter "$root" NECMON_BUILD="$build/on-$release" "$@"
