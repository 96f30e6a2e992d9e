// SPDX-License-Identifier: GPL-2.0
#include <ini.h>
#include <stdlib.h>

#include "base/file.h"
#include "controls/command.h"
#include "controls/control.h"
#include "profile/profile.h"
#include "schedule/program.h"

/* Far more than the catalog has, so only a file full of bare opcodes reaches it. */
#define SETTINGS_MAX 1536

/* Of sensors or ports; more than any model has. */
#define SELECTIONS_MAX 8

/*
 * These decide which other settings exist, or which copy of them is in use, so they are restored
 * first. The other parameters follow by opcode, which puts a wall's size before the position in it.
 * Then come the settings that are commands, the programs, and last the events.
 */
static const u16 first_opcodes[] = {
	0x0060, 0x1106, /* input, input_ext */
	0x1147, 0x021a, /* sve_enable, picture_mode */
	0x1050, 0x1051, /* sve_slot, sve_preset */
	0x0270, 0x02ce, /* aspect, zoom_base */
	0x026f, 0x112c, /* zoom, zoom_percent: they move both axes */
	0x0272, 0x1008, /* pip_mode, ticker_mode */
	0x104a, 0x022d, /* tile_memory, auto_brightness */
	0x10c8, 0x1075, /* room_light_mode, presence_mode */
	0x0054, 0x0014, /* color_temperature, color_preset: they move the gains */
};

const char *profile_why_excluded(const struct control *control)
{
	if (control_is_power(control))
		return "is no stored setting; use 'necctl power'";
	if (control->maximum || !(control->spec.flags & NECMON_CTL_WRITE))
		return "can only be read";
	if (control->row->traits & NEEDS_PIN)
		return "needs the PIN, which no profile holds; use 'necctl lock' or 'necctl set'";
	if (control_is_action(control))
		return "is an action, not a setting";
	if (control->row->traits & CUTS_LINK)
		return "can cut the link to the display; use 'necctl set --force'";
	if (control->row->traits & SELECTOR)
		return "only chooses what other controls refer to";
	return NULL;
}

static u32 sort_key(const struct control *control, unsigned int program)
{
	const u32 later = ARRAY_SIZE(first_opcodes);

	if (program)
		return (later + U16_MAX + NECMON_WIRE_COUNT) << 8 | program;
	if (control->spec.read == NECMON_WIRE_EVENT_READ)
		return (later + U16_MAX + NECMON_WIRE_COUNT + 1) << 8 | control->selection;
	if (control->spec.write)
		return (later + U16_MAX + control->spec.write) << 8 | control->selection;
	for (u32 i = 0; i < later; i++) {
		if (first_opcodes[i] == control->spec.opcode)
			return i << 8;
	}
	return (later + control->spec.opcode) << 8 | control->selection;
}

bool profile_is_mode(const struct setting *setting)
{
	return sort_key(&setting->control, setting->program) >> 8 < ARRAY_SIZE(first_opcodes);
}

/* Returns where the setting with @key is, or would be inserted. */
static size_t place_of(const struct profile *profile, u32 key)
{
	size_t at = 0;

	while (at < profile->count &&
	       sort_key(&profile->settings[at].control, profile->settings[at].program) < key)
		at++;
	return at;
}

/* Returns NULL unless the setting there has @key. */
static struct setting *setting_at(const struct profile *profile, size_t at, u32 key)
{
	struct setting *setting = at < profile->count ? &profile->settings[at] : NULL;

	return setting && sort_key(&setting->control, setting->program) == key ? setting : NULL;
}

struct setting *profile_find(const struct profile *profile, const struct control *control,
			     unsigned int program)
{
	u32 key = sort_key(control, program);

	return setting_at(profile, place_of(profile, key), key);
}

struct setting *profile_setting(struct profile *profile, const struct control *control,
				unsigned int program)
{
	u32 key = sort_key(control, program);
	size_t at = place_of(profile, key);
	struct setting *settings = profile->settings, *setting = setting_at(profile, at, key);

	if (setting)
		return setting;
	if (profile->count == SETTINGS_MAX)
		return NULL;
	settings = reallocarray(settings, profile->count + 1, sizeof(*settings));
	if (!settings)
		return NULL;
	profile->settings = settings;
	setting = &settings[at];
	memmove(setting + 1, setting, (profile->count++ - at) * sizeof(*setting));
	*setting = (struct setting){ .program = program };
	if (program)
		snprintf(setting->control.name, sizeof(setting->control.name), "schedule%u",
			 program);
	else
		setting->control = *control;
	return setting;
}

u16 profile_selector(const struct control *control)
{
	struct necmon_msg msg;
	int selector;

	necmon_msg_get(&msg, NECMON_ADDR_ALL, control->spec.opcode);
	selector = necmon_selector_needed_by(&msg);
	return selector < 0 ? 0 : necmon_selector_opcode(selector);
}

