/* SPDX-License-Identifier: GPL-2.0 */
/* Printing an array of results. */
#ifndef NECCTL_RENDER_H
#define NECCTL_RENDER_H

#include <json.h>

/**
 * enum layout - the forms of output
 * @LAYOUT_NONE: nothing; the command is silent, or prints as it goes
 * @LAYOUT_TABLE: a line for each display
 * @LAYOUT_RECORDS: a paragraph for each display, and a line for each value
 * @LAYOUT_VALUES: for one display the bare value, or a line for each; for more a table
 * @LAYOUT_JSON: the array itself
 */
enum layout {
	LAYOUT_NONE,
	LAYOUT_TABLE,
	LAYOUT_RECORDS,
	LAYOUT_VALUES,
	LAYOUT_JSON,
};

/**
 * render_results() - print results on standard output
 * @results: an array of objects
 * @layout: how
 */
void render_results(struct json_object *results, enum layout layout);

/**
 * render_get_int() - read a number in an object
 * @object: the object
 * @key: its name
 *
 * Return: the number, or 0 if there is none.
 */
static inline int render_get_int(struct json_object *object, const char *key)
{
	return json_object_get_int(json_object_object_get(object, key));
}

#endif
