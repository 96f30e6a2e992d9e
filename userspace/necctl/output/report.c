// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/interrupt.h"
#include "output/errors.h"
#include "output/report.h"

/* Work that is over sooner shows no progress. */
#define PROGRESS_DELAY_MS 400

static struct json_object *results;
static enum layout text_layout;
static bool as_json, discarded;
static long long start_ms;
static int status;

void report_begin(bool json)
{
	as_json = json;
	results = json_object_new_array();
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

int report_end(void)
{
	report_progress(NULL);
	if (results && !discarded)
		render_results(results, as_json ? LAYOUT_JSON : text_layout);
	json_object_put(results);
	results = NULL;
	if (fflush(stdout) || ferror(stdout))
		report_error(NULL, -EIO, "cannot write the output: %s", strerror(errno));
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

void report_setting(const struct monitor *monitor, const struct setting *setting,
		    const struct cell *cell)
{
	struct text formatted = profile_format(setting, cell);

	report_put(monitor, setting->control.name,
		   setting->program ? json_object_new_string(formatted.s) :
				      report_value(&setting->control, formatted.s));
}

struct text monitor_name(const struct monitor *monitor)
{
	struct text label = {};

	text_add(&label, "necmon%d", monitor->bus);
	if (monitor->id)
		text_add(&label, "-%u", monitor->id);
	else if (monitor->group)
		text_add(&label, ", group %c", 'A' + monitor->group - 1);
	return label;
}

void report_status(int err)
{
	if (!status)
		status = errors_exit_status(err);
}

/* Messages quote files and arguments, whose control characters must not reach the terminal. */
static __printf(1, 0) struct text compose(const char *format, va_list args)
{
	struct text text;

	vsnprintf(text.s, sizeof(text.s), format, args);
	for (u8 *at = (u8 *)text.s; *at; at++) {
		if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0)
			at[0] = at[1] = '?';
		else if (iscntrl(*at))
			*at = '?';
	}
	return text;
}

void report_line(const char *format, ...)
{
	va_list args;

	if (as_json)
		return;
	report_progress(NULL);
	va_start(args, format);
	puts(compose(format, args).s);
	va_end(args);
}

void report_note(const char *format, ...)
{
	va_list args;

	report_progress(NULL);
	fflush(stdout);
	va_start(args, format);
	fprintf(stderr, "necctl: %s\n", compose(format, args).s);
	va_end(args);
}

void report_error(const struct monitor *monitor, int err, const char *format, ...)
{
	struct text message, all = {};
	struct json_object *object;
	va_list args;

	va_start(args, format);
	message = compose(format, args);
	va_end(args);
	report_status(err);
	if (!monitor) {
		report_note("%s", message.s);
		return;
	}
	if (monitor->id)
		report_note("display %u (%s): %s", monitor->id, monitor_name(monitor).s, message.s);
	else
		report_note("%s: %s", monitor_name(monitor).s, message.s);

	object = report_monitor(monitor);
	text_add(&all, "%s", json_object_get_string(json_object_object_get(object, "error")) ?: "");
	if (!*all.s)
		report_string(object, "errno", errors_name(err));
	text_join(&all, ". ", "%s", message.s);
	report_string(object, "error", all.s);
}

void report_errno(const struct monitor *monitor, int err, const char *what)
{
	if (err && err != -EINTR)
		report_error(monitor, err, "%s%s%s", what ?: "", what ? ": " : "",
			     errors_explain(monitor ? monitor->bus : ANY_BUS, err).s);
}

void report_progress(const char *format, ...)
{
	static struct text shown;
	struct winsize window = {};
	struct text line;
	va_list args;

	if (!format) {
		if (*shown.s)
			fputs("\r\033[K", stderr);
		*shown.s = '\0';
		return;
	}
	if (monotonic_ms() - start_ms < PROGRESS_DELAY_MS ||
	    ioctl(STDERR_FILENO, TIOCGWINSZ, &window))
		return;
	va_start(args, format);
	line = compose(format, args);
	va_end(args);
	if (!strcmp(line.s, shown.s))
		return;
	shown = line;
	fflush(stdout);
	fprintf(stderr, "\r%.*s\033[K", (window.ws_col ?: 80) - 1, shown.s);
}
