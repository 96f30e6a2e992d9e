// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/interrupt.h"
#include "base/report.h"
#include "base/text.h"

/* A job that ends sooner shows no progress. */
#define PROGRESS_DELAY_MS 400

/* The spaces between two columns. */
#define GAP 2

static long long start_ms;
static char *shown;

void progress_skip_delay(void)
{
	start_ms -= PROGRESS_DELAY_MS;
}

bool progress_has_terminal(void)
{
	return isatty(STDERR_FILENO);
}

void progress_show(const char *format, ...)
{
	struct winsize window = {};
	const char *line;
	va_list args;

	if (monotonic_ms() - start_ms < PROGRESS_DELAY_MS ||
	    ioctl(STDERR_FILENO, TIOCGWINSZ, &window))
		return;
	va_start(args, format);
	line = text_vformat_safe(format, args);
	va_end(args);
	if (shown && !strcmp(line, shown))
		return;
	free(shown);
	shown = strdup(line);
	fflush(stdout);
	fprintf(stderr, "\r%.*s\033[K", (window.ws_col ?: 80) - 1, line);
}

const char *progress_duration(long long ms)
{
	long long seconds = MAX((ms + 999) / 1000, 1), tens = (seconds + 5) / 10;
	long long minutes = (seconds + 30) / 60;

	if (seconds < 60)
		return text_format("%lld s", seconds);
	if (minutes < 10 && tens % 6)
		return text_format("%lld min %lld s", tens / 6, tens % 6 * 10);
	if (minutes < 60)
		return text_format("%lld min", minutes);
	return text_format("%lld h %lld min", minutes / 60, minutes % 60);
}

void progress_clear(void)
{
	if (shown)
		fputs("\r\033[K", stderr);
	free(shown);
	shown = NULL;
}

static bool is_failure(const char *key)
{
	return !strcmp(key, "error") || !strcmp(key, "errno");
}

static bool is_value(const char *key)
{
	return !is_failure(key) && strcmp(key, "bus") != 0 && strcmp(key, "id") != 0 &&
	       strcmp(key, "label") != 0;
}

static const char *format_value(struct json_object *value)
{
	const char *text = "";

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
	int first_bus = json_member_int(json_object_array_get_idx(results, 0), "bus");
	bool one_bus = true, any_label = false;

	for (size_t i = 0; widths && i < json_object_array_length(results); i++) {
		struct json_object *row = json_object_array_get_idx(results, i);

		one_bus = one_bus && json_member_int(row, "bus") == first_bus;
		any_label = any_label || json_object_object_get(row, "label");
		json_object_object_foreach(row, key, value) {
			int width = (int)MAX(strlen(key), strlen(format_value(value)));

			if (!is_failure(key) && width > json_member_int(widths, key))
				json_object_object_add(widths, key, json_object_new_int(width));
		}
	}
	/* Show the bus column only beside a tty column, or if there are several buses. */
	if (widths && one_bus && !json_member_int(widths, "tty"))
		json_object_object_del(widths, "bus");
	if (widths && !any_label)
		json_object_object_del(widths, "label");
	return widths;
}

/* Prints the heading if @row is NULL. */
static void print_row(struct json_object *widths, struct json_object *row)
{
	int padding = 0;

	json_object_object_foreach(widths, key, width) {
		const char *cell = format_value(json_object_object_get(row, key));

		for (size_t i = 0; !row && key[i]; i++)
			text_add(&cell, "%c", toupper(key[i]));
		if (!*cell)
			text_add(&cell, "-");
		printf("%*s%s", padding, "", cell);
		padding = json_object_get_int(width) - (int)strlen(cell) + GAP;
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
		puts(format_value(value));
	}
}

static void print_records(struct json_object *results)
{
	for (size_t i = 0; i < json_object_array_length(results); i++) {
		struct json_object *row = json_object_array_get_idx(results, i);
		const char *label = json_object_get_string(json_object_object_get(row, "label"));

		printf("%snecmon%d-%d%s\n", i ? "\n" : "", json_member_int(row, "bus"),
		       json_member_int(row, "id"), label ? text_format(" (%s)", label) : "");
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

static void print_results(struct json_object *results, enum layout layout)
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
	start_ms = monotonic_ms();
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
		print_results(whole.results, as_json ? LAYOUT_JSON : text_layout);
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

		if (json_member_int(object, "bus") == monitor->bus &&
		    json_member_int(object, "id") == (int)monitor->id)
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
	json_object_object_add(object, "label",
			       *monitor->label ? json_object_new_string(monitor->label) : NULL);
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
	if (string)
		json_object_object_add(object, key,
				       json_object_new_string(text_clean(string, strlen(string))));
}

void report_entry(const struct monitor *monitor, const char *name, unsigned int number,
		  const char *value)
{
	struct json_object *entry;

	if (!as_json) {
		report_string(report_monitor(monitor), text_format("%s.%u", name, number), value);
		return;
	}
	entry = report_item(report_monitor(monitor), text_format("%ss", name));
	json_object_object_add(entry, name, json_object_new_int((int)number));
	report_string(entry, "value", value);
}

void report_status(int err)
{
	struct report_part *part = current_part();

	if (!part->status || part->status == fail_exit_status(-EDIFFERS))
		part->status = fail_exit_status(err);
}

void report_clear_status(void)
{
	whole.status = 0;
}

void report_text(const char *text)
{
	if (as_json)
		return;
	print(STDOUT_FILENO, text);
	fflush(stdout);
}

void report_line(const char *format, ...)
{
	const char *message;
	va_list args;

	if (as_json)
		return;
	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	print(STDOUT_FILENO, text_format("%s\n", message));
}

void report_note(const char *format, ...)
{
	const char *message;
	va_list args;

	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	print(STDERR_FILENO, text_format("necctl: %s\n", message));
}
