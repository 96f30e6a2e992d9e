// SPDX-License-Identifier: GPL-2.0
/* list and scan: the displays that the driver knows, and looking for more. */
#include <stdlib.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/ipc.h"
#include "base/report.h"
#include "base/targets.h"
#include "subcommands.h"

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
	.options = OPTIONS(&opt_bus, &opt_monitor),
	.layout = LAYOUT_TABLE,
	.run = list,
};

static int set_scan(const struct bus *bus, const struct ids *ids)
{
	struct bus_setting setting = { .attribute = NECMON_A_SCAN, .ids = ids };

	return fail_if(NULL, ipc_set_bus(bus->number, &setting), bus_endpoint(bus));
}

static void warn_dropped_ids(const struct bus *bus, const struct ids *ids)
{
	struct ids dropped = {};

	for (unsigned int i = 0; i < bus->scan.count; i++) {
		if (!ids_has(ids, bus->scan.id[i]))
			ids_add(&dropped, bus->scan.id[i]);
	}
	if (dropped.count)
		report_note("this replaces a scan of %s that had not got to %s yet",
			    bus_endpoint(bus), ids_format(&dropped));
}

static int scan(const struct args *args)
{
	struct ids ids, none = {};
	int count, err = 0;
	struct bus *buses;
	const char *why;

	if (ids_parse(args->words[0] ?: "1-100", &ids, &why))
		return fail_usage("%s", why);
	count = buses_find(option(args, &opt_bus), &buses);
	for (int i = 0; i < count && !err; i++) {
		warn_dropped_ids(&buses[i], &ids);
		err = set_scan(&buses[i], &ids);
	}
	for (int i = 0; i < count && !err; i++)
		err = fail_if(NULL, scan_finish(buses[i].number), bus_endpoint(&buses[i]));
	for (int i = 0; i < count && err == -EINTR; i++)
		set_scan(&buses[i], &none);
	free(buses);
	return count < 0 ? count : err ?: cmd_list.run(args);
}

const struct subcommand cmd_scan = {
	.name = "scan",
	.usage = "[LIST]",
	.summary = "look for displays",
	.help = "Probe monitor IDs, by default all 100, and then list the displays. An ID that\n"
		"nobody has takes 0.64 seconds, and a display 2 to 4. Ctrl-C ends the scan.\n\n"
		"  necctl scan 1-9,12",
	.options = OPTIONS(&opt_bus),
	.max = 1,
	.layout = LAYOUT_TABLE,
	.run = scan,
};
