# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths, progress lines and package installation for the scripts under tests/.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${NECMON_BUILD:-$top/build}
cache=${NECMON_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/necmon}
build=$(realpath -m "$build")
export top build cache
# shellcheck disable=SC2034
tool_packages=(gcc libc6-dev make pkgconf libnl-genl-3-dev libjson-c-dev libinih-dev)
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_update() {
	say "Updating the package lists"
	as_root apt-get -qq update >&2
}

# need PACKAGE...: install those that are missing.
need() {
	local package installed missing=()

	command -v dpkg-query >/dev/null || die "the test bed needs Debian 12"
	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
	for package; do
		grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	apt_update
	say "Installing ${missing[*]}"
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
		install --no-install-recommends "${missing[@]}" >/dev/null
}

# unpack DIR PACKAGE...: extract packages into DIR, which leaves /boot and the package
# database alone.
unpack() {
	local dir=$1 deb

	shift
	mkdir -p "$dir/debs"
	say "Downloading $*"
	(cd "$dir/debs" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@") >&2 ||
		die "download failed; run 'sudo apt-get update' and try again"
	for deb in "$dir"/debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/debs"
}
