/* SPDX-License-Identifier: GPL-2.0 */
/* The table of parameters. control.h looks things up in it. */
#ifndef NECMON_LIB_CATALOG_H
#define NECMON_LIB_CATALOG_H

#include "core/controls.h"
#include "lib/text.h"

/**
 * enum evidence - why a parameter is thought to exist
 * @MANUAL: it is in NEC's manuals for the supported models
 * @REPORTED: another program uses it on them
 * @LATER: it is known from later models, or from NEC's SDK
 */
enum evidence {
	MANUAL,
	REPORTED,
	LATER,
};

/**
 * enum trait - what sets a parameter apart
 * @CUTS_LINK: after a change the display may not be reached any more
 * @SELECTOR: it chooses what other parameters refer to
 * @TRIGGER: it can be read, but writing it is an action
 * @NOT_DUMPED: a passing state, a factory calibration, or another view of some other row
 * @DISPUTED: the sources disagree about its meaning
 * @CELSIUS: it is spelled in degrees, signed
 * @GROUP_LETTERS: it is spelled as a list of groups
 * @PERCENT: it goes from 0 to 100 on every model, so a value may be written with a percent sign
 * @ZERO_DUMPED: 0 is no value of it, but a profile may hold that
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
};

/**
 * struct catalog_row - a parameter
 * @name: its name
 * @opcode: its page and code
 * @evidence: an &enum evidence
 * @traits: a mask of &enum trait
 * @kind: as in &struct necmon_control
 * @access: as the flags there; 0 if the driver's table has a row of this name
 * @min: as in &struct necmon_control
 * @max: the highest documented value on the line, or 0. A display's own maximum is what counts.
 * @on: as in &struct necmon_control
 * @off: as in &struct necmon_control
 * @base: as in &struct necmon_control
 * @step: as in &struct necmon_control
 * @names: as in &struct necmon_control; for a switch, its further positions, each a number first
 * @read: as in &struct necmon_control
 * @unit: that of the value as it is spelled, or NULL
 * @note: what its name does not tell, or NULL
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
