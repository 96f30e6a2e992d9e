/* SPDX-License-Identifier: GPL-2.0 */
/* Parsing and formatting the values of controls. No I/O. */
#ifndef NECMON_LIB_VALUE_H
#define NECMON_LIB_VALUE_H

#include "lib/control.h"

/**
 * value_parse() - turn what a user wrote into a value on the line
 * @control: the control
 * @word: the value
 * @value: where to
 * @why: what is wrong with it, and what would be right
 *
 * Return: 0 or -EINVAL.
 */
int value_parse(const struct control *control, const char *word, u16 *value, struct text *why);

/* A value without the control's own unit behind it, as "6500" for "6500 K". */
struct text value_strip_unit(const struct control *control, const char *word);

/* The highest value on the line that the manuals know of, or %U16_MAX. */
u16 value_documented_max(const struct control *control);

/**
 * value_format() - spell a value on the line
 * @control: the control
 * @value: the value
 *
 * Return: what value_parse() takes back.
 */
struct text value_format(const struct control *control, u16 value);

/**
 * value_describe() - describe the values of a control
 * @control: the control
 *
 * Return: as "0..50 s" or "low, high".
 */
struct text value_describe(const struct control *control);

/**
 * value_is_listed() - whether a name is one to show among a control's values
 * @control: the control
 * @name: one of its names
 *
 * Return: false for an alias, and for a value that a writable control only reads as.
 */
bool value_is_listed(const struct control *control, const struct necmon_name *name);

#endif
