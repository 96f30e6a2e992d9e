/* SPDX-License-Identifier: GPL-2.0 */
/* Lets control commands read and change the members of a structure by name, through a table. */
#ifndef NECSIM_CTL_FIELD_H
#define NECSIM_CTL_FIELD_H

#include "ctl/output.h"

struct field;

/* How to format and parse the member that @value points to. Without @set it is read-only. */
struct field_type {
	bool (*get)(struct output *output, const struct field *field, void *value);
	bool (*set)(struct output *output, const struct field *field, void *value,
		    const char *text);
};

/* A row of a table of fields; an empty row ends the table. */
struct field {
	const char *name;
	const struct field_type *type;
	size_t offset; /* if it is left at 0, the type's functions get the whole structure */
	u32 min; /* the fewest bytes in a blob */
	u32 max; /* the most bytes in a blob, or the highest number */
	const char *choices; /* as for parse_choice() */
	u32 count; /* unless 0, an array of so many blobs, named as @name and a number from 1 */
};

/* A u32 as a number or as one of its choices; a struct blob as text or as hex pairs. */
extern const struct field_type field_number, field_choice, field_text, field_hex;

/* Return: the index in @field's array that @name gives, 0 if it is no array, or -1 for no match. */
int field_index(const struct field *field, const char *name);

/* Ignores letter case. Return: the row, or NULL. */
const struct field *field_find(const struct field *fields, const char *name);

/* Appends each name in the table to @output, after a space. */
void field_list(struct output *output, const struct field *fields);

/*
 * Sets a field of @object from @text, or appends its value to @output if @text is NULL.
 * Return: false on failure, with the reason in @output.
 */
bool field_access(struct output *output, const struct field *field, void *object, const char *text);

#endif
