// SPDX-License-Identifier: GPL-2.0
/*
 * inih reads its lines through next_line(), which works around its limits: it gives no line
 * numbers, reports only the first bad line, joins an indented line to the one before, and silently
 * truncates long lines and headings.
 */
#include <stdlib.h>

#include <ini.h>

#include "base/encoding.h"
#include "profile/profile_parse.h"
#include "profile/quotes.h"
#include "profile/semicolon.h"

#define ERRORS_MAX 20

/* Stands for a character that ASCII lacks. No value may hold it, while a name may hold a '?'. */
#define NOT_ASCII '\x7f'

enum section {
	NO_SECTION,
	BAD_SECTION,
	HEAD_SECTION,
	MONITOR_SECTION
};

/*
 * @rest: the remaining lines, or NULL
 * @line: the number of the present line
 * @unparsed: that line, until inih has found a name and a value in it
 * @value: on a line for a control that has a form, the value, which inih is not given; or NULL
 * @cut_text: on such a line, a '#' or ';' has cut what may be one unquoted name
 * @comment: what follows a ';' on it, or NULL
 * @comment_touches: no space precedes that ';'
 * @ids: the monitor IDs of the present section, or PROFILE_ALL
 */
struct parser {
	struct profile *profile;
	void (*on_error)(const void *context, unsigned int line, const char *why);
	const void *context;
	char *rest;
	unsigned int line;
	const char *unparsed;
	const char *value;
	bool cut_text;
	const char *comment;
	bool comment_touches;
	enum section section;
	struct ids ids;
	unsigned int errors;
};

static void add_error(struct parser *parser, struct text why)
{
	for (char *at = why.s; (at = strchr(at, NOT_ASCII));)
		*at = '?';
	parser->on_error(parser->context, parser->line, why.s);
	if (++parser->errors == ERRORS_MAX)
		parser->rest = NULL;
}

static int parse_heading(struct parser *parser, char *line, struct text *why)
{
	size_t len = strlen(line);
	const char *name, *ids;

	parser->section = BAD_SECTION;
	if (line[len - 1] != ']')
		return text_reject(why, "'%.60s' should end with ]%s", line,
				   parser->comment ? ", before the ';' that starts a comment" : "");
	line[len - 1] = '\0';
	name = text_trim(line + 1);
	ids = text_after(name, "monitor");
	if (text_match(name, "profile")) {
		parser->section = HEAD_SECTION;
		return 0;
	}
	if (text_match(name, "all"))
		parser->ids = (struct ids){ 1, { PROFILE_ALL } };
	else if (!ids)
		return text_reject(why, "[%.60s] is no section; write [all] or [monitor 3]", name);
	else if (ids_parse(ids + strspn(ids, " "), &parser->ids, why))
		return -EINVAL;
	parser->section = MONITOR_SECTION;
	return 0;
}

/* A PROFILE_GAP comment is about the section that it is in, unless it names a monitor ID. */
static void parse_gap_mark(struct parser *parser, const char *comment)
{
	const char *digits = text_after(comment, "# Monitor ");
	long long id = digits ? text_parse_uint(&digits, NECMON_ID_MAX) : -1;
	bool *gaps = parser->profile->gaps;

	if (id >= 0) {
		gaps[id] = true;
		return;
	}
	for (unsigned int i = 0; parser->section == MONITOR_SECTION && i < parser->ids.count; i++)
		gaps[parser->ids.id[i]] = true;
}

/* Sets @parser->value and @parser->cut_text. Returns from where on a comment can start. */
static char *find_value(struct parser *parser, char *line)
{
	size_t len = strcspn(line, "=:#;");
	struct text name = text_format("%.*s", (int)len, line), why;
	struct control control;
	char *value, *mark;

	parser->value = NULL;
	if ((line[len] != '=' && line[len] != ':') ||
	    control_find(text_trim(name.s), &control, &why) || !control.row->form)
		return line;
	value = line + len + 1 + strspn(line + len + 1, " ");
	mark = strpbrk(value, "#;");
	parser->value = value;
	parser->cut_text = control.row->form == FORM_INPUT_NAME && !quotes_span(value) && mark &&
			   (mark[-1] != ' ' || (mark[1] && mark[1] != ' '));
	return value + quotes_span(value);
}

