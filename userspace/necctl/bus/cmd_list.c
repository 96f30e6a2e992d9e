// SPDX-License-Identifier: GPL-2.0
/* list: the displays that the driver knows. */
#include "subcommands.h"
#include "base/ipc.h"
#include "base/report.h"
#include "base/foreach.h"

static int list_monitor(const struct monitor *monitor, const void *context)
{
	struct json_object *row = report_monitor(monitor);
	struct bus bus;

	(void)context;
	if (!ipc_get_bus(monitor->bus, &bus)) {
		report_string(row, "tty", report_is_json() ? bus.tty : bus_endpoint(&bus));
		if (report_is_json() && *bus.address)
			report_string(row, "address", bus.address);
		if (report_is_json() && *bus.serdev)
			report_string(row, "serdev", bus.serdev);
	}
	report_string(row, "model", monitor->model);
	report_string(row, "serial", monitor->serial);
	report_put(monitor, "online", json_object_new_boolean(monitor->online));
	return 0;
}

static int list(const struct args *args)
{
	const unsigned int flags = TARGETS_DEFAULT_ALL | TARGETS_MAY_BE_NONE | TARGETS_NO_WAIT |
				   TARGETS_KEEP_MOVED;

	return foreach_selected(args, flags, list_monitor, NULL);
}

const struct subcommand cmd_list = {
	.name = "list",
	.summary = "list the displays",
	.help = "List the displays that the driver knows, without touching the line.",
	.options = TAKES_TARGETS,
	.layout = LAYOUT_TABLE,
	.run = list,
};
