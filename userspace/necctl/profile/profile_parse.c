// SPDX-License-Identifier: GPL-2.0
/*
 * inih gets its lines from next_line(), which makes up for what it does not do: it tells no line
 * numbers, keeps quiet about all bad lines but the first, joins indented lines to the one before,
 * and silently shortens long lines and headings.
 */
#include <stdlib.h>

#include <ini.h>

#include "lib/encoding.h"
#include "profile/profile_parse.h"
#include "profile/semicolon.h"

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
 * @comment: what follows a ';' on it, or NULL
 * @comment_touches: there is no space before that ';'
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
	const char *comment;
	bool comment_touches;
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
		return text_reject(why, "'%.60s' should end with ]%s", line,
				   reader->comment ? ", before the ';' that starts a comment" : "");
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

/* A mark stands in the section that it is about, or names a display that has none. */
static void take_gap(struct reader *reader, const char *comment)
{
	const char *digits = text_behind(comment, "# Monitor ");
	long long id = digits ? text_digits(&digits, NECMON_ID_MAX) : -1;
	bool *gaps = reader->profile->gaps;

	if (id >= 0) {
		gaps[id] = true;
		return;
	}
	for (unsigned int i = 0; reader->section == DISPLAY_SECTION && i < reader->ids.count; i++)
		gaps[reader->ids.id[i]] = true;
}

/* Return: the line without its comment and outer spaces. */
static char *cut_comment(struct reader *reader, char *line)
{
	char *semicolon;

	line = text_trim(line);
	if (*line == '#' && strstr(line, PROFILE_GAP ":"))
		take_gap(reader, line);
	line[strcspn(line, "#")] = '\0';
	semicolon = strchr(line, ';');
	reader->comment = semicolon ? semicolon + 1 : NULL;
	reader->comment_touches = semicolon && semicolon > line && semicolon[-1] != ' ';
	if (semicolon)
		*semicolon = '\0';
	return text_trim(line);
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
	line = cut_comment(reader, line);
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
	if (control->row->traits & ZERO_DUMPED)
		control->spec.min = 0;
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
	struct text copy = text_of("%s", value), why;
	const char *word = text_unquote(copy.s);
	int err = 0;

	(void)section;
	reader->unclaimed = NULL;
	if (reader->section == NO_SECTION)
		err = text_reject(&why, "%.60s needs [all] or [monitor 3] above it", name);
	else if (reader->section == HEAD_SECTION)
		err = take_format(reader, name, word, &why);
	else if (reader->comment && semicolon_cuts_value(name, program_named(name), word,
							 reader->comment, reader->comment_touches))
		err = text_reject(
			&why,
			"';' starts a comment, so '%.60s' would be ignored; leave the ';' out, or write # for a comment",
			reader->comment + strspn(reader->comment, " "));
	else if (reader->section == DISPLAY_SECTION)
		err = take_setting(reader, name, word, &why);
	if (err)
		mistake(reader, why);
	return true;
}

/* Return: what follows @start on the last line that begins with it, or NULL. Sets @count. */
static const char *find_lines(const char *text, const char *start, unsigned int *count)
{
	const char *found = NULL;

	*count = 0;
	for (const char *line = text; line; line = strchr(line, '\n')) {
		line += strspn(line, "\n ");
		if (text_behind(line, start)) {
			found = line + strlen(start);
			++*count;
		}
	}
	return found;
}

/* The last line of a dump that was cut off may be half a line, as "backlight = 8" for 80. */
static void take_frame(struct profile *profile, char *text)
{
	unsigned int starts, ends;
	const char *ids = find_lines(text, PROFILE_DUMP_START, &starts);
	char *last_break = strrchr(text, '\n');
	struct text why;

	if (!ids ||
	    ids_parse(text_of("%.*s", (int)strcspn(ids, ";\n"), ids).s, &profile->dumped, &why)) {
		profile->dumped.count = 0;
		return;
	}
	find_lines(text, PROFILE_DUMP_END, &ends);
	profile->cut_off = ends < starts;
	if (profile->cut_off && last_break)
		last_break[1] = '\0';
}

/* Displays are dumped in the order of the list, so the last one with settings may lack some. */
static void mark_cut(struct profile *profile)
{
	for (unsigned int i = profile->dumped.count; i--;) {
		unsigned int id = profile->dumped.id[i];

		profile->gaps[id] = true;
		if (profile_has_section(profile, id))
			return;
	}
}

static void take_text(struct reader *reader)
{
	take_frame(reader->profile, reader->rest);
	if (ini_parse_stream(next_line, reader, take_pair, reader) < 0)
		mistake(reader, text_of("out of memory"));
	if (reader->profile->cut_off)
		mark_cut(reader->profile);
}

int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*complain)(const void *context, unsigned int line, const char *why),
		  const void *context)
{
	struct reader reader = { .profile = profile, .complain = complain, .context = context };
	char *text = malloc(size + 1);

	*profile = (struct profile){};
	reader.rest = text;
	if (!text)
		mistake(&reader, text_of("out of memory"));
	else if (!encoding_to_ascii(bytes, size, text))
		mistake(&reader, text_of("this is no text file, or it is cut short"));
	else
		take_text(&reader);
	reader.line = 0;
	if (!reader.mistakes && !profile->count)
		mistake(&reader, text_of("it holds no settings"));
	free(text);
	return reader.mistakes ? -EINVAL : 0;
}
