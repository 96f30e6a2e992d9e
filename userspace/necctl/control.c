// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "control.h"

#define MAX_SUFFIX "_max"

static const struct catalog_row no_row = { .evidence = TARGET };

static const char wipes[] = "puts every setting back to its factory value";
static const char cuts[] = "can cut the link to the display";

static const struct {
	u16 opcode;
	u16 value;
	const char *danger;
} resets[] = {
	{ 0x0004, 1, wipes },
	{ 0x00b0, 2, wipes },
	{ 0x02cb, 1, wipes },
	/* These two menus hold the monitor ID and the control port. */
	{ 0x02cb, 8, cuts },
	{ 0x02cb, 12, cuts },
};

static struct control from_driver(const struct necmon_control *spec, const struct catalog_row *row)
{
	struct control control = { .row = row, .spec = *spec };

	snprintf(control.name, sizeof(control.name), "%s", spec->name);
	return control;
}

static struct control from_row(const struct catalog_row *row)
{
	struct necmon_control spec = {
		.name = row->name,
		.opcode = row->opcode,
		.kind = row->kind,
		.flags = row->access,
		.names = row->names,
		.read = row->read,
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
	for (size_t i = 0; i < catalog_size; i++) {
		if (text_same(catalog[i].name, name))
			return &catalog[i];
	}
	return NULL;
}

bool control_next(size_t *cursor, struct control *control)
{
	while (*cursor < necmon_control_count) {
		const struct necmon_control *spec = &necmon_controls[(*cursor)++];

		if (!find_row(spec->name)) {
			*control = from_driver(spec, &no_row);
			return true;
		}
	}
	if (*cursor - necmon_control_count == catalog_size)
		return false;
	*control = from_row(&catalog[(*cursor)++ - necmon_control_count]);
	return true;
}

static void go_by_number(struct control *control, u16 opcode)
{
	control->by_number = true;
	control->spec.opcode = opcode;
	snprintf(control->name, sizeof(control->name), "%02X-%02X", opcode >> 8, opcode & 0xff);
}

struct control control_of_opcode(u16 opcode)
{
	struct control control = { .row = &no_row, .spec.flags = NECMON_CTL_RW };

