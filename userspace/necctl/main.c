// SPDX-License-Identifier: GPL-2.0
/* necctl. This file ties the features to the core in base/, which knows none of them. */
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/report.h"
#include "clock/zone.h"
#include "controls/catalog.h"
#include "schedule/event.h"
#include "schedule/holiday.h"
#include "subcommands.h"

/* clang-format off */
static const struct subcommand_group subcommands[] = {
	{ "Ports", SUBCOMMANDS(&cmd_attach, &cmd_detach, &cmd_scan, &cmd_doctor) },
	{ "State", SUBCOMMANDS(&cmd_list, &cmd_status, &cmd_info, &cmd_watch, &cmd_metrics,
			       &cmd_playlog) },
	{ "Settings", SUBCOMMANDS(&cmd_get, &cmd_set, &cmd_power, &cmd_save, &cmd_controls,
				  &cmd_dump, &cmd_restore, &cmd_keep) },
	{ "Time", SUBCOMMANDS(&cmd_clock, &cmd_schedule, &cmd_holiday) },
	{ "Video walls", SUBCOMMANDS(&cmd_wall, &cmd_auto_id) },
	{ "Other", SUBCOMMANDS(&cmd_asset, &cmd_lock, &cmd_channel, &cmd_key, &cmd_raw) },
	{}
};

/* clang-format on */

/* The controls that features add to the catalog. */
static const struct catalog_row *const feature_controls[] = {
	event_catalog,
	holiday_catalog,
	zone_catalog,
	NULL,
};

int main(int argc, char **argv)
{
	int err, status;

	interrupt_catch();
	catalog_init(feature_controls);
	err = subcommand_dispatch(subcommands, argc, argv);
	if (err)
		report_status(err);
	ipc_close();
	status = report_end();
	interrupt_reraise();
	return status;
}
