// SPDX-License-Identifier: GPL-2.0
#include "controls/command.h"
#include "schedule/schedule.h"
#include "controls/value.h"
#include "profile/profile.h"
#include "profile/semicolon.h"

#define QUOTES "\"'"

/* Returns a command's value, or a schedule if that is NULL, in its standard form; or an empty text. */
static struct text normalize(const struct control *command, const char *line)
{
	struct schedule schedule;
	struct payload payload;
	struct text why;

	if (command)
		return command_parse(command, line, &payload, &why) ?
			       (struct text){} :
			       command_format(command, &payload);
	return schedule_parse(line, &schedule, &why) ? (struct text){} : schedule_format(&schedule);
}

static bool extends_words(const struct control *command, const char *value, const char *part)
{
	const char *second = part + strcspn(part, " ");
	const char *third = second + strspn(second, " ");
	struct text before = normalize(command, value), tries[3];

	third += strcspn(third, " ,");
	tries[0] = text_format("%s %s", value, part);
	tries[1] = text_format("%s %.*s", value, (int)(third - part), part);
	tries[2] = text_format("%s,%s", value, part);
	for (size_t i = 0; i < ARRAY_SIZE(tries); i++) {
		struct text after = normalize(command, tries[i].s);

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

/* A colon is common in comments, so there the value has to make sense too. */
bool semicolon_hides_setting(const char *name, const char *part)
{
	struct text copy = text_format("%s", part), why;
	char *value = copy.s, mark = part[strcspn(part, "=:")];
	char *other = text_trim(strsep(&value, "=:"));
	struct control control;

	if (!value || text_match(other, name))
		return false;
	if (text_after(other, "schedule"))
		return mark == '=' || *normalize(NULL, text_trim(value)).s;
	return !control_find(other, &control, &why) &&
	       (mark == '=' ||
		!profile_parse_value(&control, text_trim(value), &(struct cell){}, &why));
}

bool semicolon_cuts_value(const char *name, bool is_schedule, const char *value,
			  const char *comment, bool touches)
{
	struct text copy = text_format("%s", comment), why;
	struct control control;
	bool is_named = !control_find(name, &control, &why) && !control.by_number;
	bool is_groups = is_named && control.row->traits & GROUP_LETTERS;
	bool is_command = is_named && control.row->form && control.row->form != FORM_INPUT_NAME;
	char *rest = copy.s;

	value += strspn(value, QUOTES);
	for (char *part; (part = strsep(&rest, ";"));) {
		bool has_no_space = touches && *part != ' ';

		part[strcspn(part, QUOTES)] = '\0';
		part = text_trim(part);
		if (((is_schedule || is_command) &&
		     extends_words(is_command ? &control : NULL, value, part)) ||
		    (is_groups && extends_groups(&control, part, has_no_space)) ||
		    semicolon_hides_setting(name, part))
			return true;
	}
	return false;
}
