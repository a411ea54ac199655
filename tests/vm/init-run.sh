# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
#
# The guest's first process, now on the host's files: creates the panels, runs the
# command, reports its status and powers off. machine.py listens to the ports.
# shellcheck source=/dev/null
. /run/vm/settings

# Sets $port to the device that the host calls $1. Names arrive after the probe.
find_port()
{
	while :; do
		for port in /sys/class/virtio-ports/*; do
			if read -r name 2>/dev/null <"$port/name" && [ "$name" = "$1" ]; then
				port=/dev/${port##*/}
				return
			fi
		done
		usleep 10000
	done
}

# A port can be open only once, so the command gets a pipe, which /dev/stdout can
# open again.
relay()
{
	mkfifo -m 666 "/run/vm/$1"
	find_port "$1"
	cat "/run/vm/$1" >"$port" &
}

finish()
{
	echo "$*" >&3
	poweroff -f
}

find_port control
exec 3>"$port"
while :; do
	echo alive >&3
	sleep 5
done &
spared=$!

relay stderr
stderr_relay=$!
relay stdout
stdout_relay=$!
mkfifo -m 666 /run/vm/stdin
find_port stdin
cat "$port" >/run/vm/stdin &

echo /run/vm/modprobe >/proc/sys/kernel/modprobe
ip link set lo up
hostname vm
modprobe configfs 2>/dev/null
mount -t configfs none /sys/kernel/config 2>/dev/null

for driver in $drivers; do
	modprobe "$driver" || finish "failed cannot load $driver"
done
panel=0
while [ $panel -lt "$panel_count" ]; do
	# The simulator takes a description in one write.
	dd if="$scratch/panel-$panel" of=/sys/kernel/debug/stnlcd-sim/add bs=1M iflag=fullblock \
		status=none || finish "failed cannot create panel $panel"
	panel=$((panel + 1))
done
cd "$working_directory" || finish "failed the guest cannot enter $working_directory"

echo started >&3
(run_command) </run/vm/stdin >/run/vm/stdout 2>/run/vm/stderr 3>&-
status=$?

# What the command left running would hold the pipes open for ever.
for process in /proc/[0-9]*; do
	case ${process#/proc/} in
	1 | "$spared" | "$stdout_relay" | "$stderr_relay") ;;
	*) [ -e "$process/exe" ] && kill -KILL "${process#/proc/}" 2>/dev/null ;;
	esac
done
wait "$stdout_relay" "$stderr_relay" 2>/dev/null
finish "exit $status"
