// SPDX-License-Identifier: GPL-2.0
/* The parser and the writer of a profile's file. */
#include <err.h>
#include <stdlib.h>

#include "base/file.h"
#include "profile/profile.h"

#define FORMAT	   1
#define DUMP_START "# Dump of monitors "
#define DUMP_NOTE  "; whole only if it has a line 'End of dump'."
#define ERRORS_MAX 20
#define LINE_SIZE  2048

/* In a section. Far more than the catalog has, so only a file full of bare opcodes reaches it. */
#define SETTINGS_MAX 1536

/* The name of an input is the only value that is free text. */
static bool is_free_text(const struct setting *setting)
{
	return setting->control.row->traits & BY_INPUT;
}

/* Indexes of a profile's parts. Each appears once. */
struct part_list {
	unsigned int count;
	u16 index[NECMON_ID_MAX + PROFILE_LABELS_MAX];
};

/*
 * @heading: the kind of the last one
 * @parts: under HEADING_DISPLAYS, those that it names; otherwise none
 * @line: the number of the present line
 * @comment: what follows a ';' on that line, up to any '#'; or ""
 * @comment_is_spaced: the line has no comment, or one whose '#' or ';' stands between spaces
 */
struct parser {
	struct profile *profile;
	enum {
		HEADING_NONE,
		HEADING_WRONG,
		HEADING_PROFILE,
		HEADING_DISPLAYS
	} heading;
	struct part_list parts;
	unsigned int line;
	const char *comment;
	bool comment_is_spaced;
};

/*
 * How long the quoted text at the start of @string is, with its quotes; or 0 if there is none. A
 * quote inside it is written twice.
 */
static size_t quoted_length(const char *string)
{
	const char *end = *string == '"' || *string == '\'' ? strchr(string + 1, *string) : NULL;

	while (end && end[1] == *string)
		end = strchr(end + 2, *string);
	return end ? end + 1 - string : 0;
}

/* If all of @string is quoted, takes the quotes out and returns true. */
static bool unquote(char *string)
{
	size_t len = quoted_length(string);
	char quote = *string, *to = string;

	if (!len || string[len])
		return false;
	for (size_t from = 1; from < len - 1; from += string[from] == quote ? 2 : 1)
		*to++ = string[from];
	*to = '\0';
	return true;
}

static void cut_comment(struct parser *parser, char *line)
{
	char *mark = line + strcspn(line, "=:#;");

	if (*mark == '=' || *mark == ':') {
		mark += 1 + strspn(mark + 1, " ");
		mark += quoted_length(mark);
		mark += strcspn(mark, "#;");
	}
	parser->comment_is_spaced = !*mark || (mark > line && mark[-1] == ' ' &&
					       (!mark[1] || mark[1] == ' '));
	mark[strcspn(mark, "#")] = '\0';
	parser->comment = *mark ? mark + 1 : "";
	*mark = '\0';
}

/* Returns @word as it would be written for @setting, or "" if it is no value of that. */
static const char *normalize(struct setting setting, const char *word)
{
	const char *why;

	return setting_parse(&setting, word, &why) ? "" : setting_format(&setting);
}

/* Whether the first words of @comment would change @value, if they were joined to it. */
static bool continues_value(const struct setting *setting, const char *value, const char *comment)
{
	const char *alone = normalize(*setting, value);

	for (int len = 1; len < 60 && comment[len - 1]; len++) {
		if (!strchr(" ,", comment[len]))
			continue;
		for (const char *joint = " ,"; *joint; joint++) {
			const char *joined = normalize(*setting, text_format("%s%c%.*s", value,
									     *joint, len, comment));

			if (*joined && strcmp(joined, alone) != 0)
				return true;
		}
	}
	return false;
}

/* A colon is common in comments, so after one the value has to make sense too. */
static bool is_another_setting(const struct setting *setting, const char *comment)
{
	char separator = comment[strcspn(comment, "=:")];
	char *value = text_format("%.*s", LINE_SIZE, comment);
	const char *why, *name = text_trim(strsep(&value, "=:"));
	struct setting other;

	if (!value || setting_of_name(name, &other, &why) ||
	    (setting && other.order == setting->order))
		return false;
	return separator == '=' || *normalize(other, text_trim(value));
}

/*
 * A ';' starts a comment, but the line is refused if the words after it would change its value, or
 * are another setting. @setting is NULL for a line that has none.
 */
