// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "output/errors.h"
#include "output/progress.h"
#include "output/report.h"

static struct json_object *results;
static enum layout text_layout;
static bool as_json, discarded;
static int status;

void report_begin(bool json)
{
	as_json = json;
	results = json_object_new_array();
	progress_start();
}

void report_layout(enum layout layout)
{
	text_layout = layout;
}

bool report_is_json(void)
{
	return as_json;
}

void report_discard(void)
{
	discarded = true;
}

int report_end(void)
{
	progress_clear();
	if (results && !discarded)
		render_results(results, as_json ? LAYOUT_JSON : text_layout);
	json_object_put(results);
	results = NULL;
	if (fflush(stdout) || ferror(stdout)) {
		report_note("cannot write the output: %s", strerror(errno));
		report_status(-EIO);
	}
	return status;
}

struct json_object *report_object(void)
{
	struct json_object *object = json_object_new_object();

	if (!object || !results || json_object_array_add(results, object)) {
		report_note("out of memory");
		exit(EXIT_FAILURE);
	}
	return object;
}

struct json_object *report_monitor(const struct monitor *monitor)
{
	struct json_object *object;

	for (size_t i = json_object_array_length(results); i--;) {
		object = json_object_array_get_idx(results, i);
		if (render_get_int(object, "bus") == monitor->bus &&
		    render_get_int(object, "id") == (int)monitor->id)
			return object;
	}
	object = report_object();
	json_object_object_add(object, "bus", json_object_new_int(monitor->bus));
	json_object_object_add(object, "id", json_object_new_int((int)monitor->id));
	if (monitor->group)
		report_string(object, "group", (char[]){ (char)('A' + monitor->group - 1), '\0' });
	return object;
}

void report_put(const struct monitor *monitor, const char *key, struct json_object *value)
{
	json_object_object_add(report_monitor(monitor), key, value);
}

void report_append(struct json_object *object, const char *key, struct json_object *value)
{
	struct json_object *array = json_object_object_get(object, key);

	if (!array) {
		array = json_object_new_array();
		json_object_object_add(object, key, array);
	}
	if (array && value)
		json_object_array_add(array, value);
}

void report_string(struct json_object *object, const char *key, const char *string)
{
	struct text clean;

	if (!string)
		return;
	necmon_text_clean((const u8 *)string, strlen(string), clean.s, sizeof(clean.s));
	json_object_object_add(object, key, json_object_new_string(clean.s));
}

struct json_object *report_value(const struct control *control, const char *formatted)
{
	if (!control_is_number(control))
		return json_object_new_string(formatted);
	if (strchr(formatted, '.'))
		return json_object_new_double_s(strtod(formatted, NULL), formatted);
	return json_object_new_int64(strtol(formatted, NULL, 10));
}

void report_status(int err)
{
	if (!status)
		status = errors_exit_status(err);
}

void report_line(const char *format, ...)
{
	va_list args;

	if (as_json)
		return;
	progress_clear();
	va_start(args, format);
	puts(text_vformat_safe(format, args).s);
	va_end(args);
}

void report_note(const char *format, ...)
{
	va_list args;

	progress_clear();
	fflush(stdout);
	va_start(args, format);
	fprintf(stderr, "necctl: %s\n", text_vformat_safe(format, args).s);
	va_end(args);
}
