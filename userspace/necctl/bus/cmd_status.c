// SPDX-License-Identifier: GPL-2.0
/* status: the state of each display, in one table. */
#include "subcommands.h"
#include "base/job.h"
#include "controls/control_io.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

static const struct {
	const char *name;
	bool needs_power;
} columns[] = {
	{ "power_mode", false }, { "input", true },	 { "backlight", true },
	{ "temperature", true }, { "diagnosis", false },
};

static int read_status(const struct monitor *monitor, const void *context)
{
	const struct args *args = context;
	/* Whatever the reason for a refusal, the column stays empty. */
	u32 flags = NECMON_F_UNEXPLAINED | (args->option[OPT_FRESH] ? NECMON_F_FRESH : 0);
	int err = 0, failure = 0, power_err = 0;
	bool is_on = true, any_read = false;

	report_string(report_monitor(monitor), "model", monitor->model);
	report_put(monitor, "online", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
		struct control control = control_named(columns[i].name);
		struct reading reading;

		report_put(monitor, control.name, NULL);
		if ((failure && failure != -EBADMSG) || (columns[i].needs_power && !is_on))
			continue;
		job_expect(ARRAY_SIZE(columns) - i, control.name);
		err = control_io_read(monitor, &control, flags, &reading);
		if (!err)
			report_put(monitor, control.name, report_value(&control, reading.text.s));
		else if (!request_was_refused(err))
			failure = err;
		any_read = any_read || !err;
		if (control_is_power(&control)) {
			is_on = err || reading.param.value == NECMON_POWER_ON;
			power_err = err;
		}
	}
	report_put(monitor, "online",
		   json_object_new_boolean(failure != -ETIMEDOUT && failure != -ENODEV));
	if (request_was_refused(power_err) && any_read)
		report_note("%s does not tell its power mode", monitor_name(monitor).s);
	return fail_if(monitor, failure ?: any_read ? 0 : power_err, NULL);
}

static int status(const struct args *args)
{
	return foreach_selected(args, TARGETS_DEFAULT_ALL | TARGETS_NO_WAIT, read_status, args);
}

const struct subcommand cmd_status = {
	.name = "status",
	.summary = "show power, input and health in one table",
	.help = "Show the power, input, backlight, first temperature and diagnosis of every\n"
		"display, or of the selected ones.",
	.options = TAKES_TARGETS | TAKES(FRESH),
	.layout = LAYOUT_TABLE,
	.run = status,
};