static int check_semicolons(const struct parser *parser, const struct setting *setting,
			    const char *value, const char **why)
{
	char *rest = text_format("%s", parser->comment);

	while (rest) {
		const void *mark = text_mark();
		const char *part = text_trim(strsep(&rest, ";"));

		if (is_another_setting(setting, part) ||
		    (setting && !is_free_text(setting) && continues_value(setting, value, part)))
			return text_reject(
				why,
				"';' starts a comment, so '%.60s' would be ignored; leave the ';' out, or write # for a comment",
				text_clean(part, strlen(part)));
		text_release(mark);
	}
	return 0;
}

/* Returns its index. */
static int add_part(struct profile *profile, unsigned int id, const char *label)
{
	struct profile_part *part;

	profile->parts = reallocarray(profile->parts, profile->count + 1, sizeof(*part));
	if (!profile->parts)
		err(EXIT_FAILURE, NULL);
	part = &profile->parts[profile->count];
	*part = (struct profile_part){ .id = id };
	snprintf(part->label, sizeof(part->label), "%s", label);
	return (int)profile->count++;
}

/* Returns the index of the label's part, which is added if need be; or -EINVAL. */
static int parse_label(struct profile *profile, const char *word, const char **why)
{
	const struct profile_part *part;
	char label[NECMON_LABEL_SIZE];

	if (text_match(word, "all"))
		return text_reject(why, "'all' is no label; for every display write [all]");
	if (label_parse(word, label, why))
		return -EINVAL;
	part = profile_find_label(profile, label);
	if (part)
		return (int)(part - profile->parts);
	if (profile->count == PROFILE_FIRST_LABEL + PROFILE_LABELS_MAX)
		return text_reject(why, "a file may have %d labels at most", PROFILE_LABELS_MAX);
	return add_part(profile, 0, label);
}

static void list_part(struct part_list *list, unsigned int index)
{
	for (unsigned int i = 0; i < list->count; i++) {
		if (list->index[i] == index)
			return;
	}
	list->index[list->count++] = index;
}

/* Parses monitor IDs and labels, as "1-4,lobby". */
static int parse_displays(struct profile *profile, const char *text, struct part_list *list,
			  const char **why)
{
	list->count = 0;
	for (char *rest = text_format("%s", text); rest;) {
		const char *item = text_trim(strsep(&rest, ","));
		struct ids ids;

		if (isalpha((u8)*item)) {
			int index = parse_label(profile, item, why);

			if (index < 0)
				return index;
			list_part(list, index);
			continue;
		}
		if (ids_parse(item, &ids, why)) {
			text_add(why, "; nor is it a label, which starts with a letter");
			return -EINVAL;
		}
		for (unsigned int i = 0; i < ids.count; i++)
			list_part(list, ids.id[i]);
	}
	return 0;
}

static int parse_heading(struct parser *parser, char *line, const char **why)
{
	size_t len = strlen(line);
	struct part_list parts = { 1, { PROFILE_ALL } };
	const char *name, *list;

	if (line[len - 1] != ']')
		return text_reject(why, "'%.60s' should end with ]%s", line,
				   *parser->comment ? ", before the ';' that starts a comment" :
						      "");
	line[len - 1] = '\0';
	name = text_trim(line + 1);
	list = text_after(name, "monitor");
	if (text_match(name, "profile")) {
		parser->heading = HEADING_PROFILE;
		return check_semicolons(parser, NULL, NULL, why);
	}
	/* [monitors] is not about the label "s". */
	if (list ? *list != ' ' && !isdigit((u8)*list) : !text_match(name, "all"))
		return text_reject(
			why, "[%.60s] is no section; write [all], [monitor 3] or [monitor lobby]",
			name);
	if (list && parse_displays(parser->profile, list, &parts, why))
		return -EINVAL;
	parser->heading = HEADING_DISPLAYS;
	parser->parts = parts;
	for (unsigned int i = 0; i < parts.count; i++)
		parser->profile->parts[parts.index[i]].has_heading = true;
	return check_semicolons(parser, NULL, NULL, why);
}

/* Returns -EPROTO for another format. */
static int parse_format(const struct parser *parser, const char *name, const char *value,
			const char **why)
{
	u32 format;

	if (!text_match(name, "format"))
		return text_reject(
			why,
			"[profile] holds only the format; put %.60s under [all] or [monitor 3]",
			name);
	if (!necmon_number_parse(value, &format) && format == FORMAT)
		return check_semicolons(parser, NULL, NULL, why);
	text_reject(why, "this necctl reads format %d, not '%.60s'; try a newer one", FORMAT,
		    value);
	return -EPROTO;
}

