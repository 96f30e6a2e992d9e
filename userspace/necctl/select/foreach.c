// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/interrupt.h"
#include "lib/ipc.h"
#include "output/fail.h"
#include "output/progress.h"
#include "output/report.h"
#include "select/buses.h"
#include "select/foreach.h"
#include "select/scan_state.h"

static void report_absent(const struct monitor *monitor)
{
	if (scan_state_will_reach(monitor->bus, monitor->id))
		fail_report(
			monitor, -ENODEV,
			"no such display so far, because the scan has not got to this ID; try again within a minute, or attach with --ids");
	else
		fail_report_errno(monitor, -ENODEV, NULL);
}

static void report_unreached(const struct monitor *monitors, int count)
{
	struct text labels = {};

	for (int i = 0; i < count; i++) {
		text_join(&labels, ", ", "%s", monitor_name(&monitors[i]).s);
		if (report_is_json()) {
			report_string(report_monitor(&monitors[i]), "errno", "EINTR");
			report_string(report_monitor(&monitors[i]), "error", "not reached");
		}
	}
	if (count)
		fail_report(NULL, -EINTR, "interrupted before %s", labels.s);
}

void foreach_warn_offline(const struct monitor *broadcast)
{
	struct targets listed;
	struct ids offline = {};

	listed.count = ipc_list_monitors(ANY_BUS, &listed.monitors);
	for (int i = 0; i < listed.count; i++) {
		const struct monitor *monitor = &listed.monitors[i];

		if (monitor->bus == broadcast->bus && !monitor->online &&
		    monitor->power != NECMON_POWER_OFF && !targets_moved_to(&listed, monitor))
			ids_add(&offline, monitor->id);
	}
	free(listed.monitors);
	if (offline.count)
		report_note("warning: %s: %s %s %s offline, and may have missed it",
			    monitor_name(broadcast).s, offline.count > 1 ? "displays" : "display",
			    ids_format(&offline).s, offline.count > 1 ? "are" : "is");
}

void foreach_target(const struct targets *targets,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context)
{
	for (int i = 0; i < targets->count; i++) {
		const struct monitor *monitor = &targets->monitors[i];

		if (interrupt_pending()) {
			report_unreached(monitor, targets->count - i);
			return;
		}
		if (targets->count > 1)
			progress_show("%s (%d of %d)", monitor_name(monitor).s, i + 1,
				      targets->count);
		report_monitor(monitor);
		if (monitor->absent)
			report_absent(monitor);
		else if (visit(monitor, context) == -EINTR)
			fail_report(monitor, -EINTR, "interrupted");
	}
}

int foreach_selected(const struct args *args, unsigned int flags,
		     int (*visit)(const struct monitor *monitor, const void *context),
		     const void *context)
{
	struct targets targets;
	int err = targets_find(args, flags, &targets);

	foreach_target(&targets, visit, context);
	free(targets.monitors);
	return err;
}

bool foreach_is_broadcast(const struct args *args)
{
	return args->selector.kind == SELECT_ALL || args->selector.kind == SELECT_GROUP;
}

int foreach_address(const struct args *args,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context)
{
	struct bus *buses;
	int count, err = 0;

	if (!foreach_is_broadcast(args))
		return foreach_selected(args, 0, visit, context);
	count = buses_find(args->option[OPT_BUS], &buses);
	for (int i = 0; i < count; i++) {
		struct monitor broadcast = { .bus = buses[i].number,
					     .group = args->selector.group };

		err = visit(&broadcast, context) ?: err;
	}
	free(buses);
	return count < 0 ? count : err;
}
