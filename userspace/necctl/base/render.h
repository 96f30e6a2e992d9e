/* SPDX-License-Identifier: GPL-2.0 */
/* Printing an array of JSON results, as text or as JSON. */
#ifndef NECCTL_RENDER_H
#define NECCTL_RENDER_H

#include <json.h>

/*
 * @LAYOUT_NONE: nothing; the subcommand is silent, or prints as it goes
 * @LAYOUT_TABLE: a line for each display
 * @LAYOUT_RECORDS: a paragraph for each display, and a line for each value
 * @LAYOUT_VALUES: for one display the bare value, or a line for each value; for several a table
 * @LAYOUT_JSON: the array itself
 */
enum layout {
	LAYOUT_NONE,
	LAYOUT_TABLE,
	LAYOUT_RECORDS,
	LAYOUT_VALUES,
	LAYOUT_JSON,
};

void render_results(struct json_object *results, enum layout layout);

/* Returns 0 if @object has no @key. */
static inline int render_get_int(struct json_object *object, const char *key)
{
	return json_object_get_int(json_object_object_get(object, key));
}

#endif
