/* SPDX-License-Identifier: GPL-2.0 */
/* The table of all that "get" and "set" know by name. control.h looks names up in it. */
#ifndef NECCTL_CATALOG_H
#define NECCTL_CATALOG_H

#include "base/text.h"
#include "core/controls.h"

/*
 * Why a parameter is thought to exist.
 * @MANUAL: it is in NEC's manuals for the supported models
 * @REPORTED: another program uses it on those models
 * @LATER: it is known from later models, or from NEC's SDK
 * @RECENT: the same, but only from sources of 2020 or later
 */
enum evidence {
	MANUAL,
	REPORTED,
	LATER,
	RECENT,
};

/*
 * @CUTS_LINK: after a change, the display may be unreachable
 * @SELECTOR: it chooses what other parameters refer to
 * @TRIGGER: it can be read, but writing it is an action
 * @NOT_DUMPED: a transient state, a factory calibration, or another view of some other row
 * @DISPUTED: the sources disagree about its meaning
 * @CELSIUS: it is formatted as signed degrees
 * @GROUP_LETTERS: it is formatted as a list of groups, as "A,C"
 * @PERCENT: it goes from 0 to 100 on every model, so a value may have a percent sign
 * @ZERO_DUMPED: "set" refuses 0, but a display may report it, so a profile may hold it
 * @WATCHDOG_STATE: the driver sets it, on the display that is a bus's watchdog
 * @NEEDS_PIN: its write carries the display's PIN
 * @STATUS: the reply to its read has a status byte before the value
 * @MAYBE_STATUS: the sources disagree about that, so the reply's length decides
 * @ENTRIES: its slots are the entries of a list, so a name must say which
 * @BY_INPUT: it is that of the present input, unless the name says another
 */
enum trait {
	CUTS_LINK = BIT(0),
	SELECTOR = BIT(1),
	TRIGGER = BIT(2),
	NOT_DUMPED = BIT(3),
	DISPUTED = BIT(4),
	CELSIUS = BIT(5),
	GROUP_LETTERS = BIT(6),
	PERCENT = BIT(7),
	ZERO_DUMPED = BIT(8),
	WATCHDOG_STATE = BIT(9),
	NEEDS_PIN = BIT(10),
	STATUS = BIT(11),
	MAYBE_STATUS = BIT(12),
	ENTRIES = BIT(13),
	BY_INPUT = BIT(14),
};

/* What the value of a command is like. Each has a row in command.c. */
enum form {
	NO_FORM, /* a parameter, a command of the driver's table, or a text that has a @format */
	FORM_EMPTY,
	FORM_BYTE,
	FORM_ADDRESS,
	FORM_EVENT,
	FORM_HOLIDAY,
	FORM_ID_PLAN,
	FORM_INPUT_NAME,
	FORM_KEY_LOCKS,
	FORM_PIP_LAYOUT,
	FORM_SUMMER_RULE,
	FORM_TILE_LAYOUT,
	FORM_TILE_SIZE,
	FORM_TIME_SERVER,
	FORM_TIME_ZONE,
	FORM_WEEKEND,
	FORMS
};

/*
 * Fields that are not described here are as in struct necmon_control.
 * @evidence: an enum evidence
 * @traits: a mask of enum trait
 * @access: the flags of struct necmon_control; 0 if the driver's table has a row of this name
 * @max: the highest documented value on the line, or 0. A display's own maximum overrides it.
 * @form: an enum form
 * @slots: how many of it a display may have: NAME.1 and so on, which count from 0 on the line
 * @tail: what follows the value in a write, or NULL
 * @format: for a text that a command reads, turns the reply into that text
 * @unit: of the formatted value, or NULL
 * @note: what the name does not tell, or NULL
 */
struct catalog_row {
	const char *name;
	u16 opcode;
	u8 evidence;
	u16 traits;
	u8 kind;
	u8 access;
	u16 min;
	u16 max;
	u8 on;
	u8 off;
	u8 base;
	u8 step;
	const struct necmon_name *names;
	enum necmon_wire read;
	enum necmon_wire write;
	u8 form;
	u8 slots;
	const char *tail;
	const char *(*format)(const struct necmon_msg *reply);
	const char *unit;
	const char *note;
};

/* Returns NULL past the last row. */
const struct catalog_row *catalog_row(size_t index);

#endif
