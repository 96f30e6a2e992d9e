// SPDX-License-Identifier: GPL-2.0
/* The catalog as one list, and looking up a control in it. */
#include "controls/control.h"

#include <err.h>
#include <stdlib.h>

#include "controls/command.h"

#define MAX_SUFFIX "_max"

static struct control *catalog;
static size_t catalog_size;

static const struct catalog_row empty_row = { .evidence = MANUAL };

static u8 kind_of(const struct catalog_row *row)
{
	if (row->access == RUN_ONLY)
		return NECMON_KIND_ACTION;
	if (row->on && !row->names)
		return NECMON_KIND_SWITCH;
	/* A command's value is a text, unless it is a single byte. */
	if (row->names || (!row->opcode && row->form != &form_byte))
		return NECMON_KIND_ENUM;
	return NECMON_KIND_RANGE;
}

static u8 flags_of(const struct catalog_row *row)
{
	if (!row->opcode)
		return (row->read ? NECMON_CTL_READ : 0) | (row->write ? NECMON_CTL_WRITE : 0);
	if (row->access == READ_WRITE)
		return NECMON_CTL_RW;
	return row->access == READ_ONLY ? NECMON_CTL_READ : NECMON_CTL_WRITE;
}

static struct necmon_control spec_of(const struct catalog_row *row)
{
	static const struct necmon_name run[] = { { "run", 1 }, {} };

	if (row->access == AS_IN_SYSFS)
		return *necmon_control_by_name(row->name);
	return (struct necmon_control){
		.name = row->name,
		.opcode = row->opcode,
		.kind = kind_of(row),
		.flags = flags_of(row),
		.names = row->access == RUN_ONLY ? run : row->names,
		.read = row->read,
		.write = row->write,
		.min = row->min,
		.on = row->on,
		.off = row->off,
		.base = row->base,
		.step = row->step,
	};
}

static void add_control(const struct catalog_row *row, struct necmon_control spec)
{
	struct control control = { .row = row, .spec = spec };

	snprintf(control.name, sizeof(control.name), "%s", spec.name);
	catalog = reallocarray(catalog, catalog_size + 1, sizeof(*catalog));
	if (!catalog)
		err(EXIT_FAILURE, NULL);
	catalog[catalog_size++] = control;
}

static void add_table(const struct catalog_row *row)
{
	for (; row->name; row++)
		add_control(row, spec_of(row));
}

static bool is_parameter(const char *name)
{
	for (const struct catalog_row *row = catalog_parameters; row->name; row++) {
		if (!strcmp(row->name, name))
			return true;
	}
	return false;
}

void catalog_init(const struct catalog_row *const *features)
{
	for (size_t i = 0; i < necmon_control_count; i++) {
		if (!is_parameter(necmon_controls[i].name))
			add_control(&empty_row, necmon_controls[i]);
	}
	add_table(catalog_commands);
	for (; *features; features++)
		add_table(*features);
	add_table(catalog_parameters);
}

bool control_next(size_t *cursor, struct control *control)
{
	if (*cursor == catalog_size)
		return false;
	*control = catalog[(*cursor)++];
	return true;
}

static void name_by_opcode(struct control *control, u16 opcode)
{
	control->by_number = true;
	control->spec.opcode = opcode;
	snprintf(control->name, sizeof(control->name), "%02X-%02X", opcode >> 8, opcode & 0xff);
}

struct control control_of_opcode(u16 opcode)
{
	struct control control = { .row = &empty_row, .spec.flags = NECMON_CTL_RW };

	for (size_t i = 0; opcode && i < catalog_size; i++) {
		if (catalog[i].spec.opcode == opcode)
			return catalog[i];
	}
	name_by_opcode(&control, opcode);
	return control;
}

