#!/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# The emulated Pi's first process: loads modules as udev would, runs /script, and halts.
mkdir -p /proc /sys /dev
/busybox mount -t proc none /proc
mount -t sysfs none /sys
mount -t debugfs none /sys/kernel/debug
mount -t devtmpfs none /dev
exec >/dev/kmsg 2>&1

# The hosts first, then the devices that appear on them. Many have no module here.
for bus in platform i2c spi; do
	cat /sys/bus/$bus/devices/*/uevent 2>/dev/null | sed -n 's/^MODALIAS=//p' |
		while read -r alias; do
			modprobe -q "$alias"
		done
done

sh /script
halt -f
