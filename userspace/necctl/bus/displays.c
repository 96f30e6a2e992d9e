// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "bus/compute_module.h"
#include "bus/displays.h"
#include "bus/finding.h"
#include "base/job.h"
#include "base/ipc.h"
#include "controls/control_io.h"
#include "base/request.h"
#include "base/state.h"
#include "base/errors.h"

static void check_monitor(const struct monitor *monitor)
{
	struct control power = control_named("power_mode"), standby = control_named("standby_mode");
	struct text label = monitor_name(monitor);
	struct reading reading;
	int err;

	job_expect(2, NULL);
	err = control_io_read(monitor, &power, NECMON_F_FRESH, &reading);
	if (err == -EINTR)
		return;
	if (request_was_refused(err) && state_answers_settings(monitor)) {
		finding_add(WARNING, "display",
			    text_format("%s (%s) is on, but does not tell its power mode", label.s,
					monitor->model));
		return;
	}
	if (err) {
		finding_add(PROBLEM, "display",
			    text_format("%s: %s", label.s, errors_explain(monitor, err).s));
		return;
	}
	finding_add(OK, "display",
		    text_format("%s (%s) answers, and is %s", label.s, monitor->model,
				reading.text.s));
	if (reading.param.value == NECMON_POWER_ON &&
	    !control_io_read(monitor, &standby, NECMON_F_UNEXPLAINED, &reading) &&
	    text_match(reading.text.s, "eco"))
		finding_add(
			WARNING, "display",
			text_format(
				"%s is set to eco standby, in which it may not hear 'power on'; run 'necctl -b %d -m %u set standby_mode normal --force'",
				label.s, monitor->bus, monitor->id));
	compute_module_check(monitor);
}

/* The next other display behind @from whose serial number equals @monitor's under @compare. */
static const struct monitor *next_twin(const struct targets *listed, const struct monitor *monitor,
				       const struct monitor *from,
				       int (*compare)(const char *, const char *))
{
	const struct monitor *other = from ? from + 1 : listed->monitors;

	for (; *monitor->serial && other < listed->monitors + listed->count; other++) {
		if (other != monitor && !compare(other->serial, monitor->serial))
			return other;
	}
	return NULL;
}

/* "-m serial:" ignores letter case, so this does too. */
static void check_serial(const struct targets *listed, const struct monitor *monitor)
{
	const struct monitor *twin = NULL;

	do {
		twin = next_twin(listed, monitor, twin, strcasecmp);
	} while (twin && (twin->bus != monitor->bus || targets_moved_to(listed, twin)));
	if (twin && twin < monitor)
		finding_add(WARNING, "display",
			    text_format("%s has the serial number of %s, so select them by ID",
					monitor_name(monitor).s, monitor_name(twin).s));
}

static void report_moved(const struct monitor *old, const struct monitor *now)
{
	finding_add(
		WARNING, "display",
		text_format(
			"%s is offline, and its serial number answers as %s, so it has moved; to forget the old ID, run 'echo %u | sudo tee /sys/class/necmon/necmon%d/remove'",
			monitor_name(old).s, monitor_name(now).s, old->id, old->bus));
}

void displays_refresh_twins(const struct targets *listed, int bus)
{
	struct monitor *twins = listed->count > 1 ? calloc(listed->count, sizeof(*twins)) : NULL;
	int count = 0;

	if (!twins)
		return;
	for (int i = 0; i < listed->count; i++) {
		if ((bus == ANY_BUS || bus == listed->monitors[i].bus) &&
		    next_twin(listed, &listed->monitors[i], NULL, strcmp))
			twins[count++] = listed->monitors[i];
	}
	state_refresh_online(twins, count);
	for (int i = 0; i < count; i++)
		targets_lookup(listed, twins[i].bus, twins[i].id)->online = twins[i].online;
	free(twins);
}

void displays_check(const struct targets *listed, const struct monitor *monitor)
{
	const struct monitor *now = targets_moved_to(listed, monitor);

	if (now) {
		report_moved(monitor, now);
	} else {
		check_monitor(monitor);
		check_serial(listed, monitor);
	}
}

void displays_check_doubled(const struct targets *listed, int bus)
{
	struct monitor *after;
	int count = ipc_list_monitors(bus, &after);

	for (int i = 0; i < count; i++) {
		const struct monitor *before = targets_lookup(listed, bus, after[i].id);

		if (before && before->doubled_replies != after[i].doubled_replies)
			finding_add(
				PROBLEM, "display",
				text_format(
					"%s sends doubled replies: most likely two displays share the monitor ID %u; give each its own in its menu",
					monitor_name(before).s, before->id));
	}
	free(after);
}
