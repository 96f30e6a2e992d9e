#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The compilers and packaging programs that these tests run.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

need "${tool_packages[@]}" "${deb_packages[@]}" lintian pahole python3-jsonschema python3-yaml \
	dt-schema gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
for kernel in 6.1 6.12 source arm64 armhf; do
	"$top/tests/harness/qemu/kernel.sh" $kernel >/dev/null
done
