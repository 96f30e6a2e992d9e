/* SPDX-License-Identifier: GPL-2.0 */
/* The list of subcommands, in the order of the help. X(name) is cmd_name in cmd/name.c. */
#ifndef NECCTL_CMD_H
#define NECCTL_CMD_H

#include "base/subcommand.h"

/* clang-format off */
#define SUBCOMMAND_TABLE(X) \
	X(attach) \
	X(detach) \
	X(list) \
	X(scan) \
	X(status) \
	X(info) \
	X(watch) \
	X(metrics) \
	X(get) \
	X(set) \
	X(power) \
	X(save) \
	X(controls) \
	X(clock) \
	X(schedule) \
	X(holiday) \
	X(playlog) \
	X(asset) \
	X(lock) \
	X(channel) \
	X(key) \
	X(wall) \
	X(auto_id) \
	X(dump) \
	X(restore) \
	X(raw) \
	X(doctor)
/* clang-format on */

#define SUBCOMMAND_DECLARE(name) extern const struct subcommand cmd_##name;
SUBCOMMAND_TABLE(SUBCOMMAND_DECLARE)

#endif
