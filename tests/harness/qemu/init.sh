#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The initramfs: switch to the host's files, read-only under an overlay in memory.
set -e

/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /changes /new
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
xargs modprobe -a </boot-modules

# Otherwise the module would make a bus of the node in serdev.asl in every test.
echo 0 >/sys/bus/serial/drivers_autoprobe

share=trans=virtio,version=9p2000.L,msize=512000
if [ ! -d /host ]; then
	mkdir /host
	mount -t 9p -o "$share,ro,cache=loose" root /host
fi
mount -t tmpfs -o mode=755,size=75% changes /changes
mkdir /changes/upper /changes/work
mount -t overlay -o lowerdir=/host,upperdir=/changes/upper,workdir=/changes/work root /new

mkdir -p /new/usr/lib/modules /dev/pts /dev/shm
mount -t tmpfs -o mode=755 modules /new/usr/lib/modules
mount -t tmpfs -o mode=755 run /new/run
mount -t tmpfs shm /dev/shm
mount -t devpts -o gid=5,mode=620,ptmxmode=666 devpts /dev/pts
mount -t debugfs debugfs /sys/kernel/debug
mount -t tracefs tracefs /sys/kernel/tracing

# An automatic scan takes seconds, which would upset the timing of the test that is running.
[ ! -e /sys/kernel/debug/kmemleak ] || echo scan=off >/sys/kernel/debug/kmemleak

cp -a /lib/modules/. /new/usr/lib/modules
cp -a /files/. /new
mkdir /new/run/guest/results
mount -t 9p -o "$share" results /new/run/guest/results

ln -s /proc/self/fd /dev/fd
ln -s fd/0 /dev/stdin
ln -s fd/1 /dev/stdout
ln -s fd/2 /dev/stderr
hostname guest
ip link set lo up
for directory in proc sys dev; do
	mount --move "/$directory" "/new/$directory"
done

# Unlike switch_root, this does not empty the initramfs, which may hold the overlay's lower layer.
enter() {
	cd /new
	mount --move . /
	exec chroot . "$@"
}

if [ "${guest_init:?}" = systemd ]; then
	# The host may be a container, and its disks and services are not the guest's.
	rm -rf /new/.dockerenv /new/etc/fstab /new/etc/crypttab /new/etc/systemd/system/* \
		/new/usr/sbin/policy-rc.d
	# systemd-tmpfiles would empty /tmp, where the checkout may be; the others only take time.
	for unit in systemd-tmpfiles-setup ldconfig systemd-hwdb-update systemd-sysusers \
		systemd-binfmt; do
		ln -s /dev/null "/new/etc/systemd/system/$unit.service"
	done
	echo 00000000000000000000000000000001 >/new/etc/machine-id
	enter /lib/systemd/systemd --unit=guest.service
fi
enter /run/guest/session
