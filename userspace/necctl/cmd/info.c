// SPDX-License-Identifier: GPL-2.0
/* info: all that a display reports about itself. What it lacks is left out. */
#include "cmd/cmd.h"
#include "core/models.h"
#include "job/job.h"
#include "lib/body.h"
#include "lib/ipc.h"
#include "monitor/asset_io.h"
#include "monitor/control_io.h"
#include "monitor/request.h"
#include "monitor/state.h"
#include "output/fail.h"
#include "output/report.h"
#include "select/foreach.h"

#define SENSORS_MAX 3

/* Whatever the reason for a refusal, the line is left out. */
#define READ_FLAGS NECMON_F_UNEXPLAINED

/*
 * A line of the output.
 * @read: reads and reports it; returns a refusal if the display does not have it
 * @format: for read_by_command(), turns the reply into text
 * @commands: for read_by_command(), the command and its argument, if it takes one. A second command
 *   is for another generation of displays.
 */
struct field {
	const char *key;
	int (*read)(const struct monitor *monitor, const struct field *field);
	struct text (*format)(const struct necmon_msg *reply);
	struct {
		enum necmon_wire wire;
		u8 argument;
	} commands[2];
};

static int read_control(const struct monitor *monitor, const struct field *field)
{
	struct control control = control_named(field->key);
	struct reading reading;
	int err = control_io_read(monitor, &control, READ_FLAGS, &reading);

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
		err = control_io_read(monitor, &selector, READ_FLAGS, &reading);
		sensors = MAX(reading.param.max, reading.param.value);
	}
	for (; !err && control.selection <= MIN(sensors, SENSORS_MAX); control.selection++) {
		err = control_io_read(monitor, &control, READ_FLAGS, &reading);
		if (!err)
			report_append(report_monitor(monitor), field->key,
				      report_value(&control, reading.text.s));
	}
	return err;
}

/* One reply gives the diagnosis both by name and in plain words. */
static int read_diagnosis(const struct monitor *monitor, const struct field *field)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_DIAGNOSIS, 0, 0);
	struct control control = control_named(field->key);
	int err = request_send(monitor, &request, READ_FLAGS, &reply);
	struct text names;

	if (err)
		return err;
	necmon_control_format_reply(&control.spec, &reply, names.s, sizeof(names.s));
	report_string(report_monitor(monitor), field->key, names.s);
	report_string(report_monitor(monitor), "health", body_health(&reply).s);
	return 0;
}

static int read_asset(const struct monitor *monitor, const struct field *field)
{
	struct text text;
	int err = asset_io_read(monitor, READ_FLAGS, &text);

	if (!err && *text.s)
		report_string(report_monitor(monitor), field->key, text.s);
	return err;
}

/*
 * A display answers NULL to another generation's command, and the driver would retry that as busy.
 * So the first try is not marked repeatable, and only a lost or damaged reply is retried.
 */
static int probe_command(const struct monitor *monitor, const struct necmon_msg *request,
			 struct necmon_msg *reply)
{
	int err = ipc_command(monitor, request, READ_FLAGS, reply);

	if (err == -ETIMEDOUT || err == -EBADMSG)
		err = request_send(monitor, request, READ_FLAGS, reply);
	return err;
}

static int read_by_command(const struct monitor *monitor, const struct field *field)
{
	for (size_t i = 0; i < ARRAY_SIZE(field->commands) && field->commands[i].wire; i++) {
		enum necmon_wire wire = field->commands[i].wire;
		struct necmon_msg request, reply;
		int err;

		request = request_build(wire, necmon_wire_cmds[wire].args,
					field->commands[i].argument);
		if (field->commands[1].wire)
			err = probe_command(monitor, &request, &reply);
		else
			err = request_send(monitor, &request, READ_FLAGS, &reply);
		if (err && !request_was_refused(err))
			return err;
		if (!err && *field->format(&reply).s) {
			report_string(report_monitor(monitor), field->key, field->format(&reply).s);
			return 0;
		}
	}
	return -EOPNOTSUPP;
}

static int read_if_later(const struct monitor *monitor, const struct field *field)
{
	if (necmon_model_traits(monitor->model) & NECMON_MODEL_EARLY)
		return -EOPNOTSUPP;
	return read_by_command(monitor, field);
}

/* clang-format off */
static const struct field fields[] = {
	{ "model", .read = read_control },
	{ "serial", .read = read_control },
	{ "power_mode", .read = read_control },
	{ "input", .read = read_control },
	{ "signal", read_by_command, body_signal, { { NECMON_WIRE_TIMING, 0 } } },
	{ "diagnosis", .read = read_diagnosis },
	{ "temperatures", .read = read_temperatures },
	{ "operating_hours", .read = read_control },
	{ "groups", .read = read_control },
	{ "asset", .read = read_asset },
	{ "firmware", read_if_later, body_firmware,
	  { { NECMON_WIRE_FIRMWARE, 0 }, { NECMON_WIRE_FIRMWARE_M, 0 } } },
	{ "mac", read_if_later, body_mac,
	  { { NECMON_WIRE_LAN_READ, 2 }, { NECMON_WIRE_MAC_M, 0 } } },
};

/* clang-format on */

static int read_fields(const struct monitor *monitor, const void *context)
{
	(void)context;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		int err;

		job_expect(ARRAY_SIZE(fields) - i, fields[i].key);
		err = fields[i].read(monitor, &fields[i]);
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
