// SPDX-License-Identifier: GPL-2.0
/*
 * inih gets its lines from next_line(), which makes up for what it does not do: it tells no line
 * numbers, keeps quiet about all bad lines but the first, joins indented lines to the one before,
 * and silently shortens long lines and headings.
 */
#include <stdlib.h>

#include <ini.h>

#include "parse/encoding.h"
#include "parse/profile_file.h"
#include "parse/selector.h"

#define MISTAKES_MAX 20

enum section {
	NO_SECTION,
	BAD_SECTION,
	HEAD_SECTION,
	DISPLAY_SECTION
};

/**
 * struct reader - a file being read
 * @profile: where to
 * @complain: as for profile_parse()
 * @context: passed to @complain
 * @rest: the lines to come, or NULL
 * @line: the number of the present one
 * @unclaimed: that line, until inih has found a name and a value in it
 * @section: the kind of the present section
 * @ids: its cells
 * @mistakes: how many there were
 */
struct reader {
	struct profile *profile;
	void (*complain)(const void *context, unsigned int line, const char *why);
	const void *context;
	char *rest;
	unsigned int line;
	const char *unclaimed;
	enum section section;
	struct ids ids;
	unsigned int mistakes;
};

static void mistake(struct reader *reader, struct text why)
{
	reader->complain(reader->context, reader->line, why.s);
	if (++reader->mistakes == MISTAKES_MAX)
		reader->rest = NULL;
}

static int parse_heading(struct reader *reader, char *line, struct text *why)
{
	size_t len = strlen(line);
	const char *name, *ids;

	reader->section = BAD_SECTION;
	if (line[len - 1] != ']')
		return text_reject(why, "'%.60s' should end with ]", line);
	line[len - 1] = '\0';
	name = text_trim(line + 1);
	ids = text_behind(name, "monitor");
	if (text_same(name, "profile")) {
		reader->section = HEAD_SECTION;
		return 0;
	}
	if (text_same(name, "all"))
		reader->ids = (struct ids){ 1, { PROFILE_ALL } };
	else if (!ids)
		return text_reject(why, "[%.60s] is no section; write [all] or [monitor 3]", name);
	else if (ids_parse(ids + strspn(ids, " "), &reader->ids, why))
		return -EINVAL;
	reader->section = DISPLAY_SECTION;
	return 0;
}

static char *next_line(char *buffer, int size, void *stream)
{
	struct reader *reader = stream;
	struct text why;
	char *line;

	if (reader->unclaimed)
		mistake(reader,
			text_of("'%.60s' is not of the form name = value", reader->unclaimed));
	reader->unclaimed = NULL;
	line = strsep(&reader->rest, "\n");
	if (!line)
		return NULL;
	reader->line++;
	line[strcspn(line, "#;")] = '\0';
	line = text_trim(line);
	if (*line == '[') {
		if (parse_heading(reader, line, &why))
			mistake(reader, why);
	} else if (strlen(line) + sizeof("\r\n") > (size_t)size) {
		mistake(reader, text_of("the line is too long"));
	} else if (*line) {
		reader->unclaimed = line;
	}
	snprintf(buffer, size, "%s", reader->unclaimed ?: "");
	return buffer;
}

static int take_format(struct reader *reader, const char *name, const char *word, struct text *why)
{
	u32 format;

	if (!text_same(name, "format"))
		return text_reject(
			why,
			"[profile] holds only the format; put %.60s under [all] or [monitor 3]",
			name);
	if (!necmon_number_parse(word, &format) && format == PROFILE_FORMAT)
		return 0;
	/* The rest may well be right, in that format. */
	reader->rest = NULL;
	return text_reject(why, "this necctl reads format %d, not '%.60s'; try a newer one",
			   PROFILE_FORMAT, word);
}

static unsigned int program_named(const char *name)
{
	const char *digits = text_behind(name, "schedule");
	long long program = digits ? text_digits(&digits, SCHEDULE_PROGRAMS) : 0;

	return program > 0 && !*digits ? program : 0;
}

static int parse_control(const char *name, const char *word, struct control *control, u16 *value,
			 struct text *why)
{
	if (control_find(name, control, why))
		return -EINVAL;
	if (profile_refusal(control))
		return text_reject(why, "%s %s", control->name, profile_refusal(control));
	return control_parse(control, word, value, why);
}

static int take_setting(struct reader *reader, const char *name, const char *word, struct text *why)
{
	unsigned int program = program_named(name);
	struct cell cell = { .line = reader->line };
	struct control control = {};
	struct setting *setting;

	if (program ? schedule_parse(word, &cell.schedule, why) :
		      parse_control(name, word, &control, &cell.value, why))
		return -EINVAL;
	setting = profile_setting(reader->profile, &control, program);
	if (!setting)
		return text_reject(why, "too many different settings");
	/* Only a number can spell every value that a number can. */
	if (control.by_number)
		setting->control = control;
	for (unsigned int i = 0; i < reader->ids.count; i++) {
		struct cell *slot = &setting->cells[reader->ids.id[i]];

		if (slot->line)
			return text_reject(why, "%.60s is already set on line %u", name,
					   slot->line);
		*slot = cell;
	}
	return 0;
}

static int take_pair(void *user, const char *section, const char *name, const char *value)
{
	struct reader *reader = user;
	size_t len = strlen(value);
	bool is_quoted = len >= 2 && strchr("\"'", *value) && value[len - 1] == *value;
	struct text copy = text_of("%.*s", (int)len - 2 * is_quoted, value + is_quoted), why;
	const char *word = text_trim(copy.s);
	int err = 0;

	(void)section;
	reader->unclaimed = NULL;
	if (reader->section == NO_SECTION)
		err = text_reject(&why, "%.60s needs [all] or [monitor 3] above it", name);
	else if (reader->section == HEAD_SECTION)
		err = take_format(reader, name, word, &why);
	else if (reader->section == DISPLAY_SECTION)
		err = take_setting(reader, name, word, &why);
	if (err)
		mistake(reader, why);
	return true;
}

int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*complain)(const void *context, unsigned int line, const char *why),
		  const void *context)
{
	struct reader reader = { .profile = profile, .complain = complain, .context = context };
	char *text = malloc(size + 1);

	*profile = (struct profile){};
	reader.rest = text;
	if (text && !encoding_to_ascii(bytes, size, text))
		mistake(&reader, text_of("this is no text file, or it is cut short"));
	else if (!text || ini_parse_stream(next_line, &reader, take_pair, &reader) < 0)
		mistake(&reader, text_of("out of memory"));
	reader.line = 0;
	if (!reader.mistakes && !profile->count)
		mistake(&reader, text_of("it holds no settings"));
	free(text);
	return reader.mistakes ? -EINVAL : 0;
}
