// SPDX-License-Identifier: GPL-2.0
#include "controls/control.h"
#include "controls/record.h"

#define WINDOWS 4

/* clang-format off */
#define NAMES(...)	.names = (const struct necmon_name[]){ __VA_ARGS__, {} }
#define LOCK		NAMES({ "unlocked", 0 }, { "locked", 1 })
#define TO(high)	.max = (high)

const struct record_field record_id_plan[] = {
	{ "assign", 1, NAMES({ "ids", 0 }, { "ips", 1 }, { "both", 2 }), .required = true },
	{ "network", 3, TO(UINT8_MAX), .required = true, .dotted = true },
	{ NULL, 1, .initial = 1 },
	{ "first", 1, .min = 1, TO(99), .initial = 1 },
	{}
};

const struct record_field record_key_locks[] = {
	{ "target", 1, NAMES({ "keys", 0 }, { "remote", 1 }, { "both", 2 }), .initial = 2 },
	{ "mode", 1, NAMES({ "unlocked", 0 }, { "custom", 1 }, { "locked", 2 }), .required = true },
	{ "power", 1, LOCK },
	{ "volume", 1, LOCK },
	{ "volume_min", 1, TO(100) },
	{ "volume_max", 1, TO(100), .initial = 100 },
	{ "input", 1, LOCK },
	{}
};

const struct record_field record_pip_layout[] = {
	{ "mode", 1, .like = "pip_mode", TO(UINT8_MAX), .required = true },
	{ "inputs", WINDOWS, .like = "input", TO(UINT8_MAX) },
	{ "sizes", WINDOWS, TO(UINT8_MAX) },
	{ "aspects", WINDOWS, .like = "pip_aspect", TO(UINT8_MAX) },
	{ "x", WINDOWS, TO(UINT8_MAX) },
	{ "y", WINDOWS, TO(UINT8_MAX) },
	{}
};

const struct record_field record_tile_layout[] = {
	{ "columns", 1, .min = 1, TO(10), .required = true },
	{ "rows", 1, .min = 1, TO(10), .required = true },
	{ "position", 1, .min = 1, TO(100), .required = true },
	{ "bezel_comp", 1, NAMES({ "off", 1 }, { "on", 2 }), .initial = 1 },
	{}
};

const struct record_field record_tile_size[] = {
	{ "columns", 1, TO(10), .required = true },
	{ "rows", 1, TO(10), .required = true },
	{}
};

/* clang-format on */

static const struct necmon_name *names_of(const struct record_field *field)
{
	return field->like ? control_named(field->like).spec.names : field->names;
}

unsigned int record_size(const struct record_field *record)
{
	unsigned int size = 0;

	for (; record->count; record++)
		size += record->count;
	return size;
}

static struct text describe_field(const struct record_field *field)
{
	struct text text = {};

	for (const struct necmon_name *name = field->names; name && name->name; name++)
		text_join(&text, "|", "%s", name->name);
	if (field->like)
		text_add(&text, "<%s>", field->like);
	else if (!field->names)
		text_add(&text, "%s",
			 field->dotted ? "A.B.C" : text_format("%u..%u", field->min, field->max).s);
	if (field->count > 1 && !field->dotted)
		text_add(&text, ",...");
	return text;
}

static bool parse_field(const struct record_field *field, char *word, u8 *bytes)
{
	unsigned int count = 0;

	for (const char *item; (item = strsep(&word, field->dotted ? "." : ",")); count++) {
		u32 number = text_lookup(names_of(field), item);

		if (number > UINT8_MAX && (field->names || necmon_number_parse(item, &number) ||
					   number < field->min || number > field->max))
			return false;
		if (count == field->count)
			return false;
		bytes[count] = number;
	}
	return count >= (field->required ? field->count : 1U);
}

bool record_parse(const struct record_field *record, const char *line, struct payload *payload,
		  struct text *why)
{
	struct text copy = text_strip_list_spaces(line);
	const struct record_field *field;
	unsigned long missing = 0, seen = 0;
	char *rest;

	for (field = record; field->count; field++) {
		missing |= field->required ? BIT(field - record) : 0;
		for (unsigned int i = 0; i < field->count; i++)
			payload_add(payload, field->initial);
	}
	for (char *key = strtok_r(copy.s, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
		for (field = record; field->count && !(field->key && text_match(field->key, key));)
			field++;
		if (!field->count || seen & BIT(field - record))
			return false;
		seen |= BIT(field - record);
		if (!parse_field(field, strtok_r(NULL, " ", &rest),
				 payload->bytes + payload->len - record_size(field))) {
			*why = text_format("%s takes %s", field->key, describe_field(field).s);
			return false;
		}
	}
	return !(missing & ~seen);
}

struct text record_format(const struct record_field *record, const struct payload *payload)
{
	const u8 *bytes = payload->bytes;
	struct text text = {};

	for (const struct record_field *field = record; field->count; bytes += field++->count) {
		if (!field->key)
			continue;
		text_join(&text, " ", "%s ", field->key);
		for (unsigned int i = 0; i < field->count; i++)
			text_add(&text, "%s%s",
				 !i	       ? "" :
				 field->dotted ? "." :
						 ",",
				 text_name_or_number(names_of(field), bytes[i]).s);
	}
	return text;
}

struct text record_describe(const struct record_field *record)
{
	struct text text = {};

	for (; record->count; record++) {
		if (record->key)
			text_join(&text, " ", record->required ? "%s %s" : "[%s %s]", record->key,
				  describe_field(record).s);
	}
	return text;
}
