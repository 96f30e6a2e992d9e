#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A short session with four simulated displays behind a UART. On the host, this script boots a
# guest and runs itself there.
set -euo pipefail

if [ -z "${NECMON_KERNEL:-}" ]; then
	options=(-t 180)
	[ -t 0 ] && [ -t 1 ] && options=(-i)
	exec "$(dirname "$0")/boot.sh" "${options[@]}" "$(realpath "$0")"
fi

show() {
	printf '\n# %s\n' "$1"
	# The guest's output is always a terminal, and a log is no place for progress lines.
	if [ -t 0 ]; then eval "$1"; else eval "$1" 2>&1 | cat; fi
}

# The two ends of the first of the guest's null-modem cables.
port=/dev/ttyS4 far=/dev/ttyS5

mkfifo /run/necsim.out
necsim --tty $far --control /run/necsim --log /run/necsim.log --interval 600 \
	1:P402 2:V422 3:V423 4:X461UNV </dev/null >/run/necsim.out &
exec 3</run/necsim.out
read -r -u 3
echo "Four simulated displays are on $port. The line carries one packet every 0.6 s."

display=/sys/class/necmon/necmon0-1
show "necctl attach $port --ids 1-4"
show "necctl list"
show "cat $display/model"
show "echo 80 > $display/backlight"
show "cat $display/backlight"
show "necctl -m 1 save"

# The sensors appear once the driver has had a turn to ask how many there are.
for _ in {1..100}; do
	compgen -G "$display/hwmon*/temp1_input" >/dev/null && break
	sleep 0.2
done
show "cat $display/hwmon*/temp?_input"

if [ -t 0 ]; then
	cat <<-END

		This is the guest's shell; "exit" ends it. Things to try:
		  necctl status
		  necctl -m all set backlight 30
		  necctl --help
		  tail /run/necsim.log
	END
	cd $display
	PS1='guest:\W# ' bash --norc || true
fi
