// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <unistd.h>

#include "base/errors.h"
#include "base/progress.h"
#include "base/report.h"

static struct report_part whole = { .released = true };
static __thread struct report_part *held;
static enum layout text_layout;
static bool as_json, discarded;

static struct report_part *current_part(void)
{
	return held && !held->released ? held : &whole;
}

static void out_of_memory(void)
{
	progress_clear();
	fputs("necctl: out of memory\n", stderr);
	exit(EXIT_FAILURE);
}

static struct json_object *append(struct json_object **array, struct json_object *item)
{
	*array = *array ?: json_object_new_array();
	if (!item || !*array || json_object_array_add(*array, item))
		out_of_memory();
	return item;
}

static size_t length(struct json_object *array)
{
	return array ? json_object_array_length(array) : 0;
}

static void print_now(int fd, const char *text)
{
	progress_clear();
	if (fd == STDERR_FILENO)
		fflush(stdout);
	fputs(text, fd == STDERR_FILENO ? stderr : stdout);
}

static void print(int fd, const char *text)
{
	struct report_part *part = current_part();
	struct json_object *line = NULL;

	if (part->released) {
		print_now(fd, text);
		return;
	}
	append(&line, json_object_new_int(fd));
	append(&line, json_object_new_string(text));
	append(&part->lines, line);
}

void report_hold(struct report_part *part)
{
	held = part;
}

void report_release(struct report_part *part)
{
	for (size_t i = 0; i < length(part->results); i++)
		append(&whole.results,
		       json_object_get(json_object_array_get_idx(part->results, i)));
	for (size_t i = 0; i < length(part->lines); i++) {
		struct json_object *line = json_object_array_get_idx(part->lines, i);

		print_now(json_object_get_int(json_object_array_get_idx(line, 0)),
			  json_object_get_string(json_object_array_get_idx(line, 1)));
	}
	if (part->lines)
		fflush(stdout);
	whole.status = whole.status ?: part->status;
	json_object_put(part->results);
	json_object_put(part->lines);
	*part = (struct report_part){ .released = true };
}

void report_begin(bool json)
{
	as_json = json;
	whole.results = json_object_new_array();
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

int report_flush(void)
{
	static int err;

	if (!err && (fflush(stdout) || ferror(stdout)))
		err = -(errno ?: EIO);
	return err;
}

int report_end(void)
{
	progress_clear();
	if (whole.results && !discarded)
		render_results(whole.results, as_json ? LAYOUT_JSON : text_layout);
	json_object_put(whole.results);
	whole.results = NULL;
	if (report_flush()) {
		report_note("cannot write the output: %s", strerror(-report_flush()));
		report_status(-EIO);
	}
	return whole.status;
}

struct json_object *report_object(void)
{
	return append(&current_part()->results, json_object_new_object());
}

static struct json_object *find_monitor(struct json_object *results, const struct monitor *monitor)
{
	for (size_t i = length(results); i--;) {
		struct json_object *object = json_object_array_get_idx(results, i);

		if (render_get_int(object, "bus") == monitor->bus &&
		    render_get_int(object, "id") == (int)monitor->id)
			return object;
	}
	return NULL;
}

struct json_object *report_monitor(const struct monitor *monitor)
{
	struct json_object *object = find_monitor(current_part()->results, monitor) ?:
					     find_monitor(whole.results, monitor);

	if (object)
		return object;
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

struct json_object *report_item(struct json_object *object, const char *key)
{
	struct json_object *item = json_object_new_object();

	if (!item)
		out_of_memory();
	report_append(object, key, item);
	return item;
}

void report_string(struct json_object *object, const char *key, const char *string)
{
	struct text clean;

	if (!string)
		return;
	necmon_text_clean((const u8 *)string, strlen(string), clean.s, sizeof(clean.s));
	json_object_object_add(object, key, json_object_new_string(clean.s));
}

void report_entry(const struct monitor *monitor, const char *name, unsigned int number,
		  const char *value)
{
	struct json_object *entry;

	if (!as_json) {
		report_string(report_monitor(monitor), text_format("%s.%u", name, number).s, value);
		return;
	}
	entry = report_item(report_monitor(monitor), text_format("%ss", name).s);
	json_object_object_add(entry, name, json_object_new_int((int)number));
	report_string(entry, "value", value);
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
	struct report_part *part = current_part();

	part->status = part->status ?: errors_exit_status(err);
}

void report_text(const char *text)
{
	if (as_json)
		return;
	print(STDOUT_FILENO, text);
	fflush(stdout);
}

static void print_line(int fd, const char *prefix, const struct text *message)
{
	char line[sizeof(message->s) + 16];

	snprintf(line, sizeof(line), "%s%s\n", prefix, message->s);
	print(fd, line);
}

void report_line(const char *format, ...)
{
	struct text message;
	va_list args;

	if (as_json)
		return;
	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	print_line(STDOUT_FILENO, "", &message);
}

void report_note(const char *format, ...)
{
	struct text message;
	va_list args;

	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	print_line(STDERR_FILENO, "necctl: ", &message);
}
