// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/text.h"
#include "controls/control.h"
#include "controls/reply.h"

#define MAX_SUFFIX "_max"

static const struct catalog_row empty_row = { .evidence = MANUAL };

static const char danger_reset[] = "puts every setting back to its factory value";
static const char danger_link[] = "can cut the link to the display";

static const struct {
	u16 opcode;
	u16 value;
	const char *danger;
} dangerous_writes[] = {
	{ 0x0004, 1, danger_reset },
	{ 0x00b0, 2, danger_reset },
	{ 0x02cb, 1, danger_reset },
	/* These menus hold the monitor ID, the control port and the network's settings. */
	{ 0x02cb, 8, danger_link },
	{ 0x02cb, 12, danger_link },
	{ 0x02cb, 16, danger_link },
};

static struct control from_driver(const struct necmon_control *spec, const struct catalog_row *row)
{
	struct control control = { .row = row, .spec = *spec };

	snprintf(control.name, sizeof(control.name), "%s", spec->name);
	return control;
}

struct control control_of_row(const struct catalog_row *row)
{
	struct necmon_control spec = {
		.name = row->name,
		.opcode = row->opcode,
		.kind = row->kind,
		.flags = row->access,
		.names = row->names,
		.read = row->read,
		.write = row->write,
		.min = row->min,
		.on = row->on,
		.off = row->off,
		.base = row->base,
		.step = row->step,
	};

	return from_driver(row->access ? &spec : necmon_control_by_name(row->name), row);
}

static const struct catalog_row *find_row(const char *name)
{
	const struct catalog_row *row;

	for (size_t i = 0; (row = catalog_row(i)); i++) {
		if (text_match(row->name, name))
			return row;
	}
	return NULL;
}

bool control_next(size_t *cursor, struct control *control)
{
	const struct catalog_row *row;

	while (*cursor < necmon_control_count) {
		const struct necmon_control *spec = &necmon_controls[(*cursor)++];

		if (!find_row(spec->name)) {
			*control = from_driver(spec, &empty_row);
			return true;
		}
	}
	row = catalog_row((*cursor)++ - necmon_control_count);
	if (row)
		*control = control_of_row(row);
	return row;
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
	const struct catalog_row *row;

	for (size_t i = 0; opcode && (row = catalog_row(i)); i++) {
		if (row->opcode == opcode)
			return control_of_row(row);
	}
	name_by_opcode(&control, opcode);
	return control;
}

