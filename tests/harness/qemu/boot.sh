#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/common.sh"

usage() {
	cat <<-END
		Usage: $0 [OPTION...] [COMMAND [ARGUMENT...]]

		Build the module and the tools, boot a guest and run COMMAND in it as root, or a shell.
		The guest sees this machine's files, but its changes are lost, except in \$NECMON_RESULTS.

		  -k KERNEL   6.12 (the default), 5.10, 6.1, rt, trixie, backports or debug
		  -t SECONDS  stop the guest after so long (600; no limit with -i)
		  -p PAIRS    the number of looped UART pairs (2)
		  -v          run in virtual time; the guest then sees only the checkout's tests and
		              docs, the programs that root.sh lists, and what -f names
		  -f PATH     with -v, take this file or folder along; may be repeated
		  -i          give COMMAND the terminal
		  -s          boot systemd, with nothing of necmon installed
		  -K          if something does not build, go on with what was built before
	END
}

kernel=6.12 limit='' pairs=2 interactive='' init=plain keep_going='' time=real
taken=("$top"/{README.md,docs,tests,uapi,userspace/man})
while getopts k:t:p:vf:isKh option; do
	case $option in
	k) kernel=$OPTARG ;;
	t) limit=$OPTARG ;;
	p) pairs=$OPTARG ;;
	v) time=virtual ;;
	f) taken+=("$OPTARG") ;;
	i) interactive=1 ;;
	s) init=systemd ;;
	K) keep_going=1 ;;
	h) usage && exit ;;
	*) usage >&2 && exit 2 ;;
	esac
