# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # apt is common.sh's.
# Which of Debian's kernel packages to take. Source common.sh first.
#
# Signed images and the metapackages reach the archive up to days after the rest of a release.
# Meanwhile the metapackages name headers that are gone, so they are of no use here.

# field PACKAGE NAME: a control field of the version that apt would install.
field() {
	apt-cache "${apt[@]}" show --no-all-versions "$1" 2>/dev/null | sed -n "s/^$2: //p" || true
}

# look_up QUERY...: its answer. Having none, update the package lists and ask again.
look_up() {
	"$@" | grep . || { apt_update && "$@" | grep .; }
}

version_of() {
	look_up field "$1" Version | tr '~+:' '...' || die "apt does not know $1"
}

# depends PACKAGE PATTERN: the names of its dependencies that match.
depends() {
	field "$1" Depends | grep -oE "$2[^ ,]*"
}

# list_headers SERIES FLAVOUR: the headers packages on offer, oldest first.
list_headers() {
	local name="^linux-headers-${1//./\\.}\.[^-]+(-[0-9]+)?-$2\$"

	apt-cache "${apt[@]}" search --names-only "$name" | cut -d' ' -f1 | sort -V
}

# newest_headers SERIES FLAVOUR
newest_headers() {
	look_up list_headers "$@" | tail -n 1 || die "apt knows no headers of Linux $1 for $2"
}

# image_of RELEASE: the signed image if it is there yet.
image_of() {
	local image=linux-image-$1

	[ -n "$(field "$image" Version)" ] || image+=-unsigned
	echo "$image"
}
