#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Unpack Debian's Prometheus, promtool and node exporter, and link them as $NECMON_BUILD/prometheus.
# Installing them would start two servers on this machine.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/harness/qemu/packages.sh
. "$(dirname "$0")/packages.sh"

use_archive "$host_release" amd64
packages=(prometheus prometheus-node-exporter)
# A package of its own from Debian 13 on.
[ -z "$(field promtool Version)" ] || packages+=(promtool)
dir=$cache/prometheus-$(version_of prometheus)-$(version_of prometheus-node-exporter)
fill "$dir" unpack "${packages[@]}"
mkdir -p "$build"
ln -sfn "$dir/usr/bin" "$build/prometheus"