static int parse_setting(const struct parser *parser, const char *name, const char *value,
			 bool is_quoted, const char **why)
{
	struct setting setting;

	if (setting_of_name(name, &setting, why))
		return -EINVAL;
	if (!setting.program && !setting_is_hours(&setting) &&
	    profile_why_excluded(&setting.control))
		return text_reject(why, "%s %s", setting.control.name,
				   profile_why_excluded(&setting.control));
	if (is_free_text(&setting) && !is_quoted && !parser->comment_is_spaced)
		return text_reject(
			why,
			"'#' and ';' start a comment; put the name in quotes, or spaces around them");
	if (check_semicolons(parser, &setting, value, why) || setting_parse(&setting, value, why))
		return -EINVAL;
	setting.line = parser->line;
	for (unsigned int i = 0; i < parser->parts.count; i++) {
		struct section *section = &parser->profile->parts[parser->parts.index[i]].section;
		const struct setting *earlier = section_find(section, setting);

		if (earlier)
			return text_reject(why, "%.60s is already set on line %u", name,
					   earlier->line);
		if (section->count == SETTINGS_MAX)
			return text_reject(why, "too many different settings");
		section_put(section, &setting);
	}
	return 0;
}

static int parse_pair(const struct parser *parser, char *line, const char **why)
{
	char *value = line;
	const char *name = text_trim(strsep(&value, "=:"));
	bool is_quoted;

	if (!value)
		return text_reject(why, "'%.60s' is not of the form name = value", line);
	value = text_trim(value);
	is_quoted = unquote(value);
	value = text_trim(value);
	switch (parser->heading) {
	case HEADING_NONE:
		return text_reject(why, "%.60s needs [all] or [monitor 3] above it", name);
	case HEADING_PROFILE:
		return parse_format(parser, name, value, why);
	case HEADING_DISPLAYS:
		return parse_setting(parser, name, value, is_quoted, why);
	default:
		return 0;
	}
}

/* A PROFILE_GAP comment is about the section that it is in, unless it names a monitor ID. */
static void parse_gap(const struct parser *parser, const char *comment)
{
	const char *digits = text_after(comment, "# Monitor ");
	long long id = digits ? text_parse_uint(&digits, NECMON_ID_MAX) : -1;

	if (id >= 0) {
		parser->profile->parts[id].has_gap = true;
		return;
	}
	for (unsigned int i = 0; i < parser->parts.count; i++)
		parser->profile->parts[parser->parts.index[i]].has_gap = true;
}

static int parse_line(struct parser *parser, char *line, const char **why)
{
	if (*line == '#' && strstr(line, PROFILE_GAP ":"))
		parse_gap(parser, line);
	cut_comment(parser, line);
	line = text_trim(line);
	if (!*line)
		return 0;
	if (*line == '[') {
		parser->heading = HEADING_WRONG;
		parser->parts.count = 0;
	}
	if (text_check_ascii(line, why))
		return -EINVAL;
	if (strlen(line) >= LINE_SIZE)
		return text_reject(why, "the line is too long");
	return *line == '[' ? parse_heading(parser, line, why) : parse_pair(parser, line, why);
}

/* Returns how many lines begin with @start, and sets @rest to what follows it on the last of them. */
static unsigned int count_lines(const char *text, const char *start, const char **rest)
{
	unsigned int count = 0;

	for (const char *line = text; line; line = strchr(line, '\n')) {
		line += strspn(line, "\n ");
		if (text_after(line, start)) {
			*rest = line + strlen(start);
			count++;
		}
	}
	return count;
}

const char *profile_format_displays(const struct labels *labels, const struct ids *ids)
{
	const char *list = labels_format(labels);

	if (ids->count)
		text_join(&list, ",", "%s", ids_format(ids));
	return list;
}

/*
 * Finds the comments that start and end a dump, and fills in @dumped. If the end is missing, drops
 * the last line, which may be truncated: "backlight = 8" for 80.
 */
static void parse_dump_marks(struct profile *profile, char *text, struct part_list *dumped)
{
	const char *list, *why, *rest = "";
	unsigned int starts = count_lines(text, DUMP_START, &rest);
	size_t len = strcspn(rest, ";\n");
	char *last_break = strrchr(text, '\n');

	list = text_format("%.*s", (int)len, rest);
	/* In a comment such as "Dump of monitors upstairs", the last word is no label. */
	if (parse_displays(profile, list, dumped, &why) ||
	    (profile->count > PROFILE_FIRST_LABEL && !text_after(rest + len, DUMP_NOTE))) {
		profile->count = PROFILE_FIRST_LABEL;
		return;
	}
	profile->dumped = strdup(list);
	if (!profile->dumped)
		err(EXIT_FAILURE, NULL);
	profile->cut_off = count_lines(text, PROFILE_DUMP_END, &rest) < starts;
	if (profile->cut_off && last_break)
		last_break[1] = '\0';
}

