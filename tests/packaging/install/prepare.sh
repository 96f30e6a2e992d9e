#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# These tests boot what they have installed.
exec "$(dirname "$0")/../board/prepare.sh"
