// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "clock/calendar.h"
#include "clock/clock.h"
#include "clock/zone.h"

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
};

/* In minutes, by their number on the line. */
static const int shifts[] = { 60, 30, -30, -60 };

/* Parses "+05:30", "-0500" or "+1". */
static bool parse_offset(const char *word, int *minutes)
{
	int sign = *word == '-' ? -1 : 1;
	const char *digits = word + (*word == '-' || *word == '+'), *at = digits;
	int number = (int)text_parse_uint(&at, 2359);

	if (*at == ':') {
		at = digits;
		*minutes = clock_parse_time(&at);
	} else if (at - digits == 4) {
		*minutes = number % 100 < 60 ? number / 100 * 60 + number % 100 : -1;
	} else {
		*minutes = number * 60;
	}
	if (*minutes < 0 || *at)
		return false;
	*minutes *= sign;
	return true;
}

static const char *format_offset(int minutes)
{
	return text_format("%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
			   abs(minutes) % 60);
}

bool zone_parse(const char *word, struct payload *zone, const char **why)
{
	const char *offset = text_after(word, "UTC");
	int minutes = 0;

	(void)why;
	if ((!offset || *offset) && !parse_offset(offset ?: word, &minutes))
		return false;
	payload_add(zone, (minutes + ZONE_MAX) / ZONE_STEP);
	return abs(minutes) <= ZONE_MAX && !(minutes % ZONE_STEP);
}

const char *zone_format(const struct payload *zone)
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
	const char *time;
	int minutes;

	if (!calendar_parse_nth(next_word(rest), &nth))
		return false;
	time = next_word(rest);
	minutes = clock_parse_time(&time);
	payload_add(rule, nth.month);
	payload_add(rule, nth.week);
	payload_add(rule, (nth.weekday + 1) % WEEK + 1);
	payload_add(rule, minutes / 60);
	payload_add(rule, minutes % 60);
	return minutes >= 0 && !*time;
}

bool zone_parse_rule(const char *line, struct payload *rule, const char **why)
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
	return rule->len == ZONE_RULE_SIZE && !*next_word(&rest);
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

bool zone_rule_is_decimal(const struct payload *rule)
{
	struct payload hex = rebase(rule, 16, 10), again = zone_rule_to_decimal(&hex);

	return !*format_hex_rule(rule) && *format_hex_rule(&hex) &&
	       !memcmp(again.bytes, rule->bytes, ZONE_RULE_SIZE);
}

struct payload zone_rule_to_decimal(const struct payload *rule)
{
	return rebase(rule, 10, 16);
}

const char *zone_format_rule(const struct payload *rule)
{
	struct payload hex = zone_rule_is_decimal(rule) ? rebase(rule, 16, 10) : *rule;

	return rule->bytes[MONTH] ? format_hex_rule(&hex) : text_format("none");
}

/* A switch, and then the name, padded with NULs. */
bool zone_parse_server(const char *line, struct payload *server, const char **why)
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

const char *zone_format_server(const struct payload *server)
{
	const char *text = server->bytes[1] ? text_clean(server->bytes + 1, SERVER_SIZE) : "";

	if (!*text)
		return text_format("off");
	if (!server->bytes[0])
		text_add(&text, " disabled");
	return text;
}