bool profile_add_each(struct profile *profile, const struct control *whole)
{
	u16 traits = whole->row->traits;
	bool has_room = traits & ENTRIES || profile_setting(profile, whole, 0);

	for (unsigned int i = 1; traits & (ENTRIES | BY_INPUT) && i <= UINT8_MAX && has_room; i++) {
		struct control one = control_select(whole, i);

		if (traits & ENTRIES ? i <= whole->row->slots : !!text_name(necmon_input_names, i))
			has_room = profile_setting(profile, &one, 0);
	}
	for (unsigned int i = 1; profile_selector(whole) && i <= SELECTIONS_MAX && has_room; i++) {
		struct control one = control_select(whole, i);

		has_room = profile_setting(profile, &one, 0);
	}
	return has_room;
}

const struct cell *profile_cell(const struct setting *setting, unsigned int id)
{
	const struct cell *cell = &setting->cells[setting->cells[id].line ? id : PROFILE_ALL];

	return cell->line && !cell->dropped ? cell : NULL;
}

const char *profile_format(const struct setting *setting, const struct cell *cell)
{
	if (setting->program)
		return schedule_format(&cell->schedule);
	return setting->control.row->form ? command_format(&setting->control, &cell->payload) :
					    value_format(&setting->control, cell->value);
}

int profile_parse_value(const struct control *control, const char *word, struct cell *cell,
			const char **why)
{
	return control->row->form ? command_parse(control, word, &cell->payload, why) :
				    value_parse(control, word, &cell->value, why);
}

unsigned int profile_event(const struct setting *setting)
{
	return !setting->program && setting->control.spec.read == NECMON_WIRE_EVENT_READ ?
		       setting->control.selection :
		       0;
}

bool profile_is_empty_entry(const struct setting *setting, const struct cell *cell)
{
	return (setting->program || setting->control.row->traits & ENTRIES) &&
	       !strcmp(profile_format(setting, cell), "none");
}

bool profile_has_section(const struct profile *profile, unsigned int id)
{
	for (size_t i = 0; i < profile->count; i++) {
		if (profile->settings[i].cells[id].line)
			return true;
	}
	return false;
}

const char *quotes_add(const char *string)
{
	const char *text = text_format("\"");

	for (; *string; string++)
		text_add(&text, "%s%c", *string == '"' ? "\"" : "", *string);
	text_add(&text, "\"");
	return text;
}

size_t quotes_span(const char *string)
{
	const char *end = *string == '"' || *string == '\'' ? strchr(string + 1, *string) : NULL;

	while (end && end[1] == *string)
		end = strchr(end + 2, *string);
	return end ? end + 1 - string : 0;
}

char *quotes_remove(const char *string)
{
	size_t len = quotes_span(string);
	const char *text = "";

	if (!len || string[len])
		return text_format("%s", string);
	for (size_t at = 1; at < len - 1; at += string[at] == *string ? 2 : 1)
		text_add(&text, "%c", string[at]);
	return text_format("%s", text);
}

#define QUOTES "\"'"

/* Returns a command's value, or a schedule if that is NULL, in its standard form; or an empty text. */
static const char *normalize(const struct control *command, const char *line)
{
	struct schedule schedule;
	struct payload payload;
	const char *why;

	if (command)
		return command_parse(command, line, &payload, &why) ?
			       "" :
			       command_format(command, &payload);
	return schedule_parse(line, &schedule, &why) ? "" : schedule_format(&schedule);
}

static bool extends_words(const struct control *command, const char *value, const char *part)
{
	const char *second = part + strcspn(part, " ");
	const char *third = second + strspn(second, " ");
	const char *before = normalize(command, value), *tries[3];

	third += strcspn(third, " ,");
	tries[0] = text_format("%s %s", value, part);
	tries[1] = text_format("%s %.*s", value, (int)(third - part), part);
	tries[2] = text_format("%s,%s", value, part);
	for (size_t i = 0; i < ARRAY_SIZE(tries); i++) {
		const char *after = normalize(command, tries[i]);

		if (*after && strcmp(after, before) != 0)
			return true;
	}
	return false;
}

/* A comment such as "cafe" is also a list of groups, so after a space only single letters count. */
static bool extends_groups(const struct control *control, const char *part, bool touches)
{
	const char *why;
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
	char *copy = text_format("%s", part);
	const char *why;
	char *value = copy, mark = part[strcspn(part, "=:")];
	char *other = text_trim(strsep(&value, "=:"));
	struct control control;

	if (!value || text_match(other, name))
		return false;
	if (text_after(other, "schedule"))
		return mark == '=' || *normalize(NULL, text_trim(value));
	return !control_find(other, &control, &why) &&
	       (mark == '=' ||
		!profile_parse_value(&control, text_trim(value), &(struct cell){}, &why));
}

