# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths, progress lines, package installation and the cache, for the scripts under tests/.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
build=${NECMON_BUILD:-$top/build}
cache=${NECMON_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/necmon}
build=$(realpath -m "$build")
host_release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
export top build cache host_release
# shellcheck disable=SC2034
tool_packages=(gcc libc6-dev make pkgconf libnl-genl-3-dev libjson-c-dev)
# shellcheck disable=SC2034
deb_packages=(build-essential debhelper device-tree-compiler dh-dkms)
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

# one_at_a_time NAME COMMAND...: scripts that run side by side take turns at what has that name.
one_at_a_time() {
	local lock status=0

	mkdir -p "$cache"
	exec {lock}>"$cache/$1.lock"
	flock "$lock"
	"${@:2}" || status=$?
	exec {lock}>&-
	return $status
}

apt_update() {
	say "Updating the package lists"
	as_root apt-get -qq update >&2
}

# missing PACKAGE...: those that are not installed.
missing() {
	local package installed

	command -v dpkg-query >/dev/null || die "the tests need Debian 12 or 13"
	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
	for package; do
		grep -qxF "installed $package" <<<"$installed" || echo "$package"
	done
}

install_packages() {
	local packages

	mapfile -t packages < <(missing "$@")
	[ ${#packages[@]} -gt 0 ] || return 0
	apt_update || return
	say "Installing ${packages[*]}"
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
		install --no-install-recommends "${packages[@]}" >/dev/null
}

# need PACKAGE...: install those that are missing.
need() {
	local packages

	packages=$(missing "$@") || return
	[ -z "$packages" ] || one_at_a_time apt install_packages "$@"
}

# fill DIR FUNCTION [ARGUMENT...]: call FUNCTION DIR ARGUMENT... to fill a directory of the cache,
# unless an earlier call has completed it.
fill() {
	local dir=$1 lock

	mkdir -p "$cache"
	exec {lock}>"$dir.lock"
	flock "$lock"
	if [ ! -e "$dir.complete" ] || [ ! -d "$dir" ]; then
		rm -rf "$dir" "$dir.complete" 2>/dev/null || as_root rm -rf "$dir" "$dir.complete"
		mkdir "$dir"
		"$2" "$dir" "${@:3}"
		touch "$dir.complete"
	fi
	exec {lock}>&-
}
