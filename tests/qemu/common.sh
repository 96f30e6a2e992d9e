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
# shellcheck disable=SC2034
deb_packages=(build-essential debhelper dh-dkms)
apt=(-o "APT::Sandbox::User=$(id -un)")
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

# use_architecture ARCH: from now on look up and download the packages of another architecture,
# with lists of its own, so that the machine's apt stays as it is.
use_architecture() {
	local state=$cache/apt-$1

	mkdir -p "$state/lists/partial"
	apt+=(-o "APT::Architecture=$1" -o "APT::Architectures=$1" -o "Dir::Cache=$state"
		-o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null)
	apt-get -qq "${apt[@]}" update >&2
}

# download DIR PACKAGE...
download() {
	mkdir -p "$1"
	say "Downloading ${*:2}"
	(cd "$1" && apt-get -qq "${apt[@]}" download "${@:2}") >&2 ||
		die "download failed; run 'sudo apt-get update' and try again"
}

# unpack DIR PACKAGE...: extract packages into DIR, which leaves /boot and the package
# database alone.
unpack() {
	local dir=$1 deb

	shift
	download "$dir/debs" "$@"
	for deb in "$dir"/debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/debs"
}
