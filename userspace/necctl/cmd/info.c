// SPDX-License-Identifier: GPL-2.0
/* info: all that a display can tell about itself. What it lacks is left out. */
#include "cmd/cmd.h"
#include "lib/body.h"
#include "lib/ipc.h"
#include "monitor/asset_io.h"
#include "monitor/control_io.h"
#include "monitor/request.h"
#include "monitor/state.h"
#include "output/fail.h"
#include "output/progress.h"
#include "output/report.h"
#include "select/foreach.h"

#define SENSORS_MAX 3

/**
 * struct field - a line of the answer
 * @key: its name
 * @read: finds it out; sets nothing and returns a refusal if the display does not have it
 * @commands: for those that ask by a command: the body, and that of another generation
 * @format: makes words of the reply
 */
struct field {
	const char *key;
	int (*read)(const struct monitor *monitor, const struct field *field);
	const char *commands[2];
	struct text (*format)(const struct necmon_msg *reply);
};

static int read_control(const struct monitor *monitor, const struct field *field)
{
	struct control control = control_named(field->key);
	struct reading reading;
	int err = control_io_read(monitor, &control, false, &reading);

	if (!err)
		report_put(monitor, field->key, report_value(&control, reading.text.s));
	return err;
}

static int read_temperatures(const struct monitor *monitor, const struct field *field)
{
	struct control selector = control_named("temp_sensor_select");
	struct control control = control_named("temperature");
	int err = 0, sensors = monitor->sensors;
	struct reading reading;

	if (sensors < 0) {
		err = control_io_read(monitor, &selector, false, &reading);
		sensors = MAX(reading.param.max, reading.param.value);
	}
	for (; !err && control.selection <= MIN(sensors, SENSORS_MAX); control.selection++) {
		err = control_io_read(monitor, &control, false, &reading);
		if (!err)
			report_append(report_monitor(monitor), field->key,
				      report_value(&control, reading.text.s));
	}
	return err;
}

static int read_asset(const struct monitor *monitor, const struct field *field)
{
	struct text text;
	int err = asset_io_read(monitor, &text);

	if (!err && *text.s)
		report_string(report_monitor(monitor), field->key, text.s);
	return err;
}

/* Older models answer NULL to what they do not know; only a lost reply is worth a retry. */
static int read_by_command(const struct monitor *monitor, const struct field *field)
{
	for (size_t i = 0; i < ARRAY_SIZE(field->commands) && field->commands[i]; i++) {
		struct necmon_msg request, reply;
		int err;

		text_command(&request, field->commands[i]);
		err = ipc_command(monitor, &request, field->commands[1] ? 0 : NECMON_F_REPEATABLE,
				  &reply);
		if (field->commands[1] && (err == -ETIMEDOUT || err == -EBADMSG))
			err = ipc_command(monitor, &request, NECMON_F_REPEATABLE, &reply);
		if (err && !request_was_refused(err))
			return err;
		if (!err && *field->format(&reply).s) {
			report_string(report_monitor(monitor), field->key, field->format(&reply).s);
			return 0;
		}
	}
	return -EOPNOTSUPP;
}

static const struct field fields[] = {
	{ "model", .read = read_control },
	{ "serial", .read = read_control },
	{ "power_mode", .read = read_control },
	{ "input", .read = read_control },
	{ "signal", read_by_command, { CMD_TIMING }, body_signal },
	{ "diagnosis", .read = read_control },
	{ "health", read_by_command, { CMD_DIAGNOSIS }, body_health },
	{ "temperatures", .read = read_temperatures },
	{ "operating_hours", .read = read_control },
	{ "groups", .read = read_control },
	{ "asset", .read = read_asset },
	{ "firmware", read_by_command, { CMD_FIRMWARE, CMD_FIRMWARE_M }, body_firmware },
	{ "mac", read_by_command, { CMD_MAC, CMD_MAC_M }, body_mac },
};

static int read_fields(const struct monitor *monitor, const void *context)
{
	(void)context;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		int err;

		progress_show("%s: %s", monitor_name(monitor).s, fields[i].key);
		err = fields[i].read(monitor, &fields[i]);
		/* Every display has a power mode, so one that tells nothing else either is busy. */
		if (err && (!request_was_refused(err) || (text_match(fields[i].key, "power_mode") &&
							  !state_answers_settings(monitor))))
			return fail_if(monitor, err, fields[i].key);
	}
	return 0;
}

static int info(const struct args *args)
{
	return foreach_selected(args, 0, read_fields, NULL);
}

const struct subcommand cmd_info = {
	.name = "info",
	.summary = "show all that a display tells about itself",
	.help = "Show a display's identity, signal, health in plain words, temperatures in\n"
		"degrees Celsius, groups and asset text; on later models also its hours, firmware\n"
		"version and MAC address.",
	.options = TAKES_TARGETS,
	.layout = LAYOUT_RECORDS,
	.run = info,
};