static bool find_plain(const char *name, struct control *control)
{
	int page, code;

	for (size_t i = 0; i < catalog_size; i++) {
		if (text_match(catalog[i].name, name)) {
			*control = catalog[i];
			return true;
		}
	}
	if (strlen(name) != strlen("02-1A") || name[2] != '-')
		return false;
	page = necmon_hex_get((const u8 *)name, 2);
	code = necmon_hex_get((const u8 *)name + 3, 2);
	if (page < 0 || code < 0)
		return false;
	*control = control_of_opcode(page << 8 | code);
	name_by_opcode(control, page << 8 | code);
	return true;
}

static bool find_maximum(char *name, struct control *control)
{
	size_t len = strlen(name), stem = len - strlen(MAX_SUFFIX);

	if (len <= strlen(MAX_SUFFIX) || !text_match(name + stem, MAX_SUFFIX))
		return false;
	name[stem] = '\0';
	if (!find_plain(name, control) || control->spec.read || control->spec.write ||
	    control->row->traits & CELSIUS || control->spec.kind == NECMON_KIND_SWITCH)
		return false;
	control->maximum = true;
	snprintf(control->name + stem, sizeof(control->name) - stem, MAX_SUFFIX);
	return true;
}

/* Returns the subcommand for a word that users may mistake for a control, or NULL. */
static const char *subcommand_for(const char *word)
{
	static const char *const subcommands[][2] = {
		{ "asset", "asset" },
		{ "asset_text", "asset" },
		{ "asset_tag", "asset" },
		{ "clock", "clock" },
		{ "time", "clock" },
		{ "date", "clock" },
		{ "lock", "lock" },
		{ "pin", "lock" },
		{ "channel", "channel" },
		{ "tv_channel", "channel" },
		{ "key", "key" },
		{ "wall", "wall" },
		{ "holidays", "holiday" },
		{ "playlog", "playlog" },
		{ "proof_of_play", "playlog" },
		{ "auto_id", "auto-id" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++) {
		if (text_match(word, subcommands[i][0]))
			return subcommands[i][1];
	}
	return NULL;
}

static int reject_name(const char *word, const char **why)
{
	const char *program = text_after(word, "schedule");
	struct guess guess = { .word = word };

	if (subcommand_for(word))
		return text_reject(why,
				   "%s is no control, and no part of a profile; use 'necctl %s'",
				   word, subcommand_for(word));
	if (program && !program[strspn(program, "0123456789_ ")])
		return text_reject(
			why,
			"no control is called '%.60s'; use 'necctl schedule', or schedule1 to schedule7 in a profile",
			word);
	for (size_t i = 0; i < catalog_size; i++)
		guess_consider(&guess, catalog[i].name);
	/* A note may start with the name that the display's menu uses. */
	for (const struct catalog_row *row = catalog_parameters; !guess.best && row->name; row++) {
		if (strlen(word) > 5 && row->note && text_after(row->note, word))
			guess.best = row->name;
	}
	text_reject(why, "no control is called '%.60s'; ", word);
	if (guess.best)
		text_add(why, "did you mean %s?", guess.best);
	else
		text_add(why, "'necctl controls' lists them");
	return -EINVAL;
}

struct control control_select(const struct control *whole, u8 selection)
{
	struct control control = *whole;
	struct necmon_control *spec = &control.spec;
	bool by_input = control.row->traits & BY_INPUT;

	control.selection = selection;
	snprintf(control.name, sizeof(control.name), "%.24s.%.14s", whole->name,
		 text_name_or_number(by_input ? necmon_input_names : NULL, selection));
	if (by_input) {
		spec->write = spec->read ? NECMON_WIRE_NAME_OF_WRITE : NECMON_WIRE_NAME_OF_RESET;
		spec->read = spec->read ? NECMON_WIRE_NAME_OF_READ : NECMON_WIRE_NONE;
	}
	return control;
}

static int reject_slot(const struct control *control, const char **why)
{
	return text_reject(why, "say which, from %s.1 to %s.%u%s%s", control->name, control->name,
			   control->row->slots, control->row->note ? "; " : "",
			   control->row->note ?: "");
}

static int parse_input(struct control *control, const char *word, const char **why)
{
	struct control input = control_of_opcode(NECMON_OP_INPUT);
	u16 code;

	if (value_parse(&input, word, &code, why) || code > UINT8_MAX)
		return text_reject(why, "'%.60s' is no input, as in %s.hdmi2", word, control->name);
	*control = control_select(control, code);
	return 0;
}

/* Whether a selector chooses the sensor, fan or port that it is about. */
static bool has_selector(const struct control *control)
{
	struct necmon_msg msg;

	necmon_control_read_msg(&control->spec, NECMON_ADDR_ALL, &msg);
	return necmon_selector_needed_by(&msg) >= 0;
}

static int parse_selection(struct control *control, const char *digits, const char **why)
{
	long long selection = text_parse_uint(&digits, control->row->slots ?: UINT8_MAX);

	if (!control->row->slots && !has_selector(control))
		return text_reject(why, "a display has only one %s", control->name);
	if (selection >= 1 && !*digits) {
		*control = control_select(control, selection);
		return 0;
	}
	if (control->row->slots)
		return reject_slot(control, why);
	return text_reject(why, "sensors, fans and ports count from 1, as in %s.1", control->name);
}

int control_find(const char *word, struct control *control, const char **why)
{
	size_t len = strcspn(word, ".");
	char name[sizeof(control->name)];

	snprintf(name, sizeof(name), "%.*s", (int)len, word);
	if (text_match(name, "power"))
		strcpy(name, "power_mode");
	if (!find_plain(name, control) && !find_maximum(name, control))
		return reject_name(word, why);
	if (word[len] && control->row->traits & BY_INPUT)
		return parse_input(control, word + len + 1, why);
	if (word[len])
		return parse_selection(control, word + len + 1, why);
	if (control->row->traits & ENTRIES)
		return reject_slot(control, why);
	/* Default to the first sensor or fan, not to whichever was selected last. */
	if (!control->by_number && !(control->spec.flags & NECMON_CTL_WRITE))
		control->selection = has_selector(control);
	return 0;
}

struct control control_entry(const char *name, unsigned int number)
{
	return control_named(text_format("%s.%u", name, number));
}

struct control control_named(const char *name)
{
	struct control control;
	const char *why;

	if (control_find(name, &control, &why))
		abort();
	return control;
}

bool control_is_number(const struct control *control)
{
	u8 kind = control->spec.kind;

	if (control->by_number)
		return true;
	if (control->row->traits & GROUP_LETTERS)
		return false;
	return control->maximum || kind == NECMON_KIND_RANGE || kind == NECMON_KIND_SWITCH;
}

bool control_is_later(const struct control *control)
{
	return control->row->evidence == LATER || control->row->evidence == RECENT;
}

bool control_is_action(const struct control *control)
{
	return !(control->spec.flags & NECMON_CTL_READ) || control->row->traits & TRIGGER;
}

bool control_is_power(const struct control *control)
{
	return control->spec.write == NECMON_WIRE_POWER_CONTROL;
}

const char *control_danger(const struct control *control, u16 value)
{
	static const char danger_reset[] = "puts every setting back to its factory value";
	static const char danger_link[] = "can cut the link to the display";
	static const struct {
		u16 opcode;
		u16 value;
		const char *danger;
	} writes[] = {
		{ 0x0004, 1, danger_reset },
		{ 0x00b0, 2, danger_reset },
		{ 0x02cb, 1, danger_reset },
		/* These menus hold the monitor ID, the control port and the network's settings. */
		{ 0x02cb, 8, danger_link },
		{ 0x02cb, 12, danger_link },
		{ 0x02cb, 16, danger_link },
	};

	for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
		/* A display may take any value for a reset that documents only one. */
		if (writes[i].opcode == control->spec.opcode &&
		    (writes[i].value == value || control->spec.kind == NECMON_KIND_ACTION))
			return writes[i].danger;
	}
	if (control->spec.write == NECMON_WIRE_SECURITY_WRITE)
		return "may replace the display's PIN with the one given";
	return control->row->traits & CUTS_LINK ? danger_link : NULL;
}

void complete_controls(unsigned int flags)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (control.spec.flags & flags)
			puts(control.name);
	}
}
