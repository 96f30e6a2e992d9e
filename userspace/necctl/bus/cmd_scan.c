// SPDX-License-Identifier: GPL-2.0
/* scan: probe monitor IDs for displays. */
#include <stdlib.h>

#include "subcommands.h"
#include "base/ipc.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/buses.h"
#include "base/scan_state.h"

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
			    bus_endpoint(bus), ids_format(&dropped).s);
}

static int scan(const struct args *args)
{
	struct ids ids, none = {};
	int count, err = 0;
	struct bus *buses;
	struct text why;

	if (ids_parse(args->words[0] ?: "1-100", &ids, &why))
		return fail_usage("%s", why.s);
	count = buses_find(args->option[OPT_BUS], &buses);
	for (int i = 0; i < count && !err; i++) {
		warn_dropped_ids(&buses[i], &ids);
		err = set_scan(&buses[i], &ids);
	}
	for (int i = 0; i < count && !err; i++)
		err = fail_if(NULL, scan_state_finish(buses[i].number), bus_endpoint(&buses[i]));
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
	.options = TAKES(BUS),
	.max = 1,
	.layout = LAYOUT_TABLE,
	.run = scan,
};
