// SPDX-License-Identifier: GPL-2.0
#include "ctl/display_fields.h"
#include "ctl/parse.h"
#include "display/input.h"
#include "display/param.h"
#include "display/playlog.h"

#define CLOCK_FORMAT "%Y-%m-%d %H:%M"

static bool get_temperature(struct output *output, const struct field *field, void *value)
{
	(void)field;
	return output_add(output, "%g", *(int16_t *)value / 2.0);
}

static bool set_temperature(struct output *output, const struct field *field, void *value,
			    const char *text)
{
	double degrees;

	(void)field;
	if (!parse_decimal(output, text, INT16_MIN / 2.0, INT16_MAX / 2.0, &degrees))
		return false;
	*(int16_t *)value = (int16_t)(degrees * 2);
	return true;
}

static bool get_sensors(struct output *output, const struct field *field, void *display)
{
	(void)field;
	return output_add(output, "%u", display_param(display, OP_SENSOR)->max);
}

static bool set_sensors(struct output *output, const struct field *field, void *display,
			const char *text)
{
	struct param *selector = display_param(display, OP_SENSOR);
	u32 count;

	if (!parse_number(output, text, field->max, &count))
		return false;
	selector->value = 1;
	selector->max = count;
	selector->supported = count;
	display_param(display, OP_TEMPERATURE)->supported = count;
	return true;
}

static bool get_clock(struct output *output, const struct field *field, void *display)
{
	char text[32];
	struct tm now;

	(void)field;
	display_get_clock(display, &now);
	strftime(text, sizeof(text), CLOCK_FORMAT, &now);
	return output_add(output, "%s", text);
}

static bool set_clock(struct output *output, const struct field *field, void *display,
		      const char *text)
{
	struct tm time = { 0 };
	const char *end = strptime(text, CLOCK_FORMAT, &time);

	(void)field;
	if (end && !*end && display_set_clock(display, &time))
		return true;
	return output_error(output, "'%s' is not a time from 2000 to 2099, like 2026-03-01 09:30",
			    text);
}

static bool get_weekday(struct output *output, const struct field *field, void *display)
{
	struct tm now;

	(void)field;
	display_get_clock(display, &now);
	return output_add(output, "%d", now.tm_wday);
}

static bool set_weekday(struct output *output, const struct field *field, void *display,
			const char *text)
{
	u32 weekday;

	if (!parse_number(output, text, field->max, &weekday))
		return false;
	display_set_weekday(display, weekday);
	return true;
}

static bool get_groups(struct output *output, const struct field *field, void *display)
{
	(void)field;
	for (int group = 0; group < NECMON_GROUP_MAX; group++) {
		if (param_value(display, OP_GROUPS) & BIT(group))
			output_add(output, "%c", 'A' + group);
	}
	return true;
}

static bool set_groups(struct output *output, const struct field *field, void *display,
		       const char *text)
{
	u16 mask = 0;

	(void)field;
	for (const char *letter = text; *letter; letter++) {
		int group = toupper((u8)*letter) - 'A';

		if (group < 0 || group >= NECMON_GROUP_MAX)
			return output_error(output, "'%s' is not letters from A to J, like AC",
					    text);
		mask |= BIT(group);
	}
	param_store(display, OP_GROUPS, mask);
	return true;
}

static bool get_parameters(struct output *output, const struct field *field, void *display)
{
	(void)field;
	for (int opcode = 0; opcode <= U16_MAX; opcode++) {
		const struct param *param = display_param(display, opcode);

		if (!param)
			opcode |= 0xff; /* skips the rest of the page */
		else if (param->supported && !param->spec->read_only && !param->spec->action)
			output_add(output, "%s%02X-%02X=%u", output->len ? " " : "", opcode >> 8,
				   opcode & 0xff, param_value(display, opcode));
	}
	return true;
}

static bool get_input_name(struct output *output, const struct field *field, void *display)
{
	return field_text.get(output, field, input_present_name(display));
}

static bool set_input_name(struct output *output, const struct field *field, void *display,
			   const char *text)
{
	return field_text.set(output, field, input_present_name(display), text);
}

static bool get_playlog(struct output *output, const struct field *field, void *log)
{
	(void)field;
	return output_add(output, "%u", playlog_count(log));
}

static bool set_playlog(struct output *output, const struct field *field, void *log,
			const char *text)
{
	u32 count;

	if (!parse_number(output, text, field->max, &count))
		return false;
	playlog_fill(log, count);
	return true;
}

static const struct field_type temperature = { get_temperature, set_temperature };
static const struct field_type sensors = { get_sensors, set_sensors };
static const struct field_type wall_clock = { get_clock, set_clock };
static const struct field_type weekday = { get_weekday, set_weekday };
static const struct field_type groups = { get_groups, set_groups };
static const struct field_type present_name = { get_input_name, set_input_name };
static const struct field_type playlog = { get_playlog, set_playlog };
static const struct field_type parameters = { get_parameters, NULL };

