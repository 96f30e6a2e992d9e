/* SPDX-License-Identifier: GPL-2.0 */
/* Controls as users name them, and how their values are spelled. Pure. */
#ifndef NECMON_LIB_CONTROL_H
#define NECMON_LIB_CONTROL_H

#include "lib/catalog.h"

#define OP_GROUPS 0x107f

/**
 * struct control - a row of the catalog or of the driver's table, or a bare opcode
 * @name: the name under which it is reported
 * @row: its row in the catalog; an empty one if it has none
 * @spec: how it is read, written and spelled
 * @selection: the sensor, fan or port that it refers to, or 0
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

/**
 * control_next() - walk through all named controls
 * @cursor: 0 at first
 * @control: where to
 *
 * Return: false at the end.
 */
bool control_next(size_t *cursor, struct control *control);

/**
 * control_find() - look up what a user wrote
 * @word: as "backlight", "backlight_max", "temperature.2" or "02-1A"
 * @control: where to
 * @why: what is wrong with it, and the nearest name
 *
 * Return: 0 or -EINVAL.
 */
int control_find(const char *word, struct control *control, struct text *why);

/**
 * control_named() - look up a name that is known to be right
 * @name: the name
 *
 * Return: the control.
 */
struct control control_named(const char *name);

/**
 * control_of_opcode() - look up a parameter
 * @opcode: the parameter
 *
 * Return: the control; one that goes by number if it has no name.
 */
struct control control_of_opcode(u16 opcode);

/**
 * control_is_number() - whether a control's values are spelled as numbers
 * @control: the control
 *
 * Return: true if all are; false if some may be words.
 */
bool control_is_number(const struct control *control);

/**
 * control_is_action() - whether writing a control does something, and stores nothing
 * @control: the control
 *
 * Return: true if so.
 */
bool control_is_action(const struct control *control);

/**
 * control_is_power() - whether a control is power_mode
 * @control: the control
 *
 * Return: true if so.
 */
bool control_is_power(const struct control *control);

/**
 * control_danger() - why a write needs --force
 * @control: the control
 * @value: the value on the line
 *
 * Return: as "can cut the link to the display", or NULL if it does not.
 */
const char *control_danger(const struct control *control, u16 value);

#endif
