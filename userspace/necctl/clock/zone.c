// SPDX-License-Identifier: GPL-2.0
#include "clock/zone.h"

#include <stdlib.h>

#include "base/fail.h"
#include "clock/calendar.h"
#include "controls/io.h"

#define ZONE_STEP   30
#define ZONE_MAX    (12 * 60)
#define SERVER_SIZE 32

/* A rule has these for the start and for the end, and then the shift. Weekday 1 is Sunday. */
enum {
	MONTH,
	NTH_WEEK,
	WEEKDAY,
	HOUR,
	MINUTE,
	CHANGE_SIZE,
	SHIFT = 2 * CHANGE_SIZE,
	RULE_SIZE
};

/* In minutes, by their number on the line. */
static const int shifts[] = { 60, 30, -30, -60 };

/* Parses "+05:30", "-0500" or "+1". */
static bool parse_offset(const char *word, int *minutes)
{
	int sign = *word == '-' ? -1 : 1;
	const char *digits = word + (*word == '-' || *word == '+'), *at = digits;
	int number = (int)text_parse_uint(&at, 2359);

	if (*at == ':')
		*minutes = calendar_parse_time(digits);
	else if (*at)
		return false;
	else if (at - digits == 4)
		*minutes = number % 100 < 60 ? number / 100 * 60 + number % 100 : -1;
	else
		*minutes = number * 60;
	if (*minutes < 0)
		return false;
	*minutes *= sign;
	return true;
}

static const char *format_offset(int minutes)
{
	return text_format("%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
			   abs(minutes) % 60);
}

static bool parse_zone(const char *word, struct payload *zone, const char **why)
{
	const char *offset = text_after(word, "UTC");
	int minutes = 0;

	(void)why;
	if ((!offset || *offset) && !parse_offset(offset ?: word, &minutes))
		return false;
	payload_add(zone, (minutes + ZONE_MAX) / ZONE_STEP);
	return abs(minutes) <= ZONE_MAX && !(minutes % ZONE_STEP);
}

static const char *format_zone(const struct payload *zone)
{
	int minutes = zone->bytes[0] * ZONE_STEP - ZONE_MAX;

	return minutes > ZONE_MAX ? "" : format_offset(minutes);
}

static const char *next_word(char **rest)
{
	return strtok_r(NULL, " ", rest) ?: "";
}

static bool parse_change(char **rest, struct payload *rule)
{
	struct nth_day nth;
	int minutes;

	if (!calendar_parse_nth(next_word(rest), &nth))
		return false;
	minutes = calendar_parse_time(next_word(rest));
	payload_add(rule, nth.month);
	payload_add(rule, nth.week);
	payload_add(rule, (nth.weekday + 1) % WEEK + 1);
	payload_add(rule, minutes / 60);
	payload_add(rule, minutes % 60);
	return minutes >= 0;
}

/*
 * The manuals write a rule's numbers in decimal digits, and the SDK in hex. The parser gives hex,
 * and the formatter takes either.
 */
static bool parse_rule(const char *line, struct payload *rule, const char **why)
{
	char *copy = text_format("%s", line);
	int shift = shifts[0];
	const char *key;
	char *rest;

	(void)why;
	if (!text_match(strtok_r(copy, " ", &rest) ?: "", "from") || !parse_change(&rest, rule) ||
	    !text_match(next_word(&rest), "to") || !parse_change(&rest, rule))
		return false;
	key = next_word(&rest);
	if (*key && (!text_match(key, "shift") || !parse_offset(next_word(&rest), &shift)))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(shifts); i++) {
		if (shifts[i] == shift)
			payload_add(rule, i);
	}
	return rule->len == RULE_SIZE && !*next_word(&rest);
}

/* Converts each byte's two digits from one base to another. */
static struct payload rebase(const struct payload *rule, unsigned int from, unsigned int to)
{
	struct payload result = *rule;

	for (unsigned int i = 0; i < result.len; i++)
		result.bytes[i] = result.bytes[i] / from * to + result.bytes[i] % from;
	return result;
}

static const char *format_change(const u8 *bytes)
{
	struct nth_day nth = { bytes[NTH_WEEK], (bytes[WEEKDAY] + WEEK - 2) % WEEK, bytes[MONTH] };
	const char *day = calendar_format_nth(&nth);

	if (!*day || !bytes[WEEKDAY] || bytes[WEEKDAY] > WEEK || bytes[HOUR] > 23 ||
	    bytes[MINUTE] > 59)
		return "";
	return text_format("%s %02u:%02u", day, bytes[HOUR], bytes[MINUTE]);
}