#define AT(member)		   offsetof(struct display, member)
#define NUMBER(member, max)	   &field_number, AT(member), 0, max, NULL, 0
#define CHOICE(member, words)	   &field_choice, AT(member), 0, 0, words, 0
#define TEXT(member, min, max)	   &field_text, AT(member), min, max, NULL, 0
#define HEX(member, min, max)	   &field_hex, AT(member), min, max, NULL, 0
#define ARRAY(member, count, size) &field_hex, AT(member), size, size, NULL, count

const struct field display_fields[] = {
	{ "power", CHOICE(power, "- on standby suspend off") },
	{ "mains", CHOICE(mains, "off on") },
	{ "mode", CHOICE(mode, "normal silent null sharp") },
	{ "standby", CHOICE(standby, "answer null silent unacked deaf power_only") },
	{ "warming", CHOICE(warming, "null power off") },
	{ "model", TEXT(model_name, 0, PAIRS_MAX) },
	{ "serial", TEXT(serial, 0, PAIRS_MAX) },
	{ "firmware", TEXT(firmware, 0, FIRMWARE_SIZE) },
	{ "mac", HEX(mac, MAC_SIZE, MAC_SIZE) },
	{ "sensors", &sensors, .max = SENSORS_MAX },
	{ "temperature1", &temperature, .offset = AT(temperatures[0]) },
	{ "temperature2", &temperature, .offset = AT(temperatures[1]) },
	{ "temperature3", &temperature, .offset = AT(temperatures[2]) },
	{ "fan1", CHOICE(fans[0], "stopped running fault") },
	{ "fan2", CHOICE(fans[1], "stopped running fault") },
	{ "fan3", CHOICE(fans[2], "stopped running fault") },
	{ "fan_mode1", NUMBER(fan_modes[0], U16_MAX) },
	{ "fan_mode2", NUMBER(fan_modes[1], U16_MAX) },
	{ "fan_mode3", NUMBER(fan_modes[2], U16_MAX) },
	{ "dp_version1", NUMBER(dp_versions[0], U16_MAX) },
	{ "dp_version2", NUMBER(dp_versions[1], U16_MAX) },
	{ "diagnosis", HEX(diagnosis, 0, PAIRS_MAX) },
	{ "timing", HEX(timing, TIMING_SIZE, TIMING_SIZE) },
	{ "clock", .type = &wall_clock },
	{ "weekday", &weekday, .max = 6 },
	{ "has_clock", NUMBER(has_clock, 1) },
	{ "dst", NUMBER(dst, 1) },
	{ "schedule", ARRAY(schedules, SCHEDULES, SCHEDULE_SIZE) },
	{ "long_schedules", NUMBER(long_schedules, 1) },
	{ "asset", TEXT(asset, 0, ASSET_SIZE) },
	{ "lock", NUMBER(lock, 3) },
	{ "pin", TEXT(pin, PIN_DIGITS, PIN_DIGITS) },
	{ "tuner", NUMBER(tuner, 1) },
	{ "channel_major", NUMBER(channel_major, UINT32_MAX) },
	{ "channel_minor", NUMBER(channel_minor, U16_MAX) },
	{ "groups", .type = &groups },
	{ "keys", HEX(keys, 0, PAIRS_MAX) },
	{ "saves", NUMBER(saves, UINT32_MAX) },
	{ "requests", NUMBER(requests, UINT32_MAX) },
	{ "watchdog_step", NUMBER(watchdog.step, 10000) },
	{ "watchdog_gap", NUMBER(watchdog.longest_gap, UINT32_MAX) },
	{ "watchdog_expiries", NUMBER(watchdog.expiries, UINT32_MAX) },
	{ "event", ARRAY(events, EVENTS_MAX, EVENT_SIZE) },
	{ "event_form", CHOICE(event_form, "any short") },
	{ "holiday", ARRAY(holidays, HOLIDAYS, HOLIDAY_SIZE) },
	{ "has_weekend", NUMBER(has_weekend, 1) },
	{ "weekend", NUMBER(weekend, 0xff) },
	{ "read_status", NUMBER(read_status, 1) },
	{ "summer_time", NUMBER(summer_time, 1) },
	{ "summer_rule", HEX(summer_rule, RULE_SIZE, RULE_SIZE) },
	{ "rule_base", CHOICE(rule_base, "hex decimal") },
	{ "time_zone", NUMBER(time_zone, 0xff) },
	{ "time_server", TEXT(time_server, 0, TIME_SERVER_SIZE) },
	{ "time_server_on", NUMBER(time_server_on, 1) },
	{ "capabilities", TEXT(capabilities, 0, BLOB_MAX) },
	{ "region", NUMBER(region, 0xff) },
	{ "ip", HEX(ip, IP_SIZE, IP_SIZE) },
	{ "lan_mail", NUMBER(lan_mail, 1) },
	{ "ping_fails", NUMBER(ping_fails, 1) },
	{ "input_name", &present_name, .max = INPUT_NAME_SIZE },
	{ "power_save_mode", NUMBER(power_save_mode, 0xff) },
	{ "power_save_time", NUMBER(power_save_time, 0xff) },
	{ "standby_time", NUMBER(standby_time, 0xff) },
	{ "key_locks", HEX(key_locks, KEY_LOCKS_SIZE, KEY_LOCKS_SIZE) },
	{ "locks_reply", CHOICE(locks_reply, "CB33 CB32") },
	{ "cm_lock", NUMBER(cm_lock, 1) },
	{ "emergency", NUMBER(emergency, 1) },
	{ "tile_layout", ARRAY(tile_layouts, LAYOUTS, TILE_LAYOUT_SIZE) },
	{ "pip_layout", ARRAY(pip_layouts, LAYOUTS, PIP_LAYOUT_SIZE) },
	{ "copy_selection", HEX(copy_selection, COPY_SELECTION_SIZE, COPY_SELECTION_SIZE) },
	{ "copies", NUMBER(copies, UINT32_MAX) },
	{ "frame_lock", NUMBER(frame_lock, 0xff) },
	{ "dual_chain", NUMBER(dual_chain, 1) },
	{ "dual_chain_main", NUMBER(dual_chain_main, 0xff) },
	{ "dual_chain_second", NUMBER(dual_chain_second, 0xff) },
	{ "dual_chain_active", NUMBER(dual_chain_active, 1) },
	{ "dp_to_hdmi", NUMBER(dp_to_hdmi, 1) },
	{ "auto_id_plan", HEX(chain.plan, PLAN_SIZE, PLAN_SIZE) },
	{ "notice", CHOICE(chain.notice, "manual plain sdk none") },
	{ "notice_delay", NUMBER(chain.notice_delay, INT32_MAX) },
	{ "notice_answers", NUMBER(chain.notice_answers, UINT32_MAX) },
	{ "playlog", &playlog, AT(playlog), .max = U16_MAX },
	{ "playlog_capacity", NUMBER(playlog.capacity, U16_MAX) },
	{ "playlog_running", NUMBER(playlog.running, 1) },
	{ "playlog_error", NUMBER(playlog.error, 2) },
	{ "playlog_wraps", NUMBER(playlog.wraps, 1) },
	{ "playlog_shift", NUMBER(playlog.shift, INT32_MAX) },
	{ "parameters", .type = &parameters },
	{}
};

