// SPDX-License-Identifier: GPL-2.0
#include "lib/schedule.h"
#include "lib/value.h"
#include "profile/semicolon.h"

#define QUOTES "\"'"

/* Returns the schedule in its standard form, or an empty text if it is invalid. */
static struct text normalize_schedule(const char *line)
{
	struct schedule schedule;
	struct text why;

	return schedule_parse(line, &schedule, &why) ? (struct text){} : schedule_format(&schedule);
}

static bool extends_schedule(const char *value, const char *part)
{
	const char *second = part + strcspn(part, " ");
	const char *third = second + strspn(second, " ");
	struct text before = normalize_schedule(value), tries[3];

	third += strcspn(third, " ,");
	tries[0] = text_format("%s %s", value, part);
	tries[1] = text_format("%s %.*s", value, (int)(third - part), part);
	tries[2] = text_format("%s,%s", value, part);
	for (size_t i = 0; i < ARRAY_SIZE(tries); i++) {
		struct text after = normalize_schedule(tries[i].s);

		if (*after.s && strcmp(after.s, before.s) != 0)
			return true;
	}
	return false;
}

/* A comment such as "cafe" is also a list of groups, so after a space only single letters count. */
static bool extends_groups(const struct control *control, const char *part, bool touches)
{
	struct text why;
	u16 groups;

	for (const char *at = part; *at && !touches; at++) {
		if (isalpha((u8)at[0]) && isalpha((u8)at[1]))
			return false;
	}
	return !value_parse(control, part, &groups, &why) && groups;
}

static bool is_other_setting(const char *name, const char *part)
{
	struct text copy = text_format("%s", part), why;
	char *value = copy.s, *other = text_trim(strsep(&value, "="));
	struct control control;

	return value && !text_match(other, name) &&
	       (text_after(other, "schedule") || !control_find(other, &control, &why));
}

bool semicolon_cuts_value(const char *name, bool is_schedule, const char *value,
			  const char *comment, bool touches)
{
	struct text copy = text_format("%s", comment), why;
	struct control control;
	bool is_groups = !control_find(name, &control, &why) && !control.by_number &&
			 control.row->traits & GROUP_LETTERS;
	char *rest = copy.s;

	value += strspn(value, QUOTES);
	for (char *part; (part = strsep(&rest, ";"));) {
		bool has_no_space = touches && *part != ' ';

		part[strcspn(part, QUOTES)] = '\0';
		part = text_trim(part);
		if ((is_schedule && extends_schedule(value, part)) ||
		    (is_groups && extends_groups(&control, part, has_no_space)) ||
		    (touches && is_other_setting(name, part)))
			return true;
	}
	return false;
}