static bool find_plain(const char *name, struct control *control)
{
	const struct catalog_row *row = find_row(name);
	int page, code;

	if (row) {
		*control = control_of_row(row);
		return true;
	}
	for (size_t i = 0; i < necmon_control_count; i++) {
		if (text_match(necmon_controls[i].name, name)) {
			*control = from_driver(&necmon_controls[i], &empty_row);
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
	const struct catalog_row *row;

	if (subcommand_for(word))
		return text_reject(why,
				   "%s is no control, and no part of a profile; use 'necctl %s'",
				   word, subcommand_for(word));
	if (program && !program[strspn(program, "0123456789_ ")])
		return text_reject(
			why,
			"no control is called '%.60s'; use 'necctl schedule', or schedule1 to schedule7 in a profile",
			word);
	for (size_t i = 0; i < necmon_control_count; i++)
		guess_consider(&guess, necmon_controls[i].name);
	for (size_t i = 0; (row = catalog_row(i)); i++)
		guess_consider(&guess, row->name);
	/* A note may start with the name that the display's menu uses. */
	for (size_t i = 0; !guess.best && strlen(word) > 5 && (row = catalog_row(i)); i++) {
		if (row->note && text_after(row->note, word))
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
		 by_input ? body_input_name(selection) : text_format("%u", selection));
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
	int input = body_input_code(word);

	if (input < 1)
		return text_reject(why, "'%.60s' is no input, as in %s.hdmi2", word, control->name);
	*control = control_select(control, input);
	return 0;
}

static int parse_selection(struct control *control, const char *digits, const char **why)
{
	long long selection = text_parse_uint(&digits, control->row->slots ?: UINT8_MAX);
	struct necmon_msg msg;

	necmon_control_read_msg(&control->spec, NECMON_ADDR_ALL, &msg);
	if (control->row->slots && (selection < 1 || *digits))
		return reject_slot(control, why);
	if (!control->row->slots && necmon_selector_needed_by(&msg) < 0)
		return text_reject(why, "a display has only one %s", control->name);
	if (selection < 1 || *digits)
		return text_reject(why, "sensors, fans and ports count from 1, as in %s.1",
				   control->name);
	*control = control_select(control, selection);
	return 0;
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
	if (!control->by_number && !(control->spec.flags & NECMON_CTL_WRITE)) {
		struct necmon_msg msg;

		necmon_control_read_msg(&control->spec, NECMON_ADDR_ALL, &msg);
		control->selection = necmon_selector_needed_by(&msg) >= 0;
	}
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
	for (size_t i = 0; i < ARRAY_SIZE(dangerous_writes); i++) {
		/* A display may take any value for a reset that documents only one. */
		if (dangerous_writes[i].opcode == control->spec.opcode &&
		    (dangerous_writes[i].value == value ||
		     control->spec.kind == NECMON_KIND_ACTION))
			return dangerous_writes[i].danger;
	}
	if (control->spec.write == NECMON_WIRE_SECURITY_WRITE)
		return "may replace the display's PIN with the one given";
	return control->row->traits & CUTS_LINK ? danger_link : NULL;
}

static int parse_groups(const char *word, u16 *value)
{
	*value = 0;
	if (text_match(word, "none"))
		return 0;
	for (; *word; word++) {
		int group = toupper((u8)*word) - 'A';

		if (group >= 0 && group < NECMON_GROUP_MAX)
			*value |= BIT(group);
		else if (*word != ',' && *word != ' ')
			return -EINVAL;
	}
	return *value ? 0 : -EINVAL;
}

/* The driver checks no action or command against a display's maximum, so use the catalog's. */
static bool is_documented(const struct control *control, u16 value)
{
	if (control->spec.names)
		return text_name(control->spec.names, value);
	return !control->row->max || value <= control->row->max;
}

static int parse_value(const struct control *control, const char *word, u16 *value)
{
	const struct necmon_control *spec = &control->spec;
	int err, named = text_lookup(spec->names, word);
	u32 number;

	if (control->by_number && !necmon_number_parse(word, &number)) {
		*value = number;
		return number > U16_MAX ? -ERANGE : 0;
	}
	if (control->row->traits & GROUP_LETTERS)
		return parse_groups(word, value);
	err = necmon_control_parse(spec, named < 0 ? word : text_name(spec->names, named), value);
	if (err || spec->kind == NECMON_KIND_SWITCH)
		return err;
	/* A command has one byte for an input, and takes codes that have no name yet. */
	if (control->row->write && spec->names == necmon_input_names)
		return *value && *value <= UINT8_MAX ? 0 : -EINVAL;
	/* Displays acknowledge a 0 that is not among the choices, and do nothing. */
	if (control_is_action(control) || control->row->write || (spec->names && !*value))
		return is_documented(control, *value) ? 0 : -EINVAL;
	return 0;
}

/* The control's unit, or NULL. */
static const char *unit_of(const struct control *control)
{
	if (control->by_number)
		return NULL;
	return control->row->traits & PERCENT ? "%" : control->row->unit;
}

/* Returns the unit in "80 %" or "6500K", or NULL if this is not a number with a unit. */
static const char *written_unit(const char *word)
{
	const char *unit = word + strspn(word, "0123456789");
	u32 number;

	if (unit == word || !necmon_number_parse(word, &number))
		return NULL;
	unit += strspn(unit, " ");
	return isalpha((u8)*unit) || *unit == '%' ? unit : NULL;
}

const char *value_strip_unit(const struct control *control, const char *word)
{
	static const char *const aliases[][2] = {
		{ "%", "percent" },   { "K", "kelvin" },
		{ "s", "sec" },	      { "s", "second" },
		{ "s", "seconds" },   { "h", "hr" },
		{ "h", "hour" },      { "h", "hours" },
		{ "degrees C", "C" }, { "degrees C", "degrees" },
	};
	const char *own = unit_of(control), *written = written_unit(word);
	bool is_own = own && written && text_match(own, written);

	for (size_t i = 0; own && written && i < ARRAY_SIZE(aliases); i++)
		is_own = is_own ||
			 (!strcmp(own, aliases[i][0]) && text_match(written, aliases[i][1]));
	return text_format("%.*s", (int)(is_own ? (size_t)(written - word) : strlen(word)), word);
}

u16 value_documented_max(const struct control *control)
{
	return control->row->traits & PERCENT ? 100 : control->row->max ?: U16_MAX;
}

int value_parse(const struct control *control, const char *word, u16 *value, const char **why)
{
	const char *bare = value_strip_unit(control, word);
	struct guess guess = { .word = word };

	if (!parse_value(control, bare, value))
		return 0;
	for (const struct necmon_name *name = control->spec.names; name && name->name; name++) {
		if (value_is_listed(control, name))
			guess_consider(&guess, name->name);
	}
	text_reject(why, "'%.60s' is no value of %s; ", word, control->name);
	if (written_unit(bare) && !control->spec.names && unit_of(control))
		text_add(why, "its unit is %s, and ", unit_of(control));
	else if (written_unit(bare) && !control->spec.names)
		text_add(why, "it has no unit, and ");
	if (guess.best && !isdigit((u8)*word))
		text_add(why, "did you mean %s?", guess.best);
	else
		text_add(why, "it takes %s", value_describe(control));
	return -EINVAL;
}

const char *value_format(const struct control *control, u16 value)
{
	const char *text = "";

	if (control->by_number || (control->maximum && control->spec.names)) {
		text_add(&text, "%u", value);
	} else if (control->row->traits & CELSIUS) {
		text_add(&text, "%.1f", necmon_millidegrees(value) / 1000.0);
	} else if (control->row->traits & GROUP_LETTERS) {
		for (int group = 0; group < NECMON_GROUP_MAX; group++) {
			if (value & BIT(group))
				text_join(&text, ",", "%c", 'A' + group);
		}
		if (!*text)
			text_add(&text, "none");
	} else {
		char *formatted = text_buffer(NECMON_VALUE_SIZE);

		necmon_control_format(&control->spec, value, formatted, NECMON_VALUE_SIZE);
		text = formatted;
	}
	return text;
}

bool value_is_listed(const struct control *control, const struct necmon_name *name)
{
	u16 value;

	if (text_name(control->spec.names, name->value) != name->name)
		return false;
	return !necmon_control_parse(&control->spec, name->name, &value);
}

const char *value_describe(const struct control *control)
{
	const struct necmon_control *spec = &control->spec;
	const struct catalog_row *row = control->row;
	const char *text = "";

	if (control->by_number) {
		text_add(&text, "0..%u", U16_MAX);
	} else if (row->traits & GROUP_LETTERS) {
		text_add(&text, "letters from A to J, as A,C; or none");
	} else if (spec->kind == NECMON_KIND_SWITCH) {
		text_add(&text, "0 (off), 1 (on)");
	} else if (spec->names) {
		for (const struct necmon_name *name = spec->names; name && name->name; name++) {
			if (value_is_listed(control, name))
				text_join(&text, ", ", "%s", name->name);
		}
	} else if (spec->kind == NECMON_KIND_ACTION) {
		text_add(&text, "1");
	} else if (!(spec->flags & NECMON_CTL_WRITE)) {
		text_add(&text, "%s", row->unit ?: control_is_number(control) ? "number" : "text");
	} else {
		text_add(&text, "%s..%s", value_format(control, spec->min),
			 row->max ? value_format(control, row->max) : "max");
		if (row->unit)
			text_add(&text, " %s", row->unit);
		if (spec->step)
			text_add(&text, " in steps of %u", spec->step);
	}
	return text;
}

void complete_controls(unsigned int flags)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (control.spec.flags & flags)
			puts(control.name);
	}
}

void complete_values(const char *name)
{
	struct control control;
	const char *why;

	if (control_find(name, &control, &why))
		return;
	if (control.spec.kind == NECMON_KIND_SWITCH)
		puts("off on");
	for (const struct necmon_name *value = control.spec.names; value && value->name; value++) {
		if (value_is_listed(&control, value))
			puts(value->name);
	}
}
