/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Looking up a control by its name or opcode, and converting its values between text and the number
 * on the line. No I/O.
 */
#ifndef NECCTL_CONTROL_H
#define NECCTL_CONTROL_H

#include <json.h>

#include "controls/catalog.h"

/*
 * @name: the name under which it is reported
 * @row: its row in the catalog; never NULL, but empty if it has none
 * @spec: how it is read, written and formatted
 * @selection: the sensor, fan, input port or slot that it refers to, or the input's code; or 0
 * @by_number: it was named by its opcode, so its values are those on the line
 * @maximum: it stands for the display's maximum, not for the present value
 */
struct control {
	char name[40];
	const struct catalog_row *row;
	struct necmon_control spec;
	u8 selection;
	bool by_number;
	bool maximum;
};

/* Iterates over all named controls. Start with *@cursor at 0. False at the end. */
bool control_next(size_t *cursor, struct control *control);

/*
 * Looks up a word such as "backlight", "backlight_max", "temperature.2", "input_name.hdmi" or
 * "02-1A". Returns 0, or -EINVAL with the cause and the nearest name in @why.
 */
int control_find(const char *word, struct control *control, const char **why);

/* For a name that is known to be valid; aborts on any other. */
struct control control_named(const char *name);

/* The same for NAME.NUMBER. */
struct control control_entry(const char *name, unsigned int number);

/* @whole has no selection yet. */
struct control control_select(const struct control *whole, u8 selection);

/* An opcode that has no name gives a control with @by_number set. */
struct control control_of_opcode(u16 opcode);

/* Whether all of its values are formatted as numbers. */
bool control_is_number(const struct control *control);

/* Whether it is known only from later models, or from NEC's SDK. */
bool control_is_later(const struct control *control);

/* Whether writing it does something, and stores nothing. */
bool control_is_action(const struct control *control);

bool control_is_power(const struct control *control);

/* Why writing @value needs --force, as "can cut the link to the display"; or NULL. */
const char *control_danger(const struct control *control, u16 value);

/*
 * Accepts all that value_format() returns for a writable value. Returns 0, or -EINVAL with the
 * cause and the valid values in @why.
 */
int value_parse(const struct control *control, const char *word, u16 *value, const char **why);

/* Removes the control's own unit from a value: "6500 K" becomes "6500". */
const char *value_strip_unit(const struct control *control, const char *word);

/* The highest value on the line that the manuals know of, or %U16_MAX. */
u16 value_documented_max(const struct control *control);

const char *value_format(const struct control *control, u16 value);

/* Makes a JSON number or string. The control decides which, so that the type never varies. */
struct json_object *value_to_json(const struct control *control, const char *formatted);

/* The valid values, as "0..50 s" or "low, high". */
const char *value_describe(const struct control *control);

/* Prints, for the shell, the controls that have any of @flags: see enum necmon_control_flag. */
void complete_controls(unsigned int flags);

/* Likewise the named values of the control called @name. */
void complete_values(const char *name);

#endif
