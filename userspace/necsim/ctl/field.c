// SPDX-License-Identifier: GPL-2.0
#include "ctl/field.h"
#include "display/display.h"

#define HEX_PREFIX "hex:"

static bool get_number(struct answer *answer, const struct field *field, void *place)
{
	(void)field;
	return say(answer, "%u", *(u32 *)place);
}

static bool set_number(struct answer *answer, const struct field *field, void *place,
		       const char *text)
{
	return parse_number(answer, text, field->max, place);
}

static bool get_choice(struct answer *answer, const struct field *field, void *place)
{
	return say_choice(answer, field->choices, *(u32 *)place);
}

static bool set_choice(struct answer *answer, const struct field *field, void *place,
		       const char *text)
{
	return parse_choice(answer, text, field->choices, place);
}

static bool store_blob(struct answer *answer, const struct field *field, struct blob *blob,
		       const void *bytes, size_t len)
{
	if (len < field->min || len > field->max)
		return refuse(answer, "%s takes %u to %u bytes, not %zu", field->name, field->min,
			      field->max, len);
	blob_set(blob, bytes, len);
	return true;
}

static bool get_hex(struct answer *answer, const struct field *field, void *place)
{
	const struct blob *blob = place;

	(void)field;
	for (size_t i = 0; i < blob->len; i++)
		say(answer, "%s%02X", i ? " " : "", blob->bytes[i]);
	return true;
}

static bool set_hex(struct answer *answer, const struct field *field, void *place, const char *text)
{
	u8 bytes[BLOB_MAX];
	size_t len = sizeof(bytes);

	return parse_hex(answer, text, bytes, &len) && store_blob(answer, field, place, bytes, len);
}

/* Whether the bytes would come back the same if they were typed as they are. */
static bool is_plain(const struct blob *blob)
{
	for (size_t i = 0; i < blob->len; i++) {
		bool at_edge = !i || i + 1 == blob->len;

		if (!isprint(blob->bytes[i]) || (at_edge && blob->bytes[i] == ' '))
			return false;
	}
	return memcmp(blob->bytes, HEX_PREFIX, strlen(HEX_PREFIX)) != 0;
}

static bool get_text(struct answer *answer, const struct field *field, void *place)
{
	const struct blob *blob = place;

	if (is_plain(blob))
		return say(answer, "%.*s", (int)blob->len, (const char *)blob->bytes);
	return say(answer, HEX_PREFIX) && get_hex(answer, field, place);
}

static bool set_text(struct answer *answer, const struct field *field, void *place,
		     const char *text)
{
	if (!strncmp(text, HEX_PREFIX, strlen(HEX_PREFIX)))
		return set_hex(answer, field, place, text + strlen(HEX_PREFIX));
	return store_blob(answer, field, place, text, strlen(text));
}

const struct field_type field_number = { get_number, set_number };
const struct field_type field_choice = { get_choice, set_choice };
const struct field_type field_text = { get_text, set_text };
const struct field_type field_hex = { get_hex, set_hex };

const struct field *field_find(const struct field *fields, const char *name)
{
	for (; fields->name; fields++) {
		if (!strcasecmp(name, fields->name))
			return fields;
	}
	return NULL;
}

void field_list(struct answer *answer, const struct field *fields)
{
	for (; fields->name; fields++)
		say(answer, " %s", fields->name);
}

bool field_access(struct answer *answer, const struct field *field, void *object, const char *text)
{
	void *place = (char *)object + field->offset;

	if (!text)
		return field->type->get(answer, field, place);
	if (!field->type->set)
		return refuse(answer, "%s can only be read", field->name);
	return field->type->set(answer, field, place, text);
}
