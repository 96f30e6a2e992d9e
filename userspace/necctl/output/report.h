/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a command has to tell. Results are collected as JSON, an object for each display, and
 * printed at the end, as they are or laid out for people. Failures also go to standard error at
 * once, and the first one decides the exit status.
 */
#ifndef NECCTL_REPORT_H
#define NECCTL_REPORT_H

#include <json.h>

#include "lib/control.h"
#include "lib/monitor.h"
#include "output/render.h"

/**
 * report_begin() - start to collect results
 * @json: print them as JSON, not as text
 */
void report_begin(bool json);

/**
 * report_layout() - choose the form of the text
 * @layout: the form
 */
void report_layout(enum layout layout);

/**
 * report_is_json() - whether a command that lays out its own text should hold it back
 *
 * Return: true if so.
 */
bool report_is_json(void);

/** report_discard() - print no results at the end, not even an empty array */
void report_discard(void);

/**
 * report_end() - print the results
 *
 * Return: the exit status.
 */
int report_end(void);

/**
 * report_object() - add a result that is about no display
 *
 * Return: an empty object, which stays the report's.
 */
struct json_object *report_object(void);

/**
 * report_monitor() - find a display's object, or add it
 * @monitor: the display
 *
 * Return: the object, which stays the report's.
 */
struct json_object *report_monitor(const struct monitor *monitor);

/**
 * report_put() - add to a display's object
 * @monitor: the display
 * @key: the name
 * @value: given to the report. NULL keeps a place in a table, and is left out of JSON.
 */
void report_put(const struct monitor *monitor, const char *key, struct json_object *value);

/**
 * report_append() - add to an array in an object, which is made if need be
 * @object: the object
 * @key: the name of the array
 * @value: given to the array; NULL only makes it
 */
void report_append(struct json_object *object, const char *key, struct json_object *value);

/**
 * report_string() - add a string to an object
 * @object: the object
 * @key: the name
 * @string: the string; NULL adds nothing
 */
void report_string(struct json_object *object, const char *key, const char *string);

/**
 * report_value() - turn a control's value into JSON
 * @control: the control, which alone decides between a number and a string
 * @formatted: the value
 *
 * Return: a new object.
 */
struct json_object *report_value(const struct control *control, const char *formatted);

/**
 * report_line() - print a line of results at once, unless the output is JSON
 * @format: as for printf()
 */
__printf(1, 2) void report_line(const char *format, ...);

/**
 * report_status() - set the exit status, unless an earlier failure has
 * @err: a negative errno
 */
void report_status(int err);

/**
 * report_note() - tell the user something that is neither a result nor a failure
 * @format: as for printf()
 */
__printf(1, 2) void report_note(const char *format, ...);

#endif
