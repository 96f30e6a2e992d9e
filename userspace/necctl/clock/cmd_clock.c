// SPDX-License-Identifier: GPL-2.0
/* clock: read or set the clock that a display's schedule uses, or set this computer's from it. */
#include <stdlib.h>

#include "subcommands.h"
#include "clock/system_clock.h"
#include "clock/clock.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/monotonic.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/buses.h"
#include "base/foreach.h"

#define SCAN_CHECK_MS 100

static void report_clock(const struct monitor *monitor, const struct tm *time)
{
	report_string(report_monitor(monitor), "clock", clock_format(time).s);
	if (report_is_json() && clock_has_summer_flag(monitor->model))
		report_put(monitor, "summer_time", json_object_new_boolean(time->tm_isdst > 0));
}

static int fail_clock(const struct monitor *monitor, int err)
{
	if (err == -EOPNOTSUPP && ipc_lacks_command())
		return fail_on(monitor, err, "clock: this display has no clock");
	return fail_if(monitor, err, "clock");
}

static int ask_clock(const struct monitor *monitor, struct tm *time)
{
	int err = fail_clock(monitor, request_clock(monitor, time));

	if (!err)
		report_clock(monitor, time);
	return err;
}

static int read_clock(const struct monitor *monitor, const void *context)
{
	struct tm time;

	(void)context;
	return ask_clock(monitor, &time);
}

struct setting_time {
	struct tm wanted;
	long long since_ms;
	struct tm now;
};

/* The clock runs, and may have kept its seconds. */
static int shows_time(const struct monitor *monitor, void *context)
{
	struct setting_time *setting = context;
	int err = request_clock(monitor, &setting->now);
	struct tm wanted = setting->wanted, now = setting->now;
	time_t ahead = err ? 0 : timegm(&now) - timegm(&wanted) + setting->wanted.tm_sec;

	return err ?: ahead >= 0 && ahead <= 60 + (monotonic_ms() - setting->since_ms) / 1000;
}

/* With no time given, read the clock anew for each display: a full bus takes over a minute. */
static int write_clock(const struct monitor *monitor, const void *context)
{
	const struct tm *given = context;
	struct tm wanted = given ? *given : (struct tm){};
	bool is_known = given || clock_local(time(NULL), &wanted);
	struct setting_time setting = { .wanted = wanted, .since_ms = monotonic_ms() };
	struct necmon_msg request;
	int err;

	if (!clock_has_summer_flag(monitor->model))
		wanted.tm_isdst = 0;
	if (!is_known || !clock_encode(&wanted, &request))
		return fail_on(monitor, -EIO, "this computer's own clock is not set");
	err = request_confirm(monitor, request_write(monitor, &request), shows_time, &setting);
	if (err == -EIO)
		return fail_kept(monitor, "clock", clock_format(&wanted).s,
				 clock_format(&setting.now).s);
	if (!fail_clock(monitor, err))
		report_clock(monitor, &wanted);
	return err;
}

static bool leave_system_clock(void)
{
	if (!system_clock_is_synchronized())
		return false;
	report_line("the system clock is synchronized, so it is left alone");
	return true;
}

static int copy_to_system(const struct monitor *monitor, const void *context)
{
	int changed = 0, err;
	struct tm time;
	time_t minute;

	(void)context;
	err = ask_clock(monitor, &time);
	if (err)
		return err;
	minute = clock_to_seconds(&time);
	if (minute < 0)
		return fail_on(
			monitor, -EIO,
			"its clock says %s, so it was never set; run 'necctl clock set' or 'necctl clock sync' once",
			clock_format(&time).s);
	/* Again, since the display may have kept us waiting for minutes. */
	if (!leave_system_clock()) {
		changed = system_clock_set_minute(minute);
		if (changed < 0)
			return fail_on(monitor, changed, "cannot set the system clock: %s",
				       changed == -EPERM ? "not allowed; use sudo" :
							   strerror(-changed));
		report_line("the system clock %s %s, as on %s",
			    changed ? "is set to" : "already says", clock_format(&time).s,
			    monitor_name(monitor).s);
	}
	report_put(monitor, "system_clock_set", json_object_new_boolean(changed));
	return 0;
}

/* Returns the ID of the display that holds this computer, or else of the first that answers; or 0. */
static unsigned int best_source(const struct bus *bus)
{
	struct monitor *monitors;
	int count = ipc_list_monitors(bus->number, &monitors);
	unsigned int id = bus->watchdog_id;

	for (int i = 0; i < count && !id; i++)
		id = monitors[i].online ? monitors[i].id : 0;
	free(monitors);
	return id;
}

/* Selects a display in @args if it can, with @name as room for its bus. At boot that takes a wait. */
static int select_source(struct args *args, struct text *name)
{
	for (bool is_scanning = true; is_scanning;) {
		struct bus *buses;
		int count = buses_find(args->option[OPT_BUS], &buses);
		unsigned int id = 0;

		if (count < 0)
			return count;
		is_scanning = false;
		for (int i = 0; i < count; i++) {
			unsigned int found = !id || buses[i].watchdog_id ? best_source(&buses[i]) :
									   0;

			is_scanning |= bus_is_scanning(&buses[i]);
			if (found)
				*name = text_format("%d", buses[i].number);
			id = found ?: id;
		}
		free(buses);
		if (id) {
			args->option[OPT_BUS] = name->s;
			args->selector.kind = SELECT_IDS;
			ids_add(&args->selector.ids, id);
			return 0;
		}
		if (interrupt_poll(NULL, 0, SCAN_CHECK_MS))
			return -EINTR;
	}
	return fail(-ENODEV, "no display answers; try 'necctl doctor'");
}

static int clock_to_system(struct args args)
{
	struct text bus;
	int err;

	if (foreach_is_broadcast(&args) || args.selector.ids.count > 1)
		return fail_usage(
			"the system clock is set from one display; name just that with -m");
	if (leave_system_clock())
		return 0;
	err = args.selector.kind == SELECT_NOTHING ? select_source(&args, &bus) : 0;
	return err ?: foreach_selected(&args, TARGETS_WAIT, copy_to_system, NULL);
}

static int run_clock(const struct args *args)
{
	struct text when, why;
	struct tm time;

	if (!args->count) {
		report_layout(LAYOUT_VALUES);
		return foreach_selected(args, 0, read_clock, NULL);
	}
	if (args->count == 1 && text_match(args->words[0], "sync"))
		return foreach_selected(args, TARGETS_LOCK, write_clock, NULL);
	if (args->count == 1 && text_match(args->words[0], "to-system"))
		return clock_to_system(*args);
	if (args->count == 1 || !text_match(args->words[0], "set"))
		return fail_usage("usage: necctl clock [sync|to-system|set 2026-03-01 09:30]");
	when = text_format("%s%s%s", args->words[1], args->words[2] ? " " : "",
			   args->words[2] ?: "");
	if (clock_parse(when.s, &time, &why))
		return fail_usage("%s", why.s);
	return foreach_selected(args, TARGETS_LOCK, write_clock, &time);
}

const struct subcommand cmd_clock = {
	.name = "clock",
	.usage = "[sync|to-system|set TIME]",
	.summary = "read or set the clock",
	.help = "Read a display's clock, or set it to this computer's local time or to TIME.\n"
		"Displays count no seconds. to-system sets this computer's clock from a\n"
		"display's, unless it is synchronized already.\n\n"
		"  necctl -m all clock sync\n"
		"  necctl clock set 2026-03-01 09:30",
	.options = TAKES_TARGETS | TAKES_VERIFY,
	.max = 3,
	.choices = { "sync set to-system" },
	.run = run_clock,
};
