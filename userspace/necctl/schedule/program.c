// SPDX-License-Identifier: GPL-2.0
#include "clock/calendar.h"
#include "clock/clock.h"
#include "controls/control.h"
#include "schedule/program.h"

#define OLD_LAST     7
#define LONG_PADDING 7

/* The bytes on the line. The old form ends before the picture mode. */
enum {
	PROGRAM,
	ON_HOUR,
	ON_MINUTE,
	OFF_HOUR,
	OFF_MINUTE,
	INPUT,
	DAYS,
	FLAGS,
	MODE,
	BYTES
};

const char *const schedule_field_names[SCHEDULE_FIELDS] = { "on", "off", "days", "input",
							    "picture_mode" };

/* The old form numbers inputs in its own way: DVI, VGA, RGB/HV, component, video, S-Video. */
static const u8 old_inputs[] = { 0x03, 0x01, 0x02, 0x0c, 0x05, 0x07 };

bool schedule_is_empty(const struct schedule *schedule)
{
	return schedule->on == SCHEDULE_NEVER && schedule->off == SCHEDULE_NEVER;
}

static int parse_time(const char *word, short *minutes, const char **why)
{
	const char *at = word;

	*minutes = SCHEDULE_NEVER;
	if (text_match(word, "none"))
		return 0;
	*minutes = (short)clock_parse_time(&at);
	if (*minutes < 0 || *at)
		return text_reject(why, "'%.60s' is no time from 00:00 to 23:59, nor none", word);
	return 0;
}

/* Returns the days of "mon" or "fri-mon", or -1. */
static int parse_span(char *span)
{
	const char *start = text_trim(strsep(&span, "-"));
	int day = calendar_find_day(start), last = span ? calendar_find_day(text_trim(span)) : day,
	    days = 0;

	if (day < 0 || last < 0)
		return -1;
	for (; day != last; day = (day + 1) % WEEK)
		days |= 1 << day;
	return days | 1 << last;
}

static int parse_days(const char *word, struct schedule *schedule, const char **why)
{
	static const struct necmon_name sets[] = {
		{ "weekdays", 0x1f }, { "weekend", 0x60 }, { "weekends", 0x60 }, { "none", 0 }, {}
	};
	bool daily = text_match(word, "daily");
	char *copy = text_format("%s", word);
	char *rest = copy;

	schedule->days = daily ? SCHEDULE_EVERY_DAY : 0;
	schedule->repeat = daily ? SCHEDULE_DAILY : SCHEDULE_WEEKLY;
	for (char *item; !daily && (item = strsep(&rest, ","));) {
		int days;

		item = text_trim(item);
		if (text_match(item, "once")) {
			schedule->repeat = 0;
			continue;
		}
		days = text_lookup(sets, item);
		days = days < 0 ? parse_span(item) : days;
		if (days < 0)
			return text_reject(
				why, "'%.60s' names no days; write mon-fri, sat,sun, daily or once",
				word);
		schedule->days |= days;
	}
	return 0;
}

static int parse_choice(const char *name, const char *word, u8 *choice, const char **why)
{
	struct control control = control_named(name);
	u16 value = 0;

	if (!text_match(word, "last") && value_parse(&control, word, &value, why))
		return -EINVAL;
	*choice = value;
	return value > UINT8_MAX ? text_reject(why, "%u is too high for %s", value, name) : 0;
}

int schedule_parse_field(struct schedule *schedule, enum schedule_field field, const char *word,
			 const char **why)
{
	switch (field) {
	case SCHEDULE_ON:
		return parse_time(word, &schedule->on, why);
	case SCHEDULE_OFF:
		return parse_time(word, &schedule->off, why);
	case SCHEDULE_DAYS:
		return parse_days(word, schedule, why);
	case SCHEDULE_INPUT:
		return parse_choice("input", word, &schedule->input, why);
	default:
		return parse_choice("picture_mode", word, &schedule->picture_mode, why);
	}
}

static const char *format_time(int minutes)
{
	if (minutes == SCHEDULE_NEVER)
		return text_format("none");
	return text_format("%02d:%02d", minutes / 60, minutes % 60);
}

static const char *format_days(const struct schedule *schedule)
{
	const char *text = text_format("%s", schedule->repeat ? "" : "once");

	if (schedule->repeat & SCHEDULE_DAILY)
		return text_format("daily");
	for (int day = 0; day < WEEK; day++) {
		int last = day;

		if (!(schedule->days & BIT(day)))
			continue;
		while (schedule->days & SCHEDULE_EVERY_DAY & BIT(last + 1))
			last++;
		text_join(&text, ",", "%s", calendar_day(day));
		if (last > day + 1) {
			text_add(&text, "-%s", calendar_day(last));
			day = last;
		}
	}
	return *text ? text : text_format("none");
}

static const char *format_choice(const char *name, u8 choice)
{
	struct control control = control_named(name);

	return choice ? value_format(&control, choice) : text_format("last");
}

const char *schedule_format_field(const struct schedule *schedule, enum schedule_field field)
{
	switch (field) {
	case SCHEDULE_ON:
		return format_time(schedule->on);
	case SCHEDULE_OFF:
		return format_time(schedule->off);
	case SCHEDULE_DAYS:
		return format_days(schedule);
	case SCHEDULE_INPUT:
		return format_choice("input", schedule->input);
	default:
		return format_choice("picture_mode", schedule->picture_mode);
	}
}

