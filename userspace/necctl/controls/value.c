// SPDX-License-Identifier: GPL-2.0
/* Converting a control's values between text and the number on the line. */
#include <stdlib.h>

#include "controls/control.h"

static bool parse_groups(const char *word, u16 *value)
{
	*value = 0;
	if (text_match(word, "none"))
		return true;
	for (; *word; word++) {
		int group = toupper((u8)*word) - 'A';

		if (group >= 0 && group < NECMON_GROUP_MAX)
			*value |= BIT(group);
		else if (*word != ',' && *word != ' ')
			return false;
	}
	return *value;
}

static const char *format_groups(u16 value)
{
	const char *text = "";

	for (int group = 0; group < NECMON_GROUP_MAX; group++) {
		if (value & BIT(group))
			text_join(&text, ",", "%c", 'A' + group);
	}
	return *text ? text : "none";
}

static bool is_documented(const struct control *control, u16 value)
{
	const struct necmon_name *names = control->spec.names;

	/* A model may have an input that no manual names. */
	if (names == necmon_input_names)
		return value && value <= UINT8_MAX;
	if (names)
		return text_name(names, value);
	return value <= value_documented_max(control);
}

static bool parse_value(const struct control *control, const char *word, u16 *value)
{
	const struct necmon_control *spec = &control->spec;
	int named = text_lookup(spec->names, word);
	u32 number;

	if (control->by_number && !necmon_number_parse(word, &number)) {
		*value = number;
		return number <= U16_MAX;
	}
	if (control->row->traits & GROUP_LETTERS)
		return parse_groups(word, value);
	if (necmon_control_parse(spec, named < 0 ? word : text_name(spec->names, named), value))
		return false;
	/*
	 * The driver checks no action or command against a display's maximum. And displays
	 * acknowledge a 0 that is not among the choices, and do nothing.
	 */
	if (control_is_action(control) || control->row->write || (spec->names && !*value))
		return is_documented(control, *value);
	return true;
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

/* Not a further name of a value, nor one that can be read but not written. */
static bool is_listed(const struct control *control, const struct necmon_name *name)
{
	u16 value;

	if (text_name(control->spec.names, name->value) != name->name)
		return false;
	return !necmon_control_parse(&control->spec, name->name, &value);
}

int value_parse(const struct control *control, const char *word, u16 *value, const char **why)
{
	const char *bare = value_strip_unit(control, word);
	struct guess guess = { .word = word };

	if (parse_value(control, bare, value))
		return 0;
	for (const struct necmon_name *name = control->spec.names; name && name->name; name++) {
		if (is_listed(control, name))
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
	char *text;

	if (control->by_number || (control->maximum && control->spec.names))
		return text_format("%u", value);
	if (control->row->traits & CELSIUS)
		return text_format("%.1f", necmon_millidegrees(value) / 1000.0);
	if (control->row->traits & GROUP_LETTERS)
		return format_groups(value);
	text = text_buffer(NECMON_VALUE_SIZE);
	necmon_control_format(&control->spec, value, text, NECMON_VALUE_SIZE);
	return text;
}

struct json_object *value_to_json(const struct control *control, const char *formatted)
{
	if (!control_is_number(control))
		return json_object_new_string(formatted);
	if (strchr(formatted, '.'))
		return json_object_new_double_s(strtod(formatted, NULL), formatted);
	return json_object_new_int64(strtol(formatted, NULL, 10));
}

static const char *list_names(const struct control *control, const char *separator)
{
	const char *text = "";

	for (const struct necmon_name *name = control->spec.names; name && name->name; name++) {
		if (is_listed(control, name))
			text_join(&text, separator, "%s", name->name);
	}
	return text;
}

const char *value_describe(const struct control *control)
{
	const struct necmon_control *spec = &control->spec;
	const struct catalog_row *row = control->row;
	const char *text;

	if (control->by_number)
		return "0..65535";
	if (row->traits & GROUP_LETTERS)
		return "letters from A to J, as A,C; or none";
	if (spec->kind == NECMON_KIND_SWITCH)
		return "0 (off), 1 (on)";
	if (spec->names)
		return list_names(control, ", ");
	if (spec->kind == NECMON_KIND_ACTION)
		return "1";
	if (!(spec->flags & NECMON_CTL_WRITE))
		return row->unit ?: control_is_number(control) ? "number" : "text";
	text = text_format("%s..%s", value_format(control, spec->min),
			   row->max ? value_format(control, row->max) : "max");
	if (row->unit)
		text_add(&text, " %s", row->unit);
	if (spec->step)
		text_add(&text, " in steps of %u", spec->step);
	return text;
}

void complete_values(const char *name)
{
	struct control control;
	const char *why;

	if (!control_find(name, &control, &why))
		puts(control.spec.kind == NECMON_KIND_SWITCH ? "off on" :
							       list_names(&control, "\n"));
}
