/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A subcommand's results and exit status. Results are collected as JSON, one object for each
 * display, and printed at the end. The report owns every object that it returns or is given.
 */
#ifndef NECCTL_REPORT_H
#define NECCTL_REPORT_H

#include <json.h>

#include "base/ipc.h"
#include "base/text.h"

/*
 * How results are printed.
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

/* Returns 0 if @object has no @key. */
static inline int json_member_int(struct json_object *object, const char *key)
{
	return json_object_get_int(json_object_object_get(object, key));
}

/*
 * What one task of a job has reported. It is held back until the tasks before it have ended, so
 * that the output does not depend on which was faster. Zero it first.
 * @lines: its text, as an array of pairs: a file descriptor, and what to print there
 */
struct report_part {
	struct json_object *results;
	struct json_object *lines;
	int status;
	bool released;
};

void report_begin(bool json);

/* From now on, all that the calling thread reports goes to @part, until that is released. */
void report_hold(struct report_part *part);

/* Passes on what @part holds. It may be called again. */
void report_release(struct report_part *part);

void report_layout(enum layout layout);

/* If so, a subcommand must print no text of its own. */
bool report_is_json(void);

/* Prints no results at the end, not even an empty array. */
void report_discard(void);

/* Prints the results, and returns the exit status. */
int report_end(void);

/* Adds a result that is not about one display. */
struct json_object *report_object(void);

/* Finds a display's object, or adds it. */
struct json_object *report_monitor(const struct monitor *monitor);

/* A NULL @value keeps a column in a table, and is left out of JSON. */
void report_put(const struct monitor *monitor, const char *key, struct json_object *value);

/* Appends to the array @key, which is created if need be. A NULL @value only creates it. */
void report_append(struct json_object *object, const char *key, struct json_object *value);

/* Appends an empty object to that array, and returns it. */
struct json_object *report_item(struct json_object *object, const char *key);

/* Adds @string as printable ASCII. NULL adds nothing. */
void report_string(struct json_object *object, const char *key, const char *string);

/* Adds an entry of a list: as NAME.NUMBER in text, and in JSON to the array "NAMEs". */
void report_entry(const struct monitor *monitor, const char *name, unsigned int number,
		  const char *value);

/* Prints text on standard output as it is, unless the output is JSON. */
void report_text(const char *text);

/* Writes out what has been printed. Returns 0, or a negative errno if that or earlier text failed. */
int report_flush(void);

/* As report_text() for one line, with control characters replaced. */
__printf(1, 2) void report_line(const char *format, ...);

/* Sets the exit status from a negative errno, unless an earlier one but -EDIFFERS has set it. */
void report_status(int err);

/* Forgets earlier failures. For a subcommand that outlives them. */
void report_clear_status(void);

/* Prints a line on standard error. */
__printf(1, 2) void report_note(const char *format, ...);

/* Progress is one line on standard error, if that is a terminal. */

/* Before a wait that is known to be long, and in which nothing can be shown. */
void progress_skip_delay(void);

bool progress_has_terminal(void);

/* Nothing is shown in the first moments of a subcommand. */
__printf(1, 2) void progress_show(const char *format, ...);

/* As "45 s", "3 min 20 s" or "1 h 5 min": no finer than an estimate deserves. */
const char *progress_duration(long long ms);

/* Call this before printing anything else. */
void progress_clear(void);

#endif
