#!/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
#
# The guest's first process: makes the host's files its root. The initramfs holds
# /settings, written by initramfs.py, which sets the variables used here.
set -e
# shellcheck source=/dev/null
. /settings

mkdir /proc /host /changes /guest
# The shell finds the other applets through /proc/self/exe.
/busybox mount -t proc none /proc
for module in $boot_modules; do
	insmod "/$module"
done

options=trans=virtio,version=9p2000.L,msize=512000,noxattr
mount -t 9p -o "$options,ro,cache=loose" host /host

# The overlay gives room for mount points and modules. It also remembers that a
# file is missing, which 9p does not, and Python looks for many.
mount -t tmpfs -o mode=755 changes /changes
mkdir /changes/files /changes/work
mount -t overlay -o lowerdir=/host,upperdir=/changes/files,workdir=/changes/work root /guest

mount -t proc none /guest/proc
mount -t sysfs none /guest/sys
mount -t debugfs none /guest/sys/kernel/debug
mount -t devtmpfs none /guest/dev
mount -t tmpfs -o mode=755 run /guest/run
mkdir -p /guest/dev/pts /guest/dev/shm /guest/run/lock /guest/run/vm/home /guest/usr/lib/modules
mount -t devpts -o ptmxmode=666 devpts /guest/dev/pts
mount -t tmpfs shm /guest/dev/shm
ln -s /proc/self/fd /guest/dev/fd
ln -s fd/0 /guest/dev/stdin
ln -s fd/1 /guest/dev/stdout
ln -s fd/2 /guest/dev/stderr

rm -rf "/guest/usr/lib/modules/$release"
ln -s "$scratch/modules" "/guest/usr/lib/modules/$release"
cp /busybox /settings /init-run.sh /guest/run/vm
ln -s busybox /guest/run/vm/modprobe

# /tmp takes writes, which stay in the guest's memory. A checkout there does not.
mount -o bind /guest/tmp /guest/tmp
case $checkout in
/tmp/*)
	mount -o bind "/guest$checkout" "/guest$checkout"
	mount -o remount,bind,ro "/guest$checkout"
	;;
esac
if [ -n "$out" ]; then
	mkdir -p "/guest$out"
	mount -t 9p -o "$options,cache=mmap" out "/guest$out"
fi
mount -o remount,bind,ro /guest

exec switch_root /guest /run/vm/busybox sh /run/vm/init-run.sh
