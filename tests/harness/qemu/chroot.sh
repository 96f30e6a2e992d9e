# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # The paths are common.sh's.
# Making a minimal Debian system in a directory, and running commands in it.
# Source common.sh and packages.sh first.

# bootstrap DIR RELEASE
bootstrap() {
	local root=$1 release=$2 main

	need debootstrap
	main=$(mirror Debian)
	say "Installing Debian $release into the cache, once"
	as_root debootstrap --variant=minbase "$release" "$root" "$main" >"$root.log" 2>&1 ||
		die "debootstrap failed; see $root.log"
	sources "$release" | as_root tee "$root/etc/apt/sources.list" >/dev/null
	{
		apt-config dump | grep -iE '^Acquire::https?::Proxy' || true
		echo 'DPkg::Options:: "--force-unsafe-io";'
	} | as_root tee "$root/etc/apt/apt.conf.d/necmon" >/dev/null
	# Packages must not start their services.
	printf '#!/bin/sh\nexit 101\n' | as_root install /dev/stdin "$root/usr/sbin/policy-rc.d"
}

# enter DIR [NAME=VALUE...] COMMAND...: the mounts are private, and go when the command ends.
enter() {
	local root=$1 name status=0 variables=(NECMON_CACHE=/var/cache/necmon HOME=/root LANG=C.UTF-8
		PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin)
	# shellcheck disable=SC2016 # For the inner shell.
	local script='
		while [ "$1" != -- ]; do
			mkdir -p "$0$1"
			mount --rbind "$1" "$0$1"
			shift
		done
		shift
		cp /etc/resolv.conf /etc/hosts "$0/etc"
		exec chroot "$0" "$@"'

	shift
	for name in TERM http_proxy https_proxy "${!NECMON_TEST_@}"; do
		[ -z "${!name:-}" ] || variables+=("$name=${!name}")
	done
	mkdir -p "$build"
	as_root unshare --mount sh -ec "$script" "$root" /proc /dev "$top" "$build" "$cache" -- \
		env -i -C "$top" "${variables[@]}" "$@" || status=$?
	[ "$(id -u)" = 0 ] || sudo chown -hR --from=0 "$(id -u):$(id -g)" "$top" "$build"
	return $status
}
