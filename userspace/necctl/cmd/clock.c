// SPDX-License-Identifier: GPL-2.0
/* clock: read or set the clock that a display's schedule uses. */
#include "cmd/cmd.h"
#include "lib/clock.h"
#include "monitor/request.h"
#include "output/fail.h"
#include "output/report.h"
#include "select/foreach.h"

static void report_clock(const struct monitor *monitor, const struct tm *time)
{
	report_string(report_monitor(monitor), "clock", clock_format(time).s);
	if (report_is_json() && clock_has_summer_flag(monitor->model))
		report_put(monitor, "summer_time", json_object_new_boolean(time->tm_isdst > 0));
}

static int read_clock(const struct monitor *monitor, const void *context)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_CLOCK_READ, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);
	struct tm time;

	(void)context;
	if (err || !clock_decode(&reply, NECMON_CODE_DIGITS, &time))
		return fail_if(monitor, err ?: -EBADMSG, "clock");
	report_clock(monitor, &time);
	return 0;
}

/* With no time given, read the clock anew for each display: a full bus takes over a minute. */
static int write_clock(const struct monitor *monitor, const void *context)
{
	const struct tm *given = context;
	struct tm wanted = given ? *given : (struct tm){};
	bool is_known = given || clock_local(time(NULL), &wanted);
	struct necmon_msg request;
	int err;

	if (!clock_has_summer_flag(monitor->model))
		wanted.tm_isdst = 0;
	if (!is_known || !clock_encode(&wanted, &request))
		return fail_on(monitor, -EIO, "this computer's own clock is not set");
	err = fail_if(monitor, request_write(monitor, &request), "clock");
	if (!err)
		report_clock(monitor, &wanted);
	return err;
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
		return foreach_selected(args, 0, write_clock, NULL);
	if (args->count == 1 || !text_match(args->words[0], "set"))
		return fail_usage("usage: necctl clock [sync|set 2026-03-01 09:30]");
	when = text_format("%s%s%s", args->words[1], args->words[2] ? " " : "",
			   args->words[2] ?: "");
	if (clock_parse(when.s, &time, &why))
		return fail_usage("%s", why.s);
	return foreach_selected(args, 0, write_clock, &time);
}

const struct subcommand cmd_clock = {
	.name = "clock",
	.usage = "[sync|set TIME]",
	.summary = "read or set the clock",
	.help = "Read a display's clock, or set it to this computer's local time or to TIME.\n"
		"Displays count no seconds.\n\n"
		"  necctl -m all clock sync\n"
		"  necctl clock set 2026-03-01 09:30",
	.options = TAKES_TARGETS,
	.max = 3,
	.choices = { "sync set" },
	.run = run_clock,
};
