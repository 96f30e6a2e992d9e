// SPDX-License-Identifier: GPL-2.0
#include "controls/body.h"
#include "base/guess.h"
#include "controls/value.h"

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
	if (spec->kind == NECMON_KIND_SWITCH && named < 0)
		return necmon_control_parse(spec, word, value);
	if (spec->kind == NECMON_KIND_SWITCH) {
		*value = named;
		return 0;
	}
	if (spec->names == necmon_input_names && body_input_code(word) > 0) {
		*value = body_input_code(word);
		return 0;
	}
	err = necmon_control_parse(spec, named < 0 ? word : text_name(spec->names, named), value);
	if (err)
		return err;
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

struct text value_strip_unit(const struct control *control, const char *word)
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

int value_parse(const struct control *control, const char *word, u16 *value, struct text *why)
{
	struct text bare = value_strip_unit(control, word);
	struct guess guess = { .word = word };

	if (!parse_value(control, bare.s, value))
		return 0;
	for (const struct necmon_name *name = control->spec.names; name && name->name; name++) {
		if (value_is_listed(control, name))
			guess_consider(&guess, name->name);
	}
	text_reject(why, "'%.60s' is no value of %s; ", word, control->name);
	if (written_unit(bare.s) && !control->spec.names && unit_of(control))
		text_add(why, "its unit is %s, and ", unit_of(control));
	else if (written_unit(bare.s) && !control->spec.names)
		text_add(why, "it has no unit, and ");
	if (guess.best && !isdigit((u8)*word))
		text_add(why, "did you mean %s?", guess.best);
	else
		text_add(why, "it takes %s", value_describe(control).s);
	return -EINVAL;
}

static bool is_extra_position(const struct necmon_control *spec, u16 value)
{
	return spec->kind == NECMON_KIND_SWITCH && value != spec->on && value != spec->off &&
	       text_name(spec->names, value);
}

struct text value_format(const struct control *control, u16 value)
{
	struct text text = {};

	if (control->by_number || (control->maximum && control->spec.names)) {
		text_add(&text, "%u", value);
	} else if (control->row->traits & CELSIUS) {
		text_add(&text, "%.1f", necmon_millidegrees(value) / 1000.0);
	} else if (control->row->traits & GROUP_LETTERS) {
		for (int group = 0; group < NECMON_GROUP_MAX; group++) {
			if (value & BIT(group))
				text_join(&text, ",", "%c", 'A' + group);
		}
		if (!*text.s)
			text_add(&text, "none");
	} else if (is_extra_position(&control->spec, value)) {
		text_add(&text, "%s", text_name(control->spec.names, value));
	} else {
		necmon_control_format(&control->spec, value, text.s, sizeof(text.s));
	}
	return text;
}

bool value_is_listed(const struct control *control, const struct necmon_name *name)
{
	u16 value;

	if (text_name(control->spec.names, name->value) != name->name)
		return false;
	return is_extra_position(&control->spec, name->value) ||
	       !necmon_control_parse(&control->spec, name->name, &value);
}

struct text value_describe(const struct control *control)
{
	const struct necmon_control *spec = &control->spec;
	const struct catalog_row *row = control->row;
	struct text text = {};

	if (control->by_number) {
		text_add(&text, "0..%u", U16_MAX);
	} else if (row->traits & GROUP_LETTERS) {
		text_add(&text, "letters from A to J, as A,C; or none");
	} else if (spec->names || spec->kind == NECMON_KIND_SWITCH) {
		if (spec->kind == NECMON_KIND_SWITCH)
			text_add(&text, "0 (off), 1 (on)");
		for (const struct necmon_name *name = spec->names; name && name->name; name++) {
			if (value_is_listed(control, name))
				text_join(&text, ", ", "%s", name->name);
		}
	} else if (spec->kind == NECMON_KIND_ACTION) {
		text_add(&text, "1");
	} else if (!(spec->flags & NECMON_CTL_WRITE)) {
		text_add(&text, "%s", row->unit ?: control_is_number(control) ? "number" : "text");
	} else {
		text_add(&text, "%s..%s", value_format(control, spec->min).s,
			 row->max ? value_format(control, row->max).s : "max");
		if (row->unit)
			text_add(&text, " %s", row->unit);
		if (spec->step)
			text_add(&text, " in steps of %u", spec->step);
	}
	return text;
}
