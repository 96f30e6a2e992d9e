#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Install necmon so that it lasts through kernel upgrades: fetch what the build needs and the
# kernel's headers, build the Debian packages and install them. Run it again to update necmon.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")"
umask 022
PATH=$PATH:/usr/sbin:/sbin

running=$(uname -r)
apt=(env DEBIAN_FRONTEND=noninteractive apt-get --yes --no-remove --no-install-recommends
	-o DPkg::Lock::Timeout=600 -o DPkg::Options::=--force-confold)

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# versions PACKAGE: the one that is installed, and then those that apt can fetch, lowest first.
versions() {
	dpkg-query -W -f '${Version}\n' "$1" 2>/dev/null || true
	apt-cache madison "$1" | awk '$NF == "Packages" { print $3 }' | tac
}

# A metapackage such as linux-image-amd64 brings in each new kernel. DKMS can follow only if
# linux-headers-amd64 brings in its headers, from the same source: that may be backports.
header_metapackages() {
	# shellcheck disable=SC2016 # dpkg's own notation.
	local format='${db:Status-Status} ${Architecture} ${Package} ${Version}\n'
	local status architecture image current name version

	dpkg-query -W -f "$format" 'linux-image-*' 2>/dev/null |
		while read -r status architecture image current; do
			name=${image#linux-image-}
			[[ $status == installed && ! -d /lib/modules/$name ]] || continue
			# The headers of a 64-bit kernel on a 32-bit system would replace its compiler.
			[ "$architecture" = "$(dpkg --print-architecture)" ] || continue
			for version in $(versions "linux-headers-$name"); do
				dpkg --compare-versions "$version" ge "$current" || continue
				echo "linux-headers-$name=$version"
				break
			done
		done || true
}

install_headers() {
	[ ${#metapackages[@]} = 0 ] || "${apt[@]}" install "${metapackages[@]}"
	[[ ! -e /lib/modules/$running/build && -n $(versions "linux-headers-$running") ]] || return 0
	"${apt[@]}" install "linux-headers-$running" || return 0
	# So that they go when their kernel does.
	[ ${#metapackages[@]} = 0 ] || apt-mark auto "linux-headers-$running"
}

# The kernels that have their headers, and are new enough.
find_kernels() {
	local pattern makefile kernel

	pattern=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"/\1/p' dkms.conf)
	for makefile in /lib/modules/*/build/Makefile; do
		kernel=$(cut -d/ -f4 <<<"$makefile")
		[[ ! $kernel =~ $pattern ]] || echo "$kernel"
	done
}

# A reboot helps only if it brings up one of those kernels, and a boot loader keeps to one flavour,
# such as amd64 or v8. In a chroot the running kernel is another system's, and does not matter.
check_kernels() {
	local kernel

	for kernel in "${kernels[@]}"; do
		[[ -d /lib/modules/$running && ${kernel##*-} != "${running##*-}" ]] || return 0
	done
	[[ $(uname -m) != *64 || $(getconf LONG_BIT) = 64 ]] ||
		die "this is a 32-bit system on a 64-bit kernel, $running, for which it cannot" \
			"build modules; install the system's 64-bit image"
	die "necmon needs Linux 5.10 or later, with its headers. This is $running, and apt has no" \
		"headers that would do; install your vendor's, and try again"
}

# logged COMMAND...: show its output only if it fails.
logged() {
	"$@" >"$work/log" 2>&1 || { cat "$work/log" && die "the build failed; necmon is as it was"; }
}

# DKMS would find a failure only after it had removed the installed module, and would leave a
# half-installed package that fails every later run of apt. So try each kernel first.
build() {
	local kernel

	logged make deb NECMON_BUILD="$work"
	for kernel in "${kernels[@]}"; do
		logged make -C "$work/deb/necmon" -j"$(nproc)" KDIR="/lib/modules/$kernel/build" modules
	done
}

# A line ends in "KERNEL, ARCHITECTURE: installed". What comes before differs between DKMS versions.
dkms_kernels() {
	dkms status necmon 2>/dev/null | sed -n -E 's/.*, ([^,]+), [^,]+: installed.*/\1/p' | xargs
}

dkms_serves() {
	[[ " $(dkms_kernels) " == *" $1 "* ]]
}

install_packages() {
	local kernel

	"${apt[@]}" --reinstall install "$work"/deb/necmon-{dkms,tools}_*.deb || return
	# The package itself builds for two kernels at most, and a Raspberry Pi's card may hold more.
	for kernel in "${kernels[@]}"; do
		dkms_serves "$kernel" || dkms autoinstall -k "$kernel"
		dkms_serves "$kernel" || return
	done
}

# What "make install" left in /usr/local would hide the packages' files.
remove_old_tools() {
	local link

	[ -e /usr/local/bin/necctl ] || return 0
	say "Removing the earlier installation from /usr/local"
	# /etc/necmon.conf is the package's now.
	make -s -C userspace uninstall PREFIX=/usr/local SYSCONFDIR="$work"
	make -s -C devicetree uninstall PREFIX=/usr/local OVERLAYDIR=
	for link in /etc/systemd/system/*.wants/necmon{@*,-lan@*,-clock,-keep}.service; do
		systemctl reenable "${link##*/}"
	done
}

# DKMS does not replace a module of the same version, so those of "make install" step aside.
# Each comes back unless DKMS has one for its kernel.
finish() {
	local module kernel

	for module in "${old_modules[@]}"; do
		[ -e "$module.old" ] || continue
		kernel=$(cut -d/ -f4 <<<"$module")
		if dkms_serves "$kernel"; then rm "$module.old"; else mv "$module.old" "$module"; fi
		depmod "$kernel"
	done
	rm -rf "$work"
}

report() {
	say "necmon is installed for Linux $(dkms_kernels)"
	if ! dkms_serves "$running"; then
		say "It could not be built for the running kernel, $running: reboot into one of those"
	elif [ -e /sys/module/necmon ]; then
		say "The module that is loaded now stays in use until the next reboot"
	fi
	! grep -qsE '^Y|\[(integrity|confidentiality)]' /sys/module/module/parameters/sig_enforce \
		/sys/kernel/security/lockdown ||
		say "Only signed modules load here. If necmon does not, 'sudo necctl doctor' names" \
			"the key to enroll"
	[ ${#metapackages[@]} -gt 0 ] ||
		say "Warning: no package follows your kernel's upgrades with headers. Install the" \
			"headers along with each new kernel, or it will have no necmon"
}

[ $# = 0 ] || die "usage: sudo $0"
command -v apt-get >/dev/null ||
	die "this needs apt; on other systems, run 'make && sudo make install'"
[ "$(id -u)" = 0 ] || die "only root may install; run 'sudo $0'"

old_modules=(/lib/modules/*/extra/driver/necmon.ko{,.[gx]z,.zst})
work=$(mktemp -d)
trap finish EXIT
# apt reads packages as a user of its own.
chmod 755 "$work"

say "Installing the kernel's headers and what the build needs"
"${apt[@]}" update || say "Going on with the package lists as they are"
mapfile -t metapackages < <(header_metapackages)
install_headers
mapfile -t kernels < <(find_kernels)
check_kernels
"${apt[@]}" build-dep ./

say "Building the packages"
build

say "Installing the packages"
for module in "${old_modules[@]}"; do
	[ ! -e "$module" ] || mv "$module" "$module.old"
done
install_packages || die "the packages could not be installed; see above"
remove_old_tools
report
