/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The controls that have a sysfs file, and their values as text. It is pure, and necctl compiles it
 * too, so that both parse and format values alike.
 */
#ifndef NECMON_CONTROLS_H
#define NECMON_CONTROLS_H

#include "codec/reply.h"

/* Room for any text from necmon_control_format(). */
#define NECMON_VALUE_SIZE 32

/* The table's capacity, for arrays that have an entry for each row. */
#define NECMON_CONTROLS_MAX 32

/* A list ends with an empty entry. Of several names for one value, reads show the first. */
struct necmon_name {
	const char *name;
	u16 value;
};

/**
 * enum necmon_kind - how a control's value is written as text
 * @NECMON_KIND_RANGE: as a number. Of several waiting writes only the last matters.
 * @NECMON_KIND_ENUM: by name, or as a number if it has none
 * @NECMON_KIND_SWITCH: as 0 or 1, or as its number in any other position
 * @NECMON_KIND_ACTION: as 1, which does it
 * @NECMON_KIND_DIAGNOSIS: by necmon_diagnosis_format()
 * @NECMON_KIND_TIMING: by necmon_timing_format()
 */
enum necmon_kind {
	NECMON_KIND_RANGE,
	NECMON_KIND_ENUM,
	NECMON_KIND_SWITCH,
	NECMON_KIND_ACTION,
	NECMON_KIND_DIAGNOSIS,
	NECMON_KIND_TIMING,
};

/**
 * enum necmon_control_flag - what can be done with a control
 * @NECMON_CTL_READ: it can be read
 * @NECMON_CTL_WRITE: it can be written
 * @NECMON_CTL_RW: both
 * @NECMON_CTL_MAX_FILE: it has a file <name>_max
 */
enum necmon_control_flag {
	NECMON_CTL_READ = BIT(0),
	NECMON_CTL_WRITE = BIT(1),
	NECMON_CTL_RW = NECMON_CTL_READ | NECMON_CTL_WRITE,
	NECMON_CTL_MAX_FILE = BIT(2),
};

/**
 * struct necmon_control - a row of the table
 * @name: its name, and that of its file
 * @opcode: its parameter, as 0x0010 for 00-10; or 0 if it has @read or @write
 * @kind: an &enum necmon_kind
 * @flags: a mask of &enum necmon_control_flag
 * @min: the lowest value on the line that may be written
 * @on: the value on the line for 1, on, yes and true. Every switch has it, and so may an
 *	enumeration that has only off and on in some models.
 * @off: likewise for 0, off, no and false
 * @base: users see a range as @base + value * @step / @divisor
 * @step: 0 means 1
 * @divisor: 0 means 1; only for controls that cannot be written
 * @names: the names of its values, if any
 * @read: the command that reads it, if it is no parameter
 * @write: the command that writes it, if it is no parameter; a value is appended to it
 */
struct necmon_control {
	const char *name;
	u16 opcode;
	u8 kind;
	u8 flags;
	u16 min;
	u16 on;
	u16 off;
	u16 base;
	u16 step;
	u16 divisor;
	const struct necmon_name *names;
	enum necmon_wire read;
	enum necmon_wire write;
};

extern const struct necmon_control necmon_controls[];
extern const unsigned int necmon_control_count;
extern const struct necmon_name necmon_input_names[];

/* The values of a bus's "pacing". */
extern const struct necmon_name necmon_pacing_names[];

/* These return NULL if there is no such row. A name may be in any letter case. */
const struct necmon_control *necmon_control_by_name(const char *name);
const struct necmon_control *necmon_control_by_opcode(int opcode);

/*
 * Parses a decimal number, or a hex one after "0x", with any white space around it.
 * Return: 0, -EINVAL if it is no number, or -ERANGE if it is too big.
 */
int necmon_number_parse(const char *text, u32 *number);

/* Return: the value of a name in any letter case, with any white space around it; or -EINVAL. */
int necmon_name_parse(const struct necmon_name *names, const char *text);

/* Return: why this text is no label, or NULL if it is one or is empty. */
const char *necmon_label_fault(const char *label);

/*
 * Turns a name in any letter case, or a number, into the value on the line.
 * Return: 0, -EINVAL if the control has no such value, or -ERANGE if it is too big for any display.
 */
int necmon_control_parse(const struct necmon_control *control, const char *text, u16 *value);

/* Of two values on the line that mean the same for a parameter, this gives one for both. */
u16 necmon_value_canonical(int opcode, u16 value);

/* Whether it reads as "no setting": 0 on the line, where off is another value. */
bool necmon_control_is_blank(const struct necmon_control *control, u16 value);

/* The reverse of parsing, for a range, an enumeration or a switch. */
void necmon_control_format(const struct necmon_control *control, u16 value, char *text,
			   size_t size);

/* Formats the reply to necmon_control_read_msg(). %NECMON_DIAGNOSIS_SIZE is room enough for any. */
void necmon_control_format_reply(const struct necmon_control *control,
				 const struct necmon_msg *reply, char *text, size_t size);

void necmon_control_read_msg(const struct necmon_control *control, u8 dest, struct necmon_msg *msg);

/* @value comes from necmon_control_parse(). */
void necmon_control_write_msg(const struct necmon_control *control, u8 dest, u16 value,
			      struct necmon_msg *msg);

#endif