	for (size_t i = 0; opcode && i < catalog_size; i++) {
		if (catalog[i].opcode == opcode)
			return from_row(&catalog[i]);
	}
	go_by_number(&control, opcode);
	return control;
}

static bool find_plain(const char *name, struct control *control)
{
	const struct catalog_row *row = find_row(name);
	int page, code;

	if (row) {
		*control = from_row(row);
		return true;
	}
	for (size_t i = 0; i < necmon_control_count; i++) {
		if (text_same(necmon_controls[i].name, name)) {
			*control = from_driver(&necmon_controls[i], &no_row);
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
	go_by_number(control, page << 8 | code);
	return true;
}

static bool find_maximum(char *name, struct control *control)
{
	size_t len = strlen(name), stem = len - strlen(MAX_SUFFIX);

	if (len <= strlen(MAX_SUFFIX) || !text_same(name + stem, MAX_SUFFIX))
		return false;
	name[stem] = '\0';
	if (!find_plain(name, control) || control->spec.read || control->spec.write ||
	    control->row->traits & CELSIUS || control->spec.kind == NECMON_KIND_SWITCH)
		return false;
	control->maximum = true;
	snprintf(control->name + stem, sizeof(control->name) - stem, MAX_SUFFIX);
	return true;
}

static int reject_name(const char *word, struct text *why)
{
	struct guess guess = { .word = word };

	for (size_t i = 0; i < necmon_control_count; i++)
		guess_offer(&guess, necmon_controls[i].name);
	for (size_t i = 0; i < catalog_size; i++)
		guess_offer(&guess, catalog[i].name);
	/* A note may start with what a menu calls it. */
	for (size_t i = 0; !guess.best && strlen(word) > 5 && i < catalog_size; i++) {
		if (catalog[i].note && text_behind(catalog[i].note, word))
			guess.best = catalog[i].name;
	}
	text_reject(why, "no control is called '%.60s'; ", word);
	if (guess.best)
		text_add(why, "did you mean %s?", guess.best);
	else
		text_add(why, "'necctl controls' lists them");
	return -EINVAL;
}

static int select_unit(struct control *control, const char *digits, struct text *why)
{
	long long selection = text_digits(&digits, UINT8_MAX);
	size_t len = strlen(control->name);
	struct necmon_msg msg;

	necmon_control_read_msg(&control->spec, NECMON_ADDR_ALL, &msg);
	if (necmon_selector_needed_by(&msg) < 0)
		return text_reject(why, "a display has only one %s", control->name);
	if (selection < 1 || *digits)
		return text_reject(why, "sensors, fans and ports count from 1, as in %s.1",
				   control->name);
	control->selection = selection;
	snprintf(control->name + len, sizeof(control->name) - len, ".%u", control->selection);
	return 0;
}

int control_find(const char *word, struct control *control, struct text *why)
{
	size_t len = strcspn(word, ".");
	char name[sizeof(control->name)];

	snprintf(name, sizeof(name), "%.*s", (int)len, word);
	if (text_same(name, "power"))
		strcpy(name, "power_mode");
	if (!find_plain(name, control) && !find_maximum(name, control))
		return reject_name(word, why);
	if (word[len])
		return select_unit(control, word + len + 1, why);
	/* Otherwise the reading would be that of whichever sensor someone chose last. */
	if (!control->by_number && !(control->spec.flags & NECMON_CTL_WRITE)) {
		struct necmon_msg msg;

		necmon_control_read_msg(&control->spec, NECMON_ADDR_ALL, &msg);
		control->selection = necmon_selector_needed_by(&msg) >= 0;
	}
	return 0;
}

struct control control_named(const char *name)
{
	struct control control;
	struct text why;

	if (control_find(name, &control, &why))
		abort();
	return control;
}

static int parse_groups(const char *word, u16 *value)
{
	*value = 0;
	if (text_same(word, "none"))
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

/* Nothing checks an action's value against the display's maximum, so this does. */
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
	if (control->row->traits & LETTERS)
		return parse_groups(word, value);
	err = necmon_control_parse(spec, named < 0 ? word : text_name(spec->names, named), value);
	if (err)
		return err;
	/* Displays acknowledge a 0 that is not among the choices, and do nothing. */
	if (control_is_action(control) || (spec->names && !*value))
		return is_documented(control, *value) ? 0 : -EINVAL;
	return 0;
}

int control_parse(const struct control *control, const char *word, u16 *value, struct text *why)
{
	struct guess guess = { .word = word };

	if (!parse_value(control, word, value))
		return 0;
	for (const struct necmon_name *name = control->spec.names; name && name->name; name++) {
		if (control_offers(control, name))
			guess_offer(&guess, name->name);
	}
	text_reject(why, "'%.60s' is no value of %s; ", word, control->name);
	if (guess.best && !isdigit((u8)*word))
		text_add(why, "did you mean %s?", guess.best);
	else
		text_add(why, "it takes %s", control_values(control).s);
	return -EINVAL;
}

struct text control_spell(const struct control *control, u16 value)
{
	struct text text = {};

	if (control->by_number || (control->maximum && control->spec.names)) {
		text_add(&text, "%u", value);
	} else if (control->row->traits & CELSIUS) {
		text_add(&text, "%.1f", necmon_millidegrees(value) / 1000.0);
	} else if (control->row->traits & LETTERS) {
		for (int group = 0; group < NECMON_GROUP_MAX; group++) {
			if (value & BIT(group))
				text_join(&text, ",", "%c", 'A' + group);
		}
		if (!*text.s)
			text_add(&text, "none");
	} else {
		necmon_control_format(&control->spec, value, text.s, sizeof(text.s));
	}
	return text;
}

bool control_offers(const struct control *control, const struct necmon_name *name)
{
	u16 value;

	return text_name(control->spec.names, name->value) == name->name &&
	       !necmon_control_parse(&control->spec, name->name, &value);
}

struct text control_values(const struct control *control)
{
	const struct necmon_control *spec = &control->spec;
	const struct catalog_row *row = control->row;
	struct text text = {};

	if (control->by_number) {
		text_add(&text, "0..%u", U16_MAX);
	} else if (row->traits & LETTERS) {
		text_add(&text, "letters from A to J, as A,C; or none");
	} else if (spec->names) {
		for (const struct necmon_name *name = spec->names; name->name; name++) {
			if (control_offers(control, name))
				text_join(&text, ", ", "%s", name->name);
		}
	} else if (spec->kind == NECMON_KIND_SWITCH) {
		text_add(&text, "0 (off), 1 (on)");
	} else if (spec->kind == NECMON_KIND_ACTION) {
		text_add(&text, "1");
	} else if (!(spec->flags & NECMON_CTL_WRITE)) {
		text_add(&text, "%s", row->unit ?: control_is_number(control) ? "number" : "text");
	} else {
		text_add(&text, "%s..%s", control_spell(control, spec->min).s,
			 row->max ? control_spell(control, row->max).s : "max");
		if (row->unit)
			text_add(&text, " %s", row->unit);
		if (spec->step)
			text_add(&text, " in steps of %u", spec->step);
	}
	return text;
}

bool control_is_number(const struct control *control)
{
	u8 kind = control->spec.kind;

	if (control->by_number)
		return true;
	if (control->row->traits & LETTERS)
		return false;
	return control->maximum || kind == NECMON_KIND_RANGE || kind == NECMON_KIND_SWITCH;
}

bool control_is_action(const struct control *control)
{
	return !(control->spec.flags & NECMON_CTL_READ) || control->row->traits & TRIGGER;
}

bool control_is_power(const struct control *control)
{
	return control->spec.write && !strcmp(control->spec.write, NECMON_CMD_POWER_CONTROL);
}

const char *control_danger(const struct control *control, u16 value)
{
	for (size_t i = 0; i < ARRAY_SIZE(resets); i++) {
		/* A reset that has only one value may well take any other for it. */
		if (resets[i].opcode == control->spec.opcode &&
		    (resets[i].value == value || control->spec.kind == NECMON_KIND_ACTION))
			return resets[i].danger;
	}
	return control->row->traits & CUTS_LINK ? cuts : NULL;
}
