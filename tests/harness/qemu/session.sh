#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Run the job on the host's terminal, leave its exit status for boot.sh, and end the guest.

setsid -c /bin/bash /run/guest/job <>/dev/hvc0 >&0 2>&0
echo $? >/run/guest/results/status
reboot -f
