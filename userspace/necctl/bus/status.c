// SPDX-License-Identifier: GPL-2.0
/* status and info: the state of each display in one table, and all that one tells about itself. */
#include "base/fail.h"
#include "base/ipc.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/asset.h"
#include "controls/io.h"
#include "controls/reply.h"
#include "subcommands.h"

#define SENSORS_MAX 3

/* Whatever the reason for a refusal, the value is left out. */
#define READ_FLAGS NECMON_F_UNEXPLAINED

/* The columns of status. */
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
	u32 flags = READ_FLAGS | (option(args, &opt_fresh) ? NECMON_F_FRESH : 0);
	int err, failure = 0, power_err = 0;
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
		err = control_read(monitor, &control, flags, &reading);
		if (!err)
			report_put(monitor, control.name, value_to_json(&control, reading.text));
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
		report_note("%s does not tell its power mode", monitor_title(monitor));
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
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_fresh),
	.layout = LAYOUT_TABLE,
	.run = status,
};

static int read_control(const struct monitor *monitor, const char *key)
{
	struct control control = control_named(key);
	struct reading reading;
	int err = control_read(monitor, &control, READ_FLAGS, &reading);

	if (!err)
		report_put(monitor, key, value_to_json(&control, reading.text));
	return err;
}

static int read_temperatures(const struct monitor *monitor, const char *key)
{
	struct control selector = control_named("temp_sensor_select");
	struct control control = control_named("temperature");
	int err = 0, sensors = monitor->sensors;
	struct reading reading;

	if (sensors < 0) {
		err = control_read(monitor, &selector, READ_FLAGS, &reading);
		sensors = MAX(reading.param.max, reading.param.value);
	}
	for (; !err && control.selection <= MIN(sensors, SENSORS_MAX); control.selection++) {
		err = control_read(monitor, &control, READ_FLAGS, &reading);
		if (!err)
			report_append(report_monitor(monitor), key,
				      value_to_json(&control, reading.text));
	}
	return err;
}

/* One reply gives the diagnosis both by name and in plain words. */
static int read_diagnosis(const struct monitor *monitor, const char *key)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_DIAGNOSIS, 0, 0);
	struct control control = control_named(key);
	int err = request_send(monitor, &request, READ_FLAGS, &reply);
	char names[NECMON_DIAGNOSIS_SIZE];

	if (err)
		return err;
	necmon_control_format_reply(&control.spec, &reply, names, sizeof(names));
	report_string(report_monitor(monitor), key, names);
	report_string(report_monitor(monitor), "health", reply_health(&reply));
	return 0;
}

static int read_asset(const struct monitor *monitor, const char *key)
{
	const char *text;
	int err = asset_read(monitor, READ_FLAGS, &text);

	if (!err && *text)
		report_string(report_monitor(monitor), key, text);
	return err;
}

static int read_signal(const struct monitor *monitor, const char *key)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_TIMING, 0, 0);
	int err = request_send(monitor, &request, READ_FLAGS, &reply);

	if (!err && *reply_signal(&reply))
		report_string(report_monitor(monitor), key, reply_signal(&reply));
	return err;
}

/* The lines of info. @read reads and reports one, or returns a refusal if the display lacks it. */
static const struct {
	const char *key;
	int (*read)(const struct monitor *monitor, const char *key);
} fields[] = {
	{ "model", read_control },
	{ "serial", read_control },
	{ "power_mode", read_control },
	{ "input", read_control },
	{ "signal", read_signal },
	{ "screen_mute", read_control },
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
							  !monitor_answers_settings(monitor))))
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
	.help = "Show a display's identity, signal, screen mute, health in plain words,\n"
		"temperatures in degrees Celsius, groups, asset text and firmware version; on\n"
		"later models also its hours, and its MAC and IP address.",
	.options = OPTIONS(&opt_bus, &opt_monitor),
	.layout = LAYOUT_RECORDS,
	.run = info,
};
