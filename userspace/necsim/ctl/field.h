/* SPDX-License-Identifier: GPL-2.0 */
/* Members of a structure, read and changed by name on the control channel. */
#ifndef NECSIM_CTL_FIELD_H
#define NECSIM_CTL_FIELD_H

#include "ctl/parse.h"

struct field;

/**
 * struct field_type - how a kind of field is spelled
 * @get: adds the value at @value to an answer
 * @set: changes the value at @value, or returns false and says why not; NULL if it is read-only
 */
struct field_type {
	bool (*get)(struct output *output, const struct field *field, void *value);
	bool (*set)(struct output *output, const struct field *field, void *value,
		    const char *text);
};

/**
 * struct field - a row of a table of fields, which ends with an empty one
 * @name: its name
 * @type: how it is spelled
 * @offset: where it lies in the structure
 * @min: the fewest bytes in a blob
 * @max: the most bytes in a blob, or the highest number
 * @choices: as for parse_choice()
 */
struct field {
	const char *name;
	const struct field_type *type;
	size_t offset;
	u32 min;
	u32 max;
	const char *choices;
};

/* A u32 as a number or as one of its choices; a struct blob as text or as hex pairs. */
extern const struct field_type field_number, field_choice, field_text, field_hex;

/**
 * field_find() - look for a field
 * @fields: the table
 * @name: its name, in any letter case
 *
 * Return: the row, or NULL.
 */
const struct field *field_find(const struct field *fields, const char *name);

/**
 * field_list() - add the names in a table to an answer, each behind a space
 * @output: the answer
 * @fields: the table
 */
void field_list(struct output *output, const struct field *fields);

/**
 * field_access() - read or change a field
 * @output: given the value that is read, or what is wrong
 * @field: the field
 * @object: the structure
 * @text: the new value, or NULL to read it
 *
 * Return: true if that was done.
 */
bool field_access(struct output *output, const struct field *field, void *object, const char *text);

#endif
