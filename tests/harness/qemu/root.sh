#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: root.sh [PACKAGE...]
#
# Pack the programs that guest tests run, as this machine has them, and print the archive's path.
# A guest in virtual time has these, with those of each PACKAGE, and no others.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/common.sh"

programs=(base-files bash brightnessctl bsdutils busybox-static coreutils crun dash diffutils findutils
	grep kmod libc-bin libjson-c5 libnl-genl-3-200 lm-sensors mawk mount python3
	python3-jsonschema python3-serial python3-yaml sed socat udev util-linux "$@")
# Only their packages' scripts need these.
unused='adduser|debconf|dpkg|passwd|perl|perl-base'

# Each of the programs' packages, and all that they depend on.
packages() {
	dpkg-query -W -f '${db:Status-Status}|${Package}|${Pre-Depends},${Depends}\n' |
		awk -F '|' -v programs="${programs[*]}" -v unused="^($unused)\$" '
			function visit(name,    count, names, i) {
				if (!(name in depends) || name in seen || name ~ unused)
					return
				seen[name]
				print name
				count = split(depends[name], names, /[^a-z0-9+.-]+/)
				for (i = 1; i <= count; i++)
					visit(names[i])
			}
			$1 == "installed" { depends[$2] = substr($0, length($1 $2) + 3) }
			END { for (n = split(programs, all, " "); n; n--) visit(all[n]) }' | sort
}

# files PACKAGE...: with Python's compiled modules, and what installing them has added to /etc.
files() {
	dpkg-query -L "$@" | grep '^/.' | sed -E 's,^/(bin|sbin|lib|lib64)/,/usr&,' |
		grep -vE '^/usr/share/(doc|info|locale|man|lintian|bash-completion|zoneinfo)/|/(gconv|hwdb.d)/' |
		sed -E 'p; s,([^/]+)\.py$,__pycache__/\1.'"$cache_tag"'.pyc,'
	printf '/%s\n' etc/{passwd,group,nsswitch.conf,ld.so.cache} {etc/alternatives,usr/bin}/awk
}

pack() {
	local file

	files "${@:2}" | while read -r file; do
		[ ! -r "$file" ] || echo "${file#/}"
	done | sort -u | (cd / && cpio --quiet -pdm "$1/host")
	(cd "$1" && find host | cpio --quiet -o -H newc -R 0:0 >root.cpio && rm -rf host)
}

need cpio "${programs[@]}"
mapfile -t wanted < <(packages)
cache_tag=$(/usr/bin/python3 -c 'import sys; print(sys.implementation.cache_tag)')
dir=$cache/guest-root-$({ dpkg-query -W "${wanted[@]}" && cat "$0"; } | sha256sum | cut -c1-8)
fill "$dir" pack "${wanted[@]}"
echo "$dir/root.cpio"
