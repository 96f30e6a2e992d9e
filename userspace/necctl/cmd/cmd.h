/* SPDX-License-Identifier: GPL-2.0 */
/* The list of subcommands. */
#ifndef NECCTL_CMD_H
#define NECCTL_CMD_H

#include "cli/subcommand.h"

extern const struct subcommand cmd_attach, cmd_detach, cmd_list, cmd_scan, cmd_status, cmd_info,
	cmd_watch, cmd_get, cmd_set, cmd_power, cmd_save, cmd_controls, cmd_clock, cmd_schedule,
	cmd_asset, cmd_lock, cmd_channel, cmd_key, cmd_wall, cmd_dump, cmd_restore, cmd_raw,
	cmd_doctor, cmd_complete;

#endif