static const char *format_hex_rule(const struct payload *rule)
{
	const char *from = format_change(rule->bytes),
		   *to = format_change(rule->bytes + CHANGE_SIZE);

	if (!*from || !*to || rule->bytes[SHIFT] >= ARRAY_SIZE(shifts))
		return "";
	return text_format("from %s to %s shift %s", from, to,
			   format_offset(shifts[rule->bytes[SHIFT]]));
}

/* Whether a display's rule makes sense only in decimal. */
static bool rule_is_decimal(const struct payload *rule)
{
	struct payload hex = rebase(rule, 16, 10), again = rebase(&hex, 10, 16);

	return !*format_hex_rule(rule) && *format_hex_rule(&hex) &&
	       !memcmp(again.bytes, rule->bytes, RULE_SIZE);
}

static const char *format_rule(const struct payload *rule)
{
	struct payload hex = rule_is_decimal(rule) ? rebase(rule, 16, 10) : *rule;

	return rule->bytes[MONTH] ? format_hex_rule(&hex) : "none";
}

/*
 * Displays may differ in the base of a rule's numbers. The present rule shows which it is, unless it
 * makes sense in both; then hex is tried first.
 */
static int write_rule(const struct monitor *monitor, const struct control *control,
		      const struct payload *rule)
{
	struct payload now, decimal = rebase(rule, 10, 16);
	int status = command_read(monitor, control, NECMON_F_FRESH, &now);
	bool is_decimal = !status && rule_is_decimal(&now);

	if (status && status != -EBADMSG)
		return fail_if(monitor, status, control->name);
	status = command_send(monitor, control, is_decimal ? &decimal : rule);
	if (status > 0 && !is_decimal)
		status = command_send(monitor, control, &decimal);
	return command_confirm(monitor, control, rule, status);
}

/* A switch, and then the name, padded with NULs. */
static bool parse_server(const char *line, struct payload *server, const char **why)
{
	size_t len = strcspn(line, " ");
	const char *rest = line + len + strspn(line + len, " ");

	(void)why;
	server->len = 1 + SERVER_SIZE;
	if (text_match(line, "off") || text_match(line, "none"))
		return true;
	if (!len || len > SERVER_SIZE || text_match(line, "on") ||
	    (*rest && !text_match(rest, "disabled")))
		return false;
	for (size_t i = 0; i < len; i++) {
		if (!isalnum((u8)line[i]) && !strchr(".-_:", line[i]))
			return false;
	}
	server->bytes[0] = !*rest;
	memcpy(server->bytes + 1, line, len);
	return true;
}

static const char *format_server(const struct payload *server)
{
	const char *text = server->bytes[1] ? text_clean(server->bytes + 1, SERVER_SIZE) : "";

	if (!*text)
		return "off";
	if (!server->bytes[0])
		text_add(&text, " disabled");
	return text;
}

static const struct command_form form_rule = {
	.size = RULE_SIZE,
	.parse = parse_rule,
	.format = format_rule,
	.takes =
		"a rule as 'from last-sun-mar 02:00 to last-sun-oct 03:00', then [shift +01:00|+00:30|-00:30|-01:00]",
	.write = write_rule,
};

static const struct command_form form_zone = {
	.size = 1,
	.parse = parse_zone,
	.format = format_zone,
	.takes = "-12:00..+12:00 in half hours",
};

static const struct command_form form_server = {
	.size = 1,
	.is_open = true,
	.parse = parse_server,
	.format = format_server,
	.takes = "a host name of up to 32 characters, then [disabled]; or off",
};

/* clang-format off */
const struct catalog_row zone_catalog[] = {
	{ "summer_time", .evidence = LATER,
	  .read = NECMON_WIRE_SUMMER_TIME_READ, .write = NECMON_WIRE_SUMMER_TIME_WRITE,
	  .form = &form_byte, .off = 0, .on = 1, .traits = STATUS,
	  .note = "whether the clock follows summer_time_rule" },
	{ "summer_time_rule", .evidence = LATER,
	  .read = NECMON_WIRE_SUMMER_RULE_READ, .write = NECMON_WIRE_SUMMER_RULE_WRITE,
	  .form = &form_rule, .traits = STATUS },
	{ "time_zone", .evidence = LATER,
	  .read = NECMON_WIRE_TIME_ZONE_READ, .write = NECMON_WIRE_TIME_ZONE_WRITE,
	  .form = &form_zone },
	{ "time_server", .evidence = LATER,
	  .read = NECMON_WIRE_TIME_SERVER_READ, .write = NECMON_WIRE_TIME_SERVER_WRITE,
	  .form = &form_server },
	{}
};