bool semicolon_cuts_value(const char *name, bool is_schedule, const char *value,
			  const char *comment, bool touches)
{
	char *copy = text_format("%s", comment);
	const char *why;
	struct control control;
	bool is_named = !control_find(name, &control, &why) && !control.by_number;
	bool is_groups = is_named && control.row->traits & GROUP_LETTERS;
	bool is_command = is_named && control.row->form && !(control.row->traits & BY_INPUT);
	char *rest = copy;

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

/*
 * inih reads its lines through next_line(), which works around its limits: it gives no line
 * numbers, reports only the first bad line, joins an indented line to the one before, and silently
 * truncates long lines and headings.
 */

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

static void add_error(struct parser *parser, const char *why)
{
	char *message = text_format("%s", why);

	for (char *at = message; (at = strchr(at, NOT_ASCII));)
		*at = '?';
	parser->on_error(parser->context, parser->line, message);
	if (++parser->errors == ERRORS_MAX)
		parser->rest = NULL;
}

static int parse_heading(struct parser *parser, char *line, const char **why)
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
	char *name = text_format("%.*s", (int)len, line);
	const char *why;
	struct control control;
	char *value, *mark;

	parser->value = NULL;
	if ((line[len] != '=' && line[len] != ':') ||
	    control_find(text_trim(name), &control, &why) || !control.row->form)
		return line;
	value = line + len + 1 + strspn(line + len + 1, " ");
	mark = strpbrk(value, "#;");
	parser->value = value;
	parser->cut_text = control.row->traits & BY_INPUT && !quotes_span(value) && mark &&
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

static const char *explain_semicolon(const struct parser *parser)
{
	return text_format(
		"';' starts a comment, so '%.60s' would be ignored; leave the ';' out, or write # for a comment",
		parser->comment + strspn(parser->comment, " "));
}

static char *next_line(char *buffer, int size, void *stream)
{
	struct parser *parser = stream;
	const char *why;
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
	} else if (len + sizeof("\r\n") > (size_t)size || strlen(line) >= LINE_MAX) {
		add_error(parser, text_format("the line is too long"));
	} else if (*line) {
		parser->unparsed = line;
	}
	snprintf(buffer, size, "%.*s", (int)MIN(len, (size_t)size), parser->unparsed ?: "");
	return buffer;
}

static int parse_format(struct parser *parser, const char *name, const char *word, const char **why)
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
			 struct cell *cell, const char **why)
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
			 const char **why)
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
	char *copy = parser->value ? quotes_remove(parser->value) : text_format("%s", value);
	const char *why;
	const char *word = parser->value ? text_trim(copy) : text_unquote(copy);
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
		err = text_reject(&why, "%s", explain_semicolon(parser));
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
	const char *why;

	if (!ids ||
	    ids_parse(text_format("%.*s", (int)strcspn(ids, ";\n"), ids), &profile->dumped, &why)) {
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

void profile_write_head(FILE *file, const struct ids *dumped)
{
	fputs("# Settings of NEC displays, for 'necctl restore'.\n", file);
	if (dumped)
		fprintf(file, PROFILE_DUMP_START "%s; whole only if it has a line 'End of dump'.\n",
			ids_format(dumped));
	fprintf(file, "[profile]\nformat = %d\n", PROFILE_FORMAT);
}

static const char *format_value(const struct setting *setting, const struct cell *cell)
{
	const char *value = profile_format(setting, cell);

	return !setting->program && setting->control.row->traits & BY_INPUT ? quotes_add(value) :
									      value;
}

void profile_write_section(FILE *file, const struct profile *profile, unsigned int id,
			   const char *comment)
{
	if (!profile_has_section(profile, id)) {
		if (comment)
			fprintf(file, "\n# Monitor %u: %s\n", id, comment);
		return;
	}
	fprintf(file, "\n[%s]\n", id == PROFILE_ALL ? "all" : text_format("monitor %u", id));
	if (comment)
		fprintf(file, "# %s\n", comment);
	for (size_t i = 0; i < profile->count; i++) {
		const struct setting *setting = &profile->settings[i];
		u16 opcode = setting->control.spec.opcode;

		if (setting->cells[id].unnamed)
			fprintf(file, "%02X-%02X = %u  # %s\n", opcode >> 8, opcode & 0xff,
				setting->cells[id].value, setting->control.name);
		else if (setting->cells[id].line)
			fprintf(file, "%s = %s\n", setting->control.name,
				format_value(setting, &setting->cells[id]));
	}
}

void profile_write(FILE *file, const struct profile *profile)
{
	bool is_failed_dump = profile->dumped.count &&
			      (profile->cut_off ||
			       memchr(profile->gaps, true, sizeof(profile->gaps)));

	profile_write_head(file, is_failed_dump ? &profile->dumped : NULL);
	for (unsigned int id = PROFILE_ALL; id <= NECMON_ID_MAX; id++)
		profile_write_section(file, profile, id,
				      profile->gaps[id] ? PROFILE_GAP ": its dump was cut short." :
							  NULL);
	if (is_failed_dump && !profile->cut_off)
		fputs("\n" PROFILE_DUMP_END "\n", file);
}
