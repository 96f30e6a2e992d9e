// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/job.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/state.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/buses.h"
#include "base/foreach.h"
#include "base/scan_state.h"

#define LOCK_RETRY_MS 100
#define LOCK_NOTE_MS  10000

static void report_absent(const struct monitor *monitor)
{
	if (scan_state_will_reach(monitor->bus, monitor->id))
		fail_report(
			monitor, -ENODEV,
			"no such display so far, because the scan has not got to this ID; try again when it has, or attach with --ids");
	else
		fail_report_errno(monitor, -ENODEV, NULL);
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

/* @unreached has a flag for each of @targets. */
struct visitor {
	const struct targets *targets;
	int (*visit)(const struct monitor *monitor, const void *context);
	const void *context;
	bool *unreached;
};

static int lock_monitor(const struct monitor *monitor)
{
	int err;

	for (int waited_ms = 0; (err = ipc_lock(monitor, true)) == -EBUSY;
	     waited_ms += LOCK_RETRY_MS) {
		if (waited_ms == LOCK_NOTE_MS)
			report_note("%s: waiting for another program to finish with it",
				    monitor_name(monitor).s);
		if (job_sleep(LOCK_RETRY_MS))
			return -EINTR;
	}
	return fail_if(monitor, err, NULL);
}

static int prepare_and_visit(const struct visitor *visitor, struct monitor *monitor)
{
	unsigned int flags = visitor->targets->flags;
	int err = flags & TARGETS_LOCK ? lock_monitor(monitor) : 0;

	if (err)
		return err;
	/* If it is silent, so it will be to the task, which can say more. */
	if (flags & TARGETS_IDENTIFY)
		state_identify(monitor);
	err = visitor->visit(monitor, visitor->context);
	if (flags & TARGETS_LOCK)
		ipc_lock(monitor, false);
	return err;
}

static int visit_target(const struct monitor *monitor, const void *context)
{
	const struct visitor *visitor = context;
	int err;

	if (interrupt_pending()) {
		visitor->unreached[monitor - visitor->targets->monitors] = true;
		if (report_is_json()) {
			report_string(report_monitor(monitor), "errno", "EINTR");
			report_string(report_monitor(monitor), "error", "not reached");
		}
		return -EINTR;
	}
	report_monitor(monitor);
	if (monitor->absent) {
		report_absent(monitor);
		return -ENODEV;
	}
	err = prepare_and_visit(visitor,
				&visitor->targets->monitors[monitor - visitor->targets->monitors]);
	return err == -EINTR ? fail_on(monitor, err, "interrupted") : err;
}

void foreach_target(const struct targets *targets,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context)
{
	struct visitor visitor = { targets, visit, context, NULL };
	struct text labels = {};

	if (targets->count < 1)
		return;
	visitor.unreached = calloc(targets->count, sizeof(*visitor.unreached));
	if (!visitor.unreached) {
		fail_report_errno(NULL, -ENOMEM, NULL);
		return;
	}
	job_run(targets->monitors, targets->count, visit_target, &visitor);
	for (int i = 0; i < targets->count; i++) {
		if (visitor.unreached[i])
			text_join(&labels, ", ", "%s", monitor_name(&targets->monitors[i]).s);
	}
	if (*labels.s)
		fail_report(NULL, -EINTR, "interrupted before %s", labels.s);
	free(visitor.unreached);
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

bool foreach_verifies(const struct args *args)
{
	struct bus *buses;
	int count = ipc_list_buses(&buses);
	bool verifies = false;

	for (int i = 0; i < count; i++) {
		if (!args->option[OPT_BUS] || buses_match_name(&buses[i], args->option[OPT_BUS]))
			verifies = verifies || ipc_verifies(buses[i].number);
	}
	free(buses);
	return verifies;
}

bool foreach_is_broadcast(const struct args *args)
{
	return args->selector.kind == SELECT_ALL || args->selector.kind == SELECT_GROUP;
}

int foreach_address(const struct args *args,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context)
{
	struct monitor *broadcasts;
	struct bus *buses;
	int count, err;

	if (!foreach_is_broadcast(args))
		return foreach_selected(args, 0, visit, context);
	count = buses_find(args->option[OPT_BUS], &buses);
	if (count < 1)
		return count;
	broadcasts = calloc(count, sizeof(*broadcasts));
	for (int i = 0; broadcasts && i < count; i++)
		broadcasts[i] = (struct monitor){ buses[i].number, .group = args->selector.group };
	err = broadcasts ? job_run(broadcasts, count, visit, context) :
			   fail_if(NULL, -ENOMEM, NULL);
	free(broadcasts);
	free(buses);
	return err;
}
