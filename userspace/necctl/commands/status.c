// SPDX-License-Identifier: GPL-2.0
/* status: one table for the chain. */
#include "access.h"
#include "command.h"
#include "report.h"
#include "targets.h"

static const struct {
	const char *name;
	bool needs_power;
} columns[] = {
	{ "power_mode", false }, { "input", true },	 { "backlight", true },
	{ "temperature", true }, { "diagnosis", false },
};

static int read_status(const struct display *display, const void *context)
{
	const struct args *args = context;
	bool is_on = true;
	int err = 0;

	report_string(report_display(display), "model", display->model);
	report_put(display, "online", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
		struct control control = control_named(columns[i].name);
		struct reading reading;

		report_put(display, control.name, NULL);
		if (err || (columns[i].needs_power && !is_on))
			continue;
		err = access_read(display, &control, args->option[OPT_FRESH], &reading);
		if (!err)
			report_put(display, control.name, report_value(&control, reading.text.s));
		if (control_is_power(&control))
			is_on = reading.param.value == NECMON_POWER_ON;
		else if (access_is_refusal(err))
			err = 0;
	}
	report_put(display, "online", json_object_new_boolean(err != -ETIMEDOUT && err != -ENODEV));
	return check(display, err, NULL);
}

static int status(const struct args *args)
{
	return targets_each(args, TARGETS_DEFAULT_ALL, read_status, args);
}

const struct command status_command = {
	.name = "status",
	.summary = "show power, input and health in one table",
	.help = "Show the power, input, backlight, first temperature and diagnosis of every\n"
		"display, or of the selected ones.",
	.options = TAKES_DISPLAY | TAKES(FRESH),
	.layout = LAYOUT_TABLE,
	.run = status,
};
