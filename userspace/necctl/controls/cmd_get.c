// SPDX-License-Identifier: GPL-2.0
/* get: read controls. */
#include "base/complete.h"
#include "subcommands.h"
#include "base/job.h"
#include "controls/control_io.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

static int get_values(const struct monitor *monitor, const void *context)
{
	const struct args *args = context;
	u32 flags = args->option[OPT_FRESH] ? NECMON_F_FRESH : 0;
	int err = 0;

	for (int i = 0; i < args->count; i++) {
		struct control control = control_named(args->words[i]);
		struct reading reading;

		report_put(monitor, control.name, NULL);
		if (err && err != -EBADMSG && !request_was_refused(err))
			continue;
		job_expect(args->count - i, control.name);
		err = control_io_read(monitor, &control, flags, &reading);
		if (!fail_if(monitor, err, control.name))
			report_put(monitor, control.name, report_value(&control, reading.text.s));
	}
	return err;
}

static int get(const struct args *args)
{
	for (int i = 0; i < args->count; i++) {
		struct control control;
		struct text why;

		if (control_find(args->words[i], &control, &why))
			return fail_usage("%s", why.s);
		if (!(control.spec.flags & NECMON_CTL_READ) && !control.by_number &&
		    !control.maximum)
			return fail_usage("%s is an action, which can only be set", control.name);
	}
	return foreach_selected(args, 0, get_values, args);
}

static void complete(char *const *words, int count)
{
	(void)words;
	(void)count;
	complete_controls(NECMON_CTL_READ);
}

const struct subcommand cmd_get = {
	.name = "get",
	.usage = "NAME...",
	.summary = "read controls",
	.help = "Read controls. 'necctl controls' lists their names. NAME_max is the display's\n"
		"maximum, and an opcode such as 02-1A reads the number on the line. One name on\n"
		"one display prints the bare value.\n\n"
		"  necctl get backlight\n"
		"  necctl -m all get input volume temperature.2",
	.options = TAKES_TARGETS | TAKES(FRESH),
	.min = 1,
	.max = MANY,
	.layout = LAYOUT_VALUES,
	.complete = complete,
	.run = get,
};
