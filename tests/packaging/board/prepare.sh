#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The emulators. Each test asks for its own kernel, so that running one fetches no other.
set -euo pipefail
# shellcheck source=tests/harness/qemu/common.sh
. "$(dirname "$0")/../../harness/qemu/common.sh"

need qemu-system-x86 qemu-system-arm device-tree-compiler busybox-static cpio kmod
