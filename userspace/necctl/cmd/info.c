// SPDX-License-Identifier: GPL-2.0
/* info: all that a display can tell about itself. What it lacks is left out. */
#include "cli/subcommand.h"
#include "lib/body.h"
#include "monitor/control_io.h"
#include "output/report.h"
#include "select/targets.h"

#define SENSORS_MAX 3

/**
 * struct fact - a line of the answer
 * @key: its name
 * @read: finds it out; sets nothing and returns a refusal if the display does not have it
 * @commands: for those that ask by a command: the body, and that of another generation
 * @spell: makes words of the reply
 */
struct fact {
	const char *key;
	int (*read)(const struct display *display, const struct fact *fact);
	const char *commands[2];
	struct text (*spell)(const struct necmon_msg *reply);
};

static int read_control(const struct display *display, const struct fact *fact)
{
	struct control control = control_named(fact->key);
	struct reading reading;
	int err = access_read(display, &control, false, &reading);

	if (!err)
		report_put(display, fact->key, report_value(&control, reading.text.s));
	return err;
}

static int read_temperatures(const struct display *display, const struct fact *fact)
{
	struct control selector = control_named("temp_sensor_select");
	struct control control = control_named("temperature");
	int err = 0, sensors = display->sensors;
	struct reading reading;

	if (sensors < 0) {
		err = access_read(display, &selector, false, &reading);
		sensors = MAX(reading.param.max, reading.param.value);
	}
	for (; !err && control.selection <= MIN(sensors, SENSORS_MAX); control.selection++) {
		err = access_read(display, &control, false, &reading);
		if (!err)
			report_append(report_display(display), fact->key,
				      report_value(&control, reading.text.s));
	}
	return err;
}

static int read_asset(const struct display *display, const struct fact *fact)
{
	struct text text;
	int err = access_read_asset(display, &text);

	if (!err && *text.s)
		report_string(report_display(display), fact->key, text.s);
	return err;
}

/* Older models answer NULL to what they do not know; only a lost reply is worth a retry. */
static int read_by_command(const struct display *display, const struct fact *fact)
{
	for (size_t i = 0; i < ARRAY_SIZE(fact->commands) && fact->commands[i]; i++) {
		struct necmon_msg request, reply;
		int err;

		text_command(&request, fact->commands[i]);
		err = ipc_command(display, &request, fact->commands[1] ? 0 : NECMON_F_REPEATABLE,
				  &reply);
		if (fact->commands[1] && (err == -ETIMEDOUT || err == -EBADMSG))
			err = ipc_command(display, &request, NECMON_F_REPEATABLE, &reply);
		if (err && !access_is_refusal(err))
			return err;
		if (!err && *fact->spell(&reply).s) {
			report_string(report_display(display), fact->key, fact->spell(&reply).s);
			return 0;
		}
	}
	return -EOPNOTSUPP;
}

static const struct fact facts[] = {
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

static int read_facts(const struct display *display, const void *context)
{
	(void)context;
	for (size_t i = 0; i < ARRAY_SIZE(facts); i++) {
		int err;

		report_progress("%s: %s", report_label(display).s, facts[i].key);
		err = facts[i].read(display, &facts[i]);
		/* Every display has a power mode, so one that tells nothing else either is busy. */
		if (err && (!access_is_refusal(err) || (text_same(facts[i].key, "power_mode") &&
							!access_serves_settings(display))))
			return check(display, err, facts[i].key);
	}
	return 0;
}

static int info(const struct args *args)
{
	return targets_each(args, 0, read_facts, NULL);
}

const struct command info_command = {
	.name = "info",
	.summary = "show all that a display tells about itself",
	.help = "Show a display's identity, signal, health in plain words, temperatures in\n"
		"degrees Celsius, groups and asset text; on later models also its hours, firmware\n"
		"version and MAC address.",
	.options = TAKES_DISPLAY,
	.layout = LAYOUT_RECORDS,
	.run = info,
};