int schedule_parse(const char *line, struct schedule *schedule, const char **why)
{
	char *copy = text_strip_list_spaces(line);
	unsigned int seen = 0;
	char *rest;

	*schedule = SCHEDULE_EMPTY;
	if (text_match(line, "none"))
		return 0;
	schedule->enabled = true;
	parse_days("daily", schedule, why);
	for (char *key = strtok_r(copy, " \t", &rest); key; key = strtok_r(NULL, " \t", &rest)) {
		const char *word;
		int field = 0;

		if (text_match(key, "disabled")) {
			schedule->enabled = false;
			continue;
		}
		while (field < SCHEDULE_FIELDS && !text_match(key, schedule_field_names[field]))
			field++;
		word = strtok_r(NULL, " \t", &rest);
		if (field == SCHEDULE_FIELDS || !word || seen & BIT(field))
			return text_reject(
				why,
				"'%.60s' is out of place; write as in 'on 07:30 off 22:00 days sat,sun input hdmi'",
				key);
		seen |= BIT(field);
		if (schedule_parse_field(schedule, field, word, why))
			return -EINVAL;
	}
	if (schedule_is_empty(schedule))
		return text_reject(why, "a schedule needs a time, as in 'on 07:30'; or write none");
	return 0;
}

const char *schedule_format_options(const struct schedule *schedule)
{
	const char *text = "";

	for (int field = SCHEDULE_DAYS + 1; field < SCHEDULE_FIELDS; field++) {
		const char *word = schedule_format_field(schedule, field);

		if (!text_match(word, "last"))
			text_add(&text, " %s %s", schedule_field_names[field], word);
	}
	if (!schedule->enabled)
		text_add(&text, " disabled");
	return text;
}

const char *schedule_format(const struct schedule *schedule)
{
	const char *text = "";

	if (schedule_is_empty(schedule))
		return text_format("none");
	for (int field = 0; field <= SCHEDULE_DAYS; field++) {
		const char *word = schedule_format_field(schedule, field);

		if (field == SCHEDULE_DAYS || !text_match(word, "none"))
			text_join(&text, " ", "%s %s", schedule_field_names[field], word);
	}
	text_add(&text, "%s", schedule_format_options(schedule));
	return text;
}

static void encode_time(struct necmon_msg *msg, int minutes)
{
	necmon_msg_append(msg, 2, minutes == SCHEDULE_NEVER ? SCHEDULE_NO_HOUR : minutes / 60);
	necmon_msg_append(msg, 2, minutes == SCHEDULE_NEVER ? SCHEDULE_NO_MINUTE : minutes % 60);
}

bool schedule_encode(const struct schedule *schedule, unsigned int program, bool old_form,
		     struct necmon_msg *msg)
{
	const u8 *old_input = memchr(old_inputs, schedule->input, sizeof(old_inputs));

	necmon_msg_command(msg, 0,
			   old_form ? NECMON_WIRE_SCHEDULE_WRITE_OLD : NECMON_WIRE_SCHEDULE_WRITE);
	necmon_msg_append(msg, 2, program - 1);
	encode_time(msg, schedule->on);
	encode_time(msg, schedule->off);
	if (old_form)
		necmon_msg_append(msg, 2, old_input ? old_input - old_inputs : OLD_LAST);
	else
		necmon_msg_append(msg, 2, schedule->input);
	necmon_msg_append(msg, 2, schedule->days);
	necmon_msg_append(msg, 2, schedule->repeat | (schedule->enabled ? SCHEDULE_ENABLED : 0));
	if (old_form)
		return (old_input || !schedule->input) && !schedule->picture_mode;
	necmon_msg_append(msg, 2, schedule->picture_mode);
	necmon_msg_append(msg, 2 * LONG_PADDING, 0);
	return true;
}

short schedule_decode_time(int hour, int minute)
{
	return (short)(hour < SCHEDULE_NO_HOUR && minute < SCHEDULE_NO_MINUTE ? hour * 60 + minute :
										SCHEDULE_NEVER);
}

unsigned int schedule_decode(const struct necmon_msg *msg, unsigned int offset, bool old_form,
			     struct schedule *schedule)
{
	u8 bytes[BYTES] = {};

	for (unsigned int i = 0; i < (old_form ? MODE : BYTES); i++) {
		int byte = necmon_msg_field(msg, offset + 2 * i, 2);

		if (byte < 0)
			return 0;
		bytes[i] = byte;
	}
	if (old_form)
		bytes[INPUT] = bytes[INPUT] < sizeof(old_inputs) ? old_inputs[bytes[INPUT]] : 0;
	*schedule = (struct schedule){
		.on = schedule_decode_time(bytes[ON_HOUR], bytes[ON_MINUTE]),
		.off = schedule_decode_time(bytes[OFF_HOUR], bytes[OFF_MINUTE]),
		.input = bytes[INPUT],
		.picture_mode = bytes[MODE],
		.days = bytes[DAYS],
		.repeat = bytes[FLAGS] & (SCHEDULE_DAILY | SCHEDULE_WEEKLY),
		.enabled = bytes[FLAGS] & SCHEDULE_ENABLED,
	};
	return bytes[PROGRAM] + 1;
}