/* Returns the line without its comment and outer spaces. */
static char *cut_comment(struct parser *parser, char *line)
{
	char *semicolon, *rest;

	line = text_trim(line);
	rest = find_value(parser, line);
	if (*line == '#' && strstr(line, PROFILE_GAP ":"))
		parse_gap_mark(parser, line);
	rest[strcspn(rest, "#")] = '\0';
	semicolon = strchr(rest, ';');
	parser->comment = semicolon ? semicolon + 1 : NULL;
	parser->comment_touches = semicolon && semicolon > line && semicolon[-1] != ' ';
	if (semicolon)
		*semicolon = '\0';
	return text_trim(line);
}

static struct text explain_semicolon(const struct parser *parser)
{
	return text_format(
		"';' starts a comment, so '%.60s' would be ignored; leave the ';' out, or write # for a comment",
		parser->comment + strspn(parser->comment, " "));
}

static char *next_line(char *buffer, int size, void *stream)
{
	struct parser *parser = stream;
	struct text why;
	char *line;
	size_t len;

	if (parser->unparsed)
		add_error(parser,
			  text_format("'%.60s' is not of the form name = value", parser->unparsed));
	parser->unparsed = NULL;
	line = strsep(&parser->rest, "\n");
	if (!line)
		return NULL;
	parser->line++;
	line = cut_comment(parser, line);
	len = parser->value ? (size_t)(parser->value - line) : strlen(line);
	if (*line == '[') {
		if (parse_heading(parser, line, &why))
			add_error(parser, why);
		else if (parser->comment && semicolon_hides_setting("", parser->comment))
			add_error(parser, explain_semicolon(parser));
	} else if (len + sizeof("\r\n") > (size_t)size || strlen(line) >= sizeof(why.s)) {
		add_error(parser, text_format("the line is too long"));
	} else if (*line) {
		parser->unparsed = line;
	}
	snprintf(buffer, size, "%.*s", (int)MIN(len, (size_t)size), parser->unparsed ?: "");
	return buffer;
}

static int parse_format(struct parser *parser, const char *name, const char *word, struct text *why)
{
	u32 format;

	if (!text_match(name, "format"))
		return text_reject(
			why,
			"[profile] holds only the format; put %.60s under [all] or [monitor 3]",
			name);
	if (!necmon_number_parse(word, &format) && format == PROFILE_FORMAT)
		return 0;
	/* The remaining lines may be valid in that format, so report no more errors. */
	parser->rest = NULL;
	return text_reject(why, "this necctl reads format %d, not '%.60s'; try a newer one",
			   PROFILE_FORMAT, word);
}

static unsigned int program_from_name(const char *name)
{
	const char *digits = text_after(name, "schedule");
	long long program = digits ? text_parse_uint(&digits, SCHEDULE_PROGRAMS) : 0;

	return program > 0 && !*digits ? program : 0;
}

static int parse_control(const char *name, const char *word, struct control *control,
			 struct cell *cell, struct text *why)
{
	if (control_find(name, control, why))
		return -EINVAL;
	if (profile_why_excluded(control))
		return text_reject(why, "%s %s", control->name, profile_why_excluded(control));
	if (control->row->traits & ZERO_DUMPED)
		control->spec.min = 0;
	return profile_parse_value(control, word, cell, why);
}

static int parse_setting(struct parser *parser, const char *name, const char *word,
			 struct text *why)
{
	unsigned int program = program_from_name(name);
	struct cell cell = { .line = parser->line };
	struct control control = {};
	struct setting *setting;

	if (program ? schedule_parse(word, &cell.schedule, why) :
		      parse_control(name, word, &control, &cell, why))
		return -EINVAL;
	setting = profile_setting(parser->profile, &control, program);
	if (!setting)
		return text_reject(why, "too many different settings");
	/* Once a section uses the opcode, keep that form: some raw values have no text by name. */
	if (control.by_number)
		setting->control = control;
	for (unsigned int i = 0; i < parser->ids.count; i++) {
		struct cell *slot = &setting->cells[parser->ids.id[i]];

		if (slot->line)
			return text_reject(why, "%.60s is already set on line %u", name,
					   slot->line);
		*slot = cell;
	}
	return 0;
}

