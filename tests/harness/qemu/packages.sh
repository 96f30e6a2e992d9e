# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # The paths are common.sh's.
# Finding and unpacking Debian's packages without installing them. Source common.sh first.
#
# Signed images and the metapackages reach the archive up to days after the rest of a release.
# Meanwhile the metapackages name headers that are gone, so they are of no use here.

# mirror Debian|Debian-Security: where this machine's apt gets that archive.
mirror() {
	# shellcheck disable=SC2016 # apt's own notation.
	local query=(apt-get indextargets --format '$(REPO_URI)' "Label: $1") uri

	uri=$("${query[@]}" | sed -n 1p)
	[ -n "$uri" ] || { one_at_a_time apt apt_update && uri=$("${query[@]}" | sed -n 1p); }
	[ -n "$uri" ] || die "apt has no source for the archive $1"
	# Debian's cloud images name a file that lists mirrors.
	[[ $uri != mirror+file:* ]] || uri=$(awk '/^[a-z]/ { print $1; exit }' "$(realpath "${uri#*:}")")
	echo "$uri"
}

# sources SUITE [deb-src]: a sources.list for it and its security updates, on this machine's mirrors.
sources() {
	local deb="${2:-deb} [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" uri

	uri=$(mirror Debian) && echo "$deb $uri $1 main" || return
	[[ $1 != *-backports ]] || return 0
	uri=$(mirror Debian-Security) && echo "$deb $uri $1-security main"
}

# update_lists SUITE DIR [deb-src]
update_lists() {
	[ -z "$(find "$2" -name updated -mmin -60)" ] || return 0
	sources "$1" "${3:-}" >"$2/sources.list" && apt-get -qq "${apt[@]}" update >&2 &&
		touch "$2/updated"
}

# use_archive SUITE ARCHITECTURE [deb-src]: the functions below look there from now on. They keep
# lists of their own, an hour old at most, so that the machine's apt stays as it is.
use_archive() {
	local name=apt-$1-$2${3:+-$3}
	local state=$cache/$name

	apt=(-o "APT::Architecture=$2" -o "APT::Architectures=$2" -o "APT::Sandbox::User=$(id -un)"
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=-
		-o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null
		-o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin -o APT::Default-Release=
		-o Acquire::GzipIndexes=false -o Acquire::Languages=none)
	mkdir -p "$state/lists/partial"
	one_at_a_time "$name" update_lists "$1" "$state" "${3:-}"
}

# field PACKAGE NAME: a control field of the version that apt would install.
field() {
	apt-cache "${apt[@]}" show --no-all-versions "$1" 2>/dev/null | sed -n "s/^$2: //p" || true
}

version_of() {
	field "$1" Version | grep . | tr '~+:' '...' || die "apt does not know $1"
}

# depends PACKAGE PATTERN: the names of its dependencies that match.
depends() {
	field "$1" Depends | grep -oE "$2[^ ,]*"
}

# newest_headers SERIES|any FLAVOUR
newest_headers() {
	local series=${1//./\\.}

	[ "$1" != any ] || series='[0-9]+'
	apt-cache "${apt[@]}" pkgnames linux-headers- |
		grep -E "^linux-headers-$series\.[^-]+(-[0-9]+)?-$2\$" | sort -V | tail -n 1 ||
		die "apt knows no headers of Linux $1 for $2"
}

# first_known PACKAGE...
first_known() {
	local package

	for package; do
		[ -z "$(field "$package" Version)" ] || { echo "$package" && return; }
	done
	die "apt knows none of $*"
}

# image_packages RELEASE: the kernel and its modules, signed if that is there yet. Newer kernels
# are split into three packages.
image_packages() {
	if [ -n "$(field "linux-modules-$1" Version)" ]; then
		printf '%s\n' linux-{base,modules}-"$1"
		first_known linux-binary-{,unsigned-}"$1"
	else
		first_known linux-image-"$1"{,-unsigned}
	fi
}

# download DIR PACKAGE...
download() {
	mkdir -p "$1"
	say "Downloading ${*:2}"
	(cd "$1" && apt-get -qq "${apt[@]}" download "${@:2}") >&2 ||
		die "download failed; remove $cache/apt-* to fetch new lists, and try again"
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