done
shift $((OPTIND - 1))
[ $# -gt 0 ] || { interactive=1 && set -- bash; }
[ -n "$interactive" ] || limit=${limit:-600}

# A guest gets only these of a stock kernel's modules, since depmod over the whole set takes
# minutes under emulation. The first list is loaded at boot.
boot_modules=(virtio_pci virtio_console 9pnet_virtio 9p overlay)
other_modules=(uhci_hcd ftdi_sio autofs4 n_hdlc macsec watchdog)

# stock_modules ROOT: copy those modules and what they depend on, uncompressed.
stock_modules() {
	local to=$1/lib/modules/$release from=$kernel_dir/lib/modules/$release file

	mkdir -p "$to"
	[ -d "$from" ] || { cp "$kernel_dir"/build/modules.{order,builtin*} "$to" && return; }
	cp "$from"/modules.{order,builtin,builtin.modinfo} "$to"
	modprobe -d "$kernel_dir" -S "$release" -C /dev/null -a --show-depends \
		"${boot_modules[@]}" "${other_modules[@]}" | awk '$1 == "insmod" { print $2 }' |
		sort -u | while read -r file; do
		file=${file#*/lib/modules/"$release"/}
		install -D -m 644 "$from/$file" "$to/$file"
		[[ $file != *.xz ]] || busybox unxz "$to/$file"
	done
}

# job COMMAND...: the script that the guest runs once it has a root file system.
job() {
	local name

	printf 'export %q\n' HOME=/root LANG=C.UTF-8 "TERM=${TERM:-dumb}" \
		PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
		"PYTHONPATH=$top/tests" PYTHONDONTWRITEBYTECODE=1 "NECMON_KERNEL=$kernel" \
		NECMON_TOOLS=/usr/local/bin NECMON_RESULTS=/run/guest/results \
		"NECMON_BUILD=$build" "NECMON_CACHE=$cache"
	for name in "${!NECMON_TEST_@}"; do
		printf 'export %q\n' "$name=${!name}"
	done
	[ -n "$interactive" ] || echo 'stty -opost && exec </dev/null'
	[ -z "$interactive" ] || stty size 2>/dev/null | awk '{ print "stty rows", $1, "cols", $2 }'
	printf 'cd %q && exec' "$PWD"
	printf ' %q' "$@"
	echo
}

# initramfs COMMAND...: its directory "files" is laid over the guest's root.
initramfs() {
	local root=$work/initramfs
	local files=$root/files

	install -D /bin/busybox "$root/bin/busybox"
	install "$top/tests/harness/qemu/init.sh" "$root/init"
	install -D "$top/tests/harness/qemu/session.sh" "$files/run/guest/session"
	job "$@" >"$files/run/guest/job"
	echo "${boot_modules[*]}" >"$root/boot-modules"
	stock_modules "$root"
	if [ $init = systemd ]; then
		install -D -m 644 -t "$files/run/systemd/system" "$top/tests/harness/qemu/guest.service"
	else
		find "$build/$kernel" -name '*.ko' \
			-exec install -D -m 644 -t "$root/lib/modules/$release/extra" {} +
		find "$build/tools" -maxdepth 1 -type f -executable \
			-exec install -D -t "$files/usr/local/bin" {} +
		[ -z "${NECMON_TEST_MUSL:-}" ] || install "$build/musl-amd64/musl/necctl" "$files/usr/local/bin"
		env -u MAKEFLAGS make -s -C "$top/userspace" DESTDIR="$files" PREFIX=/usr/local \
			install-files
	fi
	depmod -b "$root" "$release"
	if [ $time = virtual ]; then
		cp "$programs" "$work/initramfs.cpio"
		mkdir "$root/host"
		(cd / && cp -rLp --parents "${taken[@]#/}" "$root/host")
	fi
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >>"$work/initramfs.cpio"
}

# cable A B: two character devices, each of which receives what the other sends.
cable() {
	qemu+=(-chardev "socket,id=$1,path=$work/$1,server=on,wait=off"
		-chardev "socket,id=$2,path=$work/$1")
}

# harness/machine.py finds the ports by these slots and names. The USB controller is UHCI: with
# QEMU's xHCI and Linux 7.3, an adapter can stop receiving after a suspend, even without necmon.
machine() {
	local share=local,security_model=none,multidevs=remap processors=1 memory=2G n
	# With norandmaps, QEMU need not translate libc anew for every process.
	local options=(console=ttyS0 loglevel=4 oops=panic panic=-1 no_timer_check mitigations=off
		norandmaps 8250.nr_uarts=32 kasan_multi_shot log_buf_len=4M cryptomgr.notests
		"guest_init=$init")

	# With a thread for each processor, QEMU may run stale code after the kernel has patched itself,
	# and the guest dies of an int3. Two processors in one thread are slower than one, so only the
	# debug kernel, which looks for races, has two.
	[ "$kernel" != debug ] || processors=2 memory=1G
	qemu=(qemu-system-x86_64 -M "q35,sata=off,smbus=off" -accel "tcg,thread=single"
		-smp "$processors" -m "$memory" -nodefaults -display none -no-reboot
		-serial "file:$results/console.log"
		-kernel "$kernel_dir/vmlinuz" -initrd "$work/initramfs.cpio"
		-virtfs "$share,mount_tag=results,path=$results"
		-device virtio-serial-pci -device piix3-usb-uhci
		-chardev "stdio,id=terminal,signal=off" -device "virtconsole,chardev=terminal")

	# In virtual time each instruction takes 2 ns, and the clock jumps to the next timer whenever the
	# guest is idle. It does so too while QEMU fetches one of this machine's files, so the root is in
	# the initramfs; and while a byte is in a cable, so the kernel's tick keeps each jump short.
	if [ $time = virtual ]; then
		qemu+=(-icount "shift=1,sleep=off" -rtc clock=vm)
		options+=(nohz=off)
	else
		qemu+=(-virtfs "$share,mount_tag=root,path=/,readonly=on")
	fi
	qemu+=(-append "${options[*]}")

	cable monitor monitor-port
	qemu+=(-mon "monitor,mode=control" -device "virtserialport,chardev=monitor-port,name=qmp")
	cable usb0 far-usb0
	cable usb1 far-usb1
	for ((n = 0; n < pairs; n++)); do
		cable "near$n" "far$n"
		qemu+=(-device "pci-serial-2x,addr=$(printf %x $((0x10 + n))),chardev1=near$n,chardev2=far$n")
	done
	qemu+=(-device "pci-serial-2x,addr=1e,chardev1=far-usb0,chardev2=far-usb1")

	# The far end is a virtio console, since the debug kernel has room for no more UARTs.
	cable serdev far-serdev
	iasl -p "$work/serdev" "$top/tests/harness/qemu/serdev.asl" >"$work/iasl.log" ||
		die "$(cat "$work/iasl.log")"
	qemu+=(-device "pci-serial,addr=1d,chardev=serdev" -acpitable "file=$work/serdev.aml"
		-device "virtconsole,chardev=far-serdev")
}

need qemu-system-x86 acpica-tools busybox-static cpio kmod python3 python3-yaml python3-serial
kernel_dir=$("$top/tests/harness/qemu/kernel.sh" "$kernel")
release=$(sed -n 's/^#define UTS_RELEASE "\(.*\)"/\1/p' \
	"$kernel_dir/build/include/generated/utsrelease.h")
case $time-$init in
virtual-plain) programs=$("$top/tests/harness/qemu/root.sh") ;;
virtual-systemd) programs=$("$top/tests/harness/qemu/root.sh" systemd tar) ;;
esac
if [ $init = plain ]; then
	say "Building the tools, and the module for $release"
	for part in tools ${NECMON_TEST_MUSL:+musl-amd64} "$kernel"; do
		"$top/tests/harness/qemu/build.sh" "$part" >&2 || [ -n "$keep_going" ] || die "the build failed"
	done
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
umask 022
initramfs "$@"

# Guests that run in real time spoil each other's timing, and all share $results.
exec 9>"$cache/guest.lock"
flock -n 9 || { say "Waiting for another guest to finish" && flock 9; }

results=$build/results/$kernel
rm -rf "$results"
mkdir -p "$results"
machine
say "Booting Linux $release"
if [ -n "$interactive" ]; then
	timeout --foreground "${limit:-0}" "${qemu[@]}" || true
else
	timeout --foreground "$limit" "${qemu[@]}" </dev/null | cat || true
fi

if [ ! -s "$results/status" ]; then
	tail -n 80 "$results/console.log" >&2
	die "the guest crashed or ran out of time; its console is in $results/console.log"
fi
exit "$(cat "$results/status")"