/*
 * Displays are dumped in the order of the list. So the last one that has settings may lack some,
 * and those after it lack all.
 */
static void mark_cut_off_gaps(struct profile *profile, const struct part_list *dumped)
{
	for (unsigned int i = dumped->count; i--;) {
		struct profile_part *part = &profile->parts[dumped->index[i]];

		part->has_gap = true;
		if (part->section.count)
			return;
	}
}

static bool has_settings(const struct profile *profile)
{
	for (size_t i = 0; i < profile->count; i++) {
		if (profile->parts[i].section.count)
			return true;
	}
	return false;
}

int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*on_error)(const void *context, unsigned int line, const char *why),
		  const void *context)
{
	struct parser parser = { .profile = profile };
	struct part_list dumped;
	unsigned int errors = 0;
	const char *why;
	char *text;
	int err = 0;

	*profile = (struct profile){};
	for (unsigned int id = PROFILE_ALL; id <= NECMON_ID_MAX; id++)
		add_part(profile, id, "");
	if (file_to_text(bytes, size, &text, &why)) {
		on_error(context, 0, why);
		return -EINVAL;
	}
	parse_dump_marks(profile, text, &dumped);
	/* In another format the remaining lines may be valid, so they get no errors. */
	while (text && errors < ERRORS_MAX && err != -EPROTO) {
		const void *mark = text_mark();

		parser.line++;
		err = parse_line(&parser, text_trim(strsep(&text, "\n")), &why);
		if (err) {
			on_error(context, parser.line, why);
			errors++;
		}
		text_release(mark);
	}
	if (profile->cut_off)
		mark_cut_off_gaps(profile, &dumped);
	if (!errors && !has_settings(profile)) {
		on_error(context, 0, "it holds no settings");
		errors++;
	}
	return errors ? -EINVAL : 0;
}

void profile_write_head(FILE *file, const char *dumped)
{
	fputs("# Settings of NEC displays, for 'necctl restore'.\n", file);
	if (dumped)
		fprintf(file, DUMP_START "%s" DUMP_NOTE "\n", dumped);
	fprintf(file, "[profile]\nformat = %d\n", FORMAT);
}

static void write_setting(FILE *file, const struct setting *setting)
{
	const char *name = setting->control.name, *value = setting_format(setting);
	u16 opcode = setting->control.spec.opcode;

	if (setting->unnamed) {
		fprintf(file, "%02X-%02X = %u  # %s\n", opcode >> 8, opcode & 0xff, setting->value,
			name);
	} else if (is_free_text(setting)) {
		fprintf(file, "%s = \"", name);
		for (; *value; value++) {
			if (*value == '"')
				fputc('"', file);
			fputc(*value, file);
		}
		fputs("\"\n", file);
	} else {
		fprintf(file, "%s = %s\n", name, value);
	}
}

void profile_write_part(FILE *file, const struct profile_part *part, const char *comment)
{
	const void *mark = text_mark();

	if (*part->label) {
		fprintf(file, "\n[monitor %s]\n", part->label);
	} else if (!part->section.count) {
		if (comment)
			fprintf(file, "\n# Monitor %u: %s\n", part->id, comment);
		return;
	} else if (part->id) {
		fprintf(file, "\n[monitor %u]\n", part->id);
	} else {
		fputs("\n[all]\n", file);
	}
	if (comment)
		fprintf(file, "# %s\n", comment);
	for (size_t i = 0; i < part->section.count; i++)
		write_setting(file, &part->section.settings[i]);
	text_release(mark);
}

void profile_write(FILE *file, const struct profile *profile)
{
	bool is_failed_dump = profile->dumped && profile_has_gaps(profile);

	profile_write_head(file, is_failed_dump ? profile->dumped : NULL);
	for (size_t i = 0; i < profile->count; i++) {
		const struct profile_part *part = &profile->parts[i];

		if (part->has_gap)
			profile_write_part(file, part, PROFILE_GAP ": its dump was cut short.");
		else if (part->has_heading)
			profile_write_part(file, part, NULL);
	}
	if (is_failed_dump && !profile->cut_off)
		fputs("\n" PROFILE_DUMP_END "\n", file);
}
