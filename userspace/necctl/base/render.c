// SPDX-License-Identifier: GPL-2.0
#include "base/text.h"
#include "base/render.h"

#define GAP 2

static bool is_failure(const char *key)
{
	return !strcmp(key, "error") || !strcmp(key, "errno");
}

static bool is_value(const char *key)
{
	return !is_failure(key) && strcmp(key, "bus") != 0 && strcmp(key, "id") != 0;
}

static struct text format_value(struct json_object *value)
{
	struct text text = {};

	if (json_object_is_type(value, json_type_array)) {
		for (size_t i = 0; i < json_object_array_length(value); i++)
			text_join(&text, ", ", "%s",
				  json_object_get_string(json_object_array_get_idx(value, i)));
	} else if (json_object_is_type(value, json_type_boolean)) {
		text_add(&text, "%s", json_object_get_boolean(value) ? "yes" : "no");
	} else if (value) {
		text_add(&text, "%s", json_object_get_string(value));
	}
	return text;
}

/* Returns an object that maps each column's key to its width. */
static struct json_object *measure_columns(struct json_object *results)
{
	struct json_object *widths = json_object_new_object();
	int first_bus = render_get_int(json_object_array_get_idx(results, 0), "bus");
	bool one_bus = true;

	for (size_t i = 0; widths && i < json_object_array_length(results); i++) {
		struct json_object *row = json_object_array_get_idx(results, i);

		one_bus = one_bus && render_get_int(row, "bus") == first_bus;
		json_object_object_foreach(row, key, value) {
			int width = (int)MAX(strlen(key), strlen(format_value(value).s));

			if (!is_failure(key) && width > render_get_int(widths, key))
				json_object_object_add(widths, key, json_object_new_int(width));
		}
	}
	/* Show the bus column only beside a tty column, or if there are several buses. */
	if (widths && one_bus && !render_get_int(widths, "tty"))
		json_object_object_del(widths, "bus");
	return widths;
}

/* Prints the heading if @row is NULL. */
static void print_row(struct json_object *widths, struct json_object *row)
{
	int padding = 0;

	json_object_object_foreach(widths, key, width) {
		struct text cell = format_value(json_object_object_get(row, key));

		for (size_t i = 0; !row && key[i]; i++)
			text_add(&cell, "%c", toupper(key[i]));
		if (!*cell.s)
			text_add(&cell, "-");
		printf("%*s%s", padding, "", cell.s);
		padding = json_object_get_int(width) - (int)strlen(cell.s) + GAP;
	}
	putchar('\n');
}

static void print_table(struct json_object *results)
{
	struct json_object *widths = measure_columns(results);

	if (!widths)
		return;
	print_row(widths, NULL);
	for (size_t i = 0; i < json_object_array_length(results); i++)
		print_row(widths, json_object_array_get_idx(results, i));
	json_object_put(widths);
}

/* Counts the values in @row, NULL ones too. Sets @width to the length of their longest key. */
static int count_values(struct json_object *row, int *width)
{
	struct json_object_iter at;
	int count = 0;

	*width = 0;
	json_object_object_foreachC(row, at)
	{
		if (is_value(at.key)) {
			*width = MAX(*width, (int)strlen(at.key));
			count++;
		}
	}
	return count;
}

static void print_record(struct json_object *row, const char *indent, bool may_be_bare)
{
	int width;
	bool bare = count_values(row, &width) == 1 && may_be_bare;

	json_object_object_foreach(row, key, value) {
		if (!value || !is_value(key))
			continue;
		if (!bare)
			printf("%s%-*s", indent, width + GAP, key);
		puts(format_value(value).s);
	}
}

static void print_records(struct json_object *results)
{
	for (size_t i = 0; i < json_object_array_length(results); i++) {
		struct json_object *row = json_object_array_get_idx(results, i);

		printf("%snecmon%d-%d\n", i ? "\n" : "", render_get_int(row, "bus"),
		       render_get_int(row, "id"));
		print_record(row, "  ", false);
	}
}

static void drop_null_values(struct json_object *row)
{
	json_object_object_foreach(row, key, value) {
		if (!value)
			json_object_object_del(row, key);
	}
}

void render_results(struct json_object *results, enum layout layout)
{
	const int style = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
			  JSON_C_TO_STRING_NOSLASHESCAPE;
	size_t count = json_object_array_length(results);
	bool any_values = false;
	int width;

	if (layout == LAYOUT_JSON) {
		for (size_t i = 0; i < count; i++)
			drop_null_values(json_object_array_get_idx(results, i));
		puts(count ? json_object_to_json_string_ext(results, style) : "[]");
		return;
	}
	for (size_t i = 0; i < count && !any_values; i++)
		any_values = count_values(json_object_array_get_idx(results, i), &width);
	if (layout == LAYOUT_NONE || !any_values)
		return;
	if (layout == LAYOUT_RECORDS)
		print_records(results);
	else if (layout == LAYOUT_VALUES && count == 1)
		print_record(json_object_array_get_idx(results, 0), "", true);
	else
		print_table(results);
}
