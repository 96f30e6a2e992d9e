// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "ctl/field.h"
#include "ctl/parse.h"
#include "display/blob.h"

#define HEX_PREFIX "hex:"

static bool get_number(struct output *output, const struct field *field, void *value)
{
	(void)field;
	return output_add(output, "%u", *(u32 *)value);
}

static bool set_number(struct output *output, const struct field *field, void *value,
		       const char *text)
{
	return parse_number(output, text, field->max, value);
}

static bool get_choice(struct output *output, const struct field *field, void *value)
{
	u32 index = *(u32 *)value;
	int len;
	const char *word = parse_choice_at(field->choices, index, &len);

	if (word && *word != '-')
		return output_add(output, "%.*s", len, word);
	return output_add(output, "%u", index);
}

static bool set_choice(struct output *output, const struct field *field, void *value,
		       const char *text)
{
	return parse_choice(output, text, field->choices, value);
}

static bool store_blob(struct output *output, const struct field *field, struct blob *blob,
		       const void *bytes, size_t len)
{
	if (len < field->min || len > field->max)
		return output_error(output, "%s takes %u to %u bytes, not %zu", field->name,
				    field->min, field->max, len);
	blob_set(blob, bytes, len);
	return true;
}

static bool get_hex(struct output *output, const struct field *field, void *value)
{
	const struct blob *blob = value;

	(void)field;
	for (size_t i = 0; i < blob->len; i++)
		output_add(output, "%s%02X", i ? " " : "", blob->bytes[i]);
	return true;
}

static bool set_hex(struct output *output, const struct field *field, void *value, const char *text)
{
	u8 bytes[BLOB_MAX];
	size_t len = sizeof(bytes);

	return parse_hex(output, text, bytes, &len) && store_blob(output, field, value, bytes, len);
}

/* Whether the bytes can be shown as they are, so that "set" would parse them back the same. */
static bool is_plain_text(const struct blob *blob)
{
	for (size_t i = 0; i < blob->len; i++) {
		bool at_edge = !i || i + 1 == blob->len;

		if (!isprint(blob->bytes[i]) || (at_edge && blob->bytes[i] == ' '))
			return false;
	}
	return memcmp(blob->bytes, HEX_PREFIX, strlen(HEX_PREFIX)) != 0;
}

static bool get_text(struct output *output, const struct field *field, void *value)
{
	const struct blob *blob = value;

	if (is_plain_text(blob))
		return output_add(output, "%.*s", (int)blob->len, (const char *)blob->bytes);
	return output_add(output, HEX_PREFIX) && get_hex(output, field, value);
}

static bool set_text(struct output *output, const struct field *field, void *value,
		     const char *text)
{
	if (!strncmp(text, HEX_PREFIX, strlen(HEX_PREFIX)))
		return set_hex(output, field, value, text + strlen(HEX_PREFIX));
	return store_blob(output, field, value, text, strlen(text));
}

const struct field_type field_number = { get_number, set_number };
const struct field_type field_choice = { get_choice, set_choice };
const struct field_type field_text = { get_text, set_text };
const struct field_type field_hex = { get_hex, set_hex };

int field_index(const struct field *field, const char *name)
{
	size_t len = strlen(field->name);
	unsigned long number;
	char *end;

	if (strncasecmp(name, field->name, len) != 0)
		return -1;
	if (!field->count)
		return name[len] ? -1 : 0;
	number = strtoul(name + len, &end, 10);
	return isdigit((u8)name[len]) && !*end && number <= field->count ? (int)number - 1 : -1;
}

const struct field *field_find(const struct field *fields, const char *name)
{
	for (; fields->name; fields++) {
		if (field_index(fields, name) >= 0)
			return fields;
	}
	return NULL;
}

void field_list(struct output *output, const struct field *fields)
{
	for (; fields->name; fields++) {
		output_add(output, " %s", fields->name);
		if (fields->count)
			output_add(output, "1..%u", fields->count);
	}
}

bool field_access(struct output *output, const struct field *field, void *object, const char *text)
{
	void *value = (char *)object + field->offset;

	if (!text)
		return field->type->get(output, field, value);
	if (!field->type->set)
		return output_error(output, "%s can only be read", field->name);
	return field->type->set(output, field, value, text);
}
