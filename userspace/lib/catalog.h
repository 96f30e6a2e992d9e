/* SPDX-License-Identifier: GPL-2.0 */
/* The table of all that "get" and "set" know by name. control.h looks names up in it. */
#ifndef NECMON_LIB_CATALOG_H
#define NECMON_LIB_CATALOG_H

#include "core/controls.h"
#include "lib/text.h"

/*
 * Why a parameter is thought to exist.
 * @MANUAL: it is in NEC's manuals for the supported models
 * @REPORTED: another program uses it on those models
 * @LATER: it is known from later models, or from NEC's SDK
 */
enum evidence {
	MANUAL,
	REPORTED,
	LATER,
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
};

/*
 * Fields that are not described here are as in struct necmon_control.
 * @evidence: an enum evidence
 * @traits: a mask of enum trait
 * @access: the flags of struct necmon_control; 0 if the driver's table has a row of this name
 * @max: the highest documented value on the line, or 0. A display's own maximum overrides it.
 * @names: for a switch, its positions beyond off and on; the first name of each is a number
 * @digits: for a number that commands read and write, its width. It follows the code of @write, and
 *   the start of the reply as the codec's row for @read gives it.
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
	u8 digits;
	struct text (*format)(const struct necmon_msg *reply);
	const char *unit;
	const char *note;
};

extern const struct catalog_row catalog[];
extern const size_t catalog_size;

#endif
