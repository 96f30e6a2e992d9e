// SPDX-License-Identifier: GPL-2.0
/* info: all that a display reports about itself. What it lacks is left out. */
#include "subcommands.h"
#include "base/job.h"
#include "controls/body.h"
#include "controls/asset_io.h"
#include "controls/control_io.h"
#include "base/request.h"
#include "base/state.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

#define SENSORS_MAX 3

/* Whatever the reason for a refusal, the line is left out. */
#define READ_FLAGS NECMON_F_UNEXPLAINED

static int read_control(const struct monitor *monitor, const char *key)
{
	struct control control = control_named(key);
	struct reading reading;
	int err = control_io_read(monitor, &control, READ_FLAGS, &reading);

	if (!err)
		report_put(monitor, key, report_value(&control, reading.text.s));
	return err;
}

static int read_temperatures(const struct monitor *monitor, const char *key)
{
	struct control selector = control_named("temp_sensor_select");
	struct control control = control_named("temperature");
	int err = 0, sensors = monitor->sensors;
	struct reading reading;

	if (sensors < 0) {
		err = control_io_read(monitor, &selector, READ_FLAGS, &reading);
		sensors = MAX(reading.param.max, reading.param.value);
	}
	for (; !err && control.selection <= MIN(sensors, SENSORS_MAX); control.selection++) {
		err = control_io_read(monitor, &control, READ_FLAGS, &reading);
		if (!err)
			report_append(report_monitor(monitor), key,
				      report_value(&control, reading.text.s));
	}
	return err;
}

/* One reply gives the diagnosis both by name and in plain words. */
static int read_diagnosis(const struct monitor *monitor, const char *key)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_DIAGNOSIS, 0, 0);
	struct control control = control_named(key);
	int err = request_send(monitor, &request, READ_FLAGS, &reply);
	struct text names;

	if (err)
		return err;
	necmon_control_format_reply(&control.spec, &reply, names.s, sizeof(names.s));
	report_string(report_monitor(monitor), key, names.s);
	report_string(report_monitor(monitor), "health", body_health(&reply).s);
	return 0;
}

static int read_asset(const struct monitor *monitor, const char *key)
{
	struct text text;
	int err = asset_io_read(monitor, READ_FLAGS, &text);

	if (!err && *text.s)
		report_string(report_monitor(monitor), key, text.s);
	return err;
}

static int read_signal(const struct monitor *monitor, const char *key)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_TIMING, 0, 0);
	int err = request_send(monitor, &request, READ_FLAGS, &reply);

	if (!err && *body_signal(&reply).s)
		report_string(report_monitor(monitor), key, body_signal(&reply).s);
	return err;
}

/* The lines of the output. @read reads and reports one, or returns a refusal if the display lacks it. */
static const struct {
	const char *key;
	int (*read)(const struct monitor *monitor, const char *key);
} fields[] = {
	{ "model", read_control },
	{ "serial", read_control },
	{ "power_mode", read_control },
	{ "input", read_control },
	{ "signal", read_signal },
	{ "diagnosis", read_diagnosis },
	{ "temperatures", read_temperatures },
	{ "operating_hours", read_control },
	{ "groups", read_control },
	{ "asset", read_asset },
	{ "firmware", read_control },
	{ "mac", read_control },
	{ "ip", read_control },
};

static int read_fields(const struct monitor *monitor, const void *context)
{
	(void)context;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		int err;

		job_expect(ARRAY_SIZE(fields) - i, fields[i].key);
		err = fields[i].read(monitor, fields[i].key);
		/*
		 * Skip what a display lacks. But every display has a power mode, so one that
		 * refuses both that and a setting is busy.
		 */
		if (err && (!request_was_refused(err) || (text_match(fields[i].key, "power_mode") &&
							  !state_answers_settings(monitor))))
			return fail_if(monitor, err, fields[i].key);
	}
	return 0;
}

static int info(const struct args *args)
{
	return foreach_selected(args, TARGETS_IDENTIFY, read_fields, NULL);
}

const struct subcommand cmd_info = {
	.name = "info",
	.summary = "show all that a display tells about itself",
	.help = "Show a display's identity, signal, health in plain words, temperatures in\n"
		"degrees Celsius, groups, asset text and firmware version; on later models also\n"
		"its hours, and its MAC and IP address.",
	.options = TAKES_TARGETS,
	.layout = LAYOUT_RECORDS,
	.run = info,
};
