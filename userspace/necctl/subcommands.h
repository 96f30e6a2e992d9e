/* SPDX-License-Identifier: GPL-2.0 */
/* The subcommands, by the folder that defines them. main.c has the order of the help. */
#ifndef NECCTL_SUBCOMMANDS_H
#define NECCTL_SUBCOMMANDS_H

#include "base/subcommand.h"

/* controls/ */
extern const struct subcommand cmd_asset, cmd_get, cmd_controls, cmd_lock, cmd_key, cmd_channel,
	cmd_set, cmd_power, cmd_save;
/* bus/ */
extern const struct subcommand cmd_attach, cmd_detach, cmd_doctor, cmd_list, cmd_scan, cmd_status,
	cmd_info, cmd_watch;
/* clock/ */
extern const struct subcommand cmd_clock;
/* keep/ */
extern const struct subcommand cmd_keep;
/* metrics/ */
extern const struct subcommand cmd_metrics;
/* playlog/ */
extern const struct subcommand cmd_playlog;
/* profile/ */
extern const struct subcommand cmd_dump, cmd_restore;
/* raw/ */
extern const struct subcommand cmd_raw;
/* schedule/ */
extern const struct subcommand cmd_holiday, cmd_schedule;
/* wall/ */
extern const struct subcommand cmd_auto_id, cmd_wall;

#endif