static int parse_pair(void *user, const char *section, const char *name, const char *value)
{
	struct parser *parser = user;
	struct text copy = parser->value ? quotes_remove(parser->value) : text_format("%s", value),
		    why;
	const char *word = parser->value ? text_trim(copy.s) : text_unquote(copy.s);
	int err = 0;

	(void)section;
	parser->unparsed = NULL;
	if (parser->section == NO_SECTION)
		err = text_reject(&why, "%.60s needs [all] or [monitor 3] above it", name);
	else if (parser->section == HEAD_SECTION)
		err = parse_format(parser, name, word, &why);
	else if (parser->value && parser->cut_text)
		err = text_reject(
			&why,
			"'#' and ';' start a comment; put the name in quotes, or spaces around them");
	else if (parser->comment && semicolon_cuts_value(name, program_from_name(name), word,
							 parser->comment, parser->comment_touches))
		err = text_reject(&why, "%s", explain_semicolon(parser).s);
	else if (parser->section == MONITOR_SECTION)
		err = parse_setting(parser, name, word, &why);
	if (err)
		add_error(parser, why);
	return true;
}

/* Returns what follows @start on the last line that begins with it, or NULL. Sets @count. */
static const char *find_lines(const char *text, const char *start, unsigned int *count)
{
	const char *found = NULL;

	*count = 0;
	for (const char *line = text; line; line = strchr(line, '\n')) {
		line += strspn(line, "\n ");
		if (text_after(line, start)) {
			found = line + strlen(start);
			++*count;
		}
	}
	return found;
}

/*
 * Finds the comments that start and end a dump. If the end is missing, drops the last line, which
 * may be truncated: "backlight = 8" for 80.
 */
static void parse_dump_marks(struct profile *profile, char *text)
{
	unsigned int starts, ends;
	const char *ids = find_lines(text, PROFILE_DUMP_START, &starts);
	char *last_break = strrchr(text, '\n');
	struct text why;

	if (!ids || ids_parse(text_format("%.*s", (int)strcspn(ids, ";\n"), ids).s,
			      &profile->dumped, &why)) {
		profile->dumped.count = 0;
		return;
	}
	find_lines(text, PROFILE_DUMP_END, &ends);
	profile->cut_off = ends < starts;
	if (profile->cut_off && last_break)
		last_break[1] = '\0';
}

/*
 * Displays are dumped in the order of the list. So the last one that has settings may lack some,
 * and those after it lack all.
 */
static void mark_cut_off_gaps(struct profile *profile)
{
	for (unsigned int i = profile->dumped.count; i--;) {
		unsigned int id = profile->dumped.id[i];

		profile->gaps[id] = true;
		if (profile_has_section(profile, id))
			return;
	}
}

static void parse_text(struct parser *parser)
{
	parse_dump_marks(parser->profile, parser->rest);
	if (ini_parse_stream(next_line, parser, parse_pair, parser) < 0)
		add_error(parser, text_format("out of memory"));
	if (parser->profile->cut_off)
		mark_cut_off_gaps(parser->profile);
}

int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*on_error)(const void *context, unsigned int line, const char *why),
		  const void *context)
{
	struct parser parser = { .profile = profile, .on_error = on_error, .context = context };
	char *text = malloc(size + 1);

	*profile = (struct profile){};
	parser.rest = text;
	if (!text)
		add_error(&parser, text_format("out of memory"));
	else if (!encoding_to_ascii(bytes, size, NOT_ASCII, text))
		add_error(&parser, text_format("this is no text file, or it is cut short"));
	else
		parse_text(&parser);
	parser.line = 0;
	if (!parser.errors && !profile->count)
		add_error(&parser, text_format("it holds no settings"));
	free(text);
	return parser.errors ? -EINVAL : 0;
}