/* Return: the opcode that the first @len characters give, as a name or as "02-1A"; or -1. */
static int parse_opcode(const char *name, size_t len)
{
	if (len == strlen("pp-cc") && name[2] == '-') {
		int page = necmon_hex_get((const u8 *)name, 2);
		int code = necmon_hex_get((const u8 *)name + 3, 2);

		return page < 0 || code < 0 ? -1 : page << 8 | code;
	}
	for (const struct param_spec *spec = param_table; spec->name; spec++) {
		if (!strncasecmp(name, spec->name, len) && !spec->name[len])
			return spec->opcode;
	}
	return -1;
}

/* What a suffix such as ".max" selects. The order is that of ATTR_NAMES. */
enum attr {
	ATTR_VALUE,
	ATTR_MAX,
	ATTR_SUPPORTED,
	ATTR_SETS,
	ATTR_REPORTED,
};

#define ATTR_NAMES "value max supported sets reported"

static bool access_param(struct output *output, struct display *display, int opcode, enum attr attr,
			 const char *text)
{
	static const u32 limits[] = { U16_MAX, U16_MAX, 1, UINT32_MAX, U16_MAX };
	struct param *param = display_param(display, opcode);
	const u32 current[] = { param_value(display, opcode), param->max, param->supported,
				param->sets, param_reported_max(param) };
	u32 number;

	if (!text)
		return output_add(output, "%u", current[attr]);
	if (!parse_number(output, text, limits[attr], &number))
		return false;
	switch (attr) {
	case ATTR_VALUE:
		param_store(display, opcode, number);
		break;
	case ATTR_MAX:
		param->max = number;
		break;
	case ATTR_SUPPORTED:
		param->supported = number;
		/* A parameter that the model lacks has the maximum 0, which would block sets. */
		if (number && !param->max)
			param->max = U16_MAX;
		break;
	case ATTR_SETS:
		param->sets = number;
		break;
	case ATTR_REPORTED:
		param->misreports = true;
		param->reported = number;
		break;
	}
	return true;
}

bool display_fields_access(struct output *output, struct display *display, const char *name,
			   const char *text)
{
	const struct field *field = field_find(display_fields, name);
	size_t len = strcspn(name, ".");
	int opcode = parse_opcode(name, len);
	u32 attr = ATTR_VALUE;

	if (field)
		return field_access(output, field,
				    (char *)display +
					    field_index(field, name) * sizeof(struct blob),
				    text);
	if (!display_param(display, opcode))
		return output_error(output, "'%s' is no field or parameter; try 'help fields'",
				    name);
	if (name[len] && !parse_choice(output, name + len + 1, ATTR_NAMES, &attr))
		return false;
	return access_param(output, display, opcode, attr, text);
}
