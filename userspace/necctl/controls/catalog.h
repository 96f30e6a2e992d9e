/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The catalog: a row for all that "get" and "set" know by name. control.h looks names up in it.
 * Names, values and units are in users' scripts and profiles, so a word must keep its meaning.
 */
#ifndef NECCTL_CATALOG_H
#define NECCTL_CATALOG_H

#include "base/ipc.h"
#include "base/text.h"
#include "core/controls.h"

struct control;
struct command_form;

/*
 * Why a control is thought to exist.
 * @MANUAL: it is in NEC's manuals for the early models, such as the P402
 * @REPORTED: another program uses it on those models
 * @LATER: it is known from later models, or from NEC's SDK. If unsure, choose this.
 * @RECENT: the same, but only from sources of 2020 or later, so "dump" asks no early model for it
 */
enum evidence {
	MANUAL,
	REPORTED,
	LATER,
	RECENT,
};

/*
 * What can be done with a parameter. For a command, its @read and @write tell that.
 * @RUN_ONLY: an action that takes no value; also for a command
 * @AS_IN_SYSFS: the row of this name in the driver's core/controls.c gives the access and the values
 */
enum access {
	READ_WRITE,
	READ_ONLY,
	WRITE_ONLY,
	RUN_ONLY,
	AS_IN_SYSFS,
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

/*
 * A row with @names is a choice, one with only @off and @on is a switch, and any other is a number.
 * Fields that are not described here are as in struct necmon_control.
 * @evidence: an enum evidence
 * @access: an enum access
 * @traits: a mask of enum trait
 * @max: the highest documented value on the line, or 0. A display's own maximum overrides it.
 * @unit: of the formatted value, or NULL
 * @note: what the name does not tell, or NULL
 *
 * A command has no @opcode, but @read or @write, and either @form, @format or @read_text.
 * @form: what its value is like; see command.h
 * @slots: how many of it a display may have: NAME.1 and so on, which count from 0 on the line
 * @tail: what follows the value in a write, or NULL
 * @format: for a text that can only be read, makes it from the whole reply
 * @read_text: reads such a text, if that takes more than sending @read
 */
struct catalog_row {
	const char *name;
	u16 opcode;
	u8 evidence;
	u8 access;
	u16 traits;
	u16 min;
	u16 max;
	u8 off;
	u8 on;
	u8 base;
	u8 step;
	const struct necmon_name *names;
	const char *unit;
	const char *note;

	enum necmon_wire read;
	enum necmon_wire write;
	const struct command_form *form;
	u8 slots;
	const char *tail;
	const char *(*format)(const struct necmon_msg *reply);
	int (*read_text)(const struct monitor *monitor, const struct control *control, u32 flags,
			 const char **text);
};

/* The names of a row's values, each with its value on the line. Reads show the first for a value. */
#define NAMES(...) .names = ((const struct necmon_name[]){ __VA_ARGS__, {} })

/* Each table ends with an empty row. */
extern const struct catalog_row catalog_commands[], catalog_parameters[];

/* Makes the catalog from those two and the tables of @features, a list that ends with NULL. */
void catalog_init(const struct catalog_row *const *features);

#endif
