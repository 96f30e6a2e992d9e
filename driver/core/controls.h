/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The controls that have a sysfs file, and how their values are spelled. Pure; necctl compiles it
 * too, so that both spell everything alike.
 */
#ifndef NECMON_CONTROLS_H
#define NECMON_CONTROLS_H

#include "codec/reply.h"

/* Room for any value that necmon_control_format() spells. */
#define NECMON_VALUE_SIZE 32

/* The table's capacity, for arrays that have an entry for each row. */
#define NECMON_CONTROLS_MAX 32

/**
 * struct necmon_name - the name of a value; a list of them ends with an empty entry
 * @name: the name. Of several for one value, the first is what is read.
 * @value: the value on the line
 */
struct necmon_name {
	const char *name;
	u16 value;
};

/**
 * enum necmon_kind - how a control's value is spelled
 * @NECMON_KIND_RANGE: as a number. Of several waiting writes only the last matters.
 * @NECMON_KIND_ENUM: by name, or as a number if it has none
 * @NECMON_KIND_SWITCH: as 0 or 1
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
 * @NECMON_CTL_MAX_VARIES: its maximum follows other settings, so it is asked for each time
 */
enum necmon_control_flag {
	NECMON_CTL_READ = BIT(0),
	NECMON_CTL_WRITE = BIT(1),
	NECMON_CTL_RW = NECMON_CTL_READ | NECMON_CTL_WRITE,
	NECMON_CTL_MAX_FILE = BIT(2),
	NECMON_CTL_MAX_VARIES = BIT(3),
};

/**
 * struct necmon_control - a row of the table
 * @name: its name, and that of its file
 * @opcode: its parameter, unless it has commands instead
 * @kind: an &enum necmon_kind
 * @flags: a mask of &enum necmon_control_flag
 * @min: the lowest value on the line that may be written
 * @on: a switch's value on the line for 1; any other reads as 0
 * @off: a switch's value on the line for 0
 * @base: a range reads as @base + value * @step / @divisor
 * @step: 0 means 1
 * @divisor: 0 means 1; only for controls that cannot be written
 * @last_named: unless 0, higher values read as numbers, though they may be written by name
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
	u16 last_named;
	const struct necmon_name *names;
	enum necmon_wire read;
	enum necmon_wire write;
};

extern const struct necmon_control necmon_controls[];
extern const unsigned int necmon_control_count;
extern const struct necmon_name necmon_input_names[];

/**
 * necmon_control_by_name() - find a row of the table
 * @name: its name, in any letter case
 *
 * Return: the row, or NULL.
 */
const struct necmon_control *necmon_control_by_name(const char *name);

/**
 * necmon_control_by_opcode() - find the row for a parameter
 * @opcode: the parameter
 *
 * Return: the row, or NULL.
 */
const struct necmon_control *necmon_control_by_opcode(int opcode);

/**
 * necmon_number_parse() - read a number as users write it
 * @text: decimal digits, leading zeros or not, or hex digits behind "0x"; with white space around
 * @number: where to
 *
 * Return: 0, -EINVAL if it is no number, or -ERANGE if it does not fit.
 */
int necmon_number_parse(const char *text, u32 *number);

/**
 * necmon_control_parse() - turn what a user wrote into a value on the line
 * @control: the control
 * @text: a name in any letter case, or a number; with white space around
 * @value: where to
 *
 * Return: 0, -EINVAL if it is no value of this control, or -ERANGE if it is beyond any display.
 */
int necmon_control_parse(const struct necmon_control *control, const char *text, u16 *value);

/**
 * necmon_control_format() - spell a value on the line
 * @control: a control that is a range, an enumeration or a switch
 * @value: the value
 * @text: where to
 * @size: room in @text
 */
void necmon_control_format(const struct necmon_control *control, u16 value, char *text,
			   size_t size);

/**
 * necmon_control_format_reply() - spell the reply to necmon_control_read_msg()
 * @control: the control
 * @reply: the reply
 * @text: where to
 * @size: room in @text; %NECMON_DIAGNOSIS_SIZE is enough for any
 */
void necmon_control_format_reply(const struct necmon_control *control,
				 const struct necmon_msg *reply, char *text, size_t size);

/**
 * necmon_control_read_msg() - build the request that reads a control
 * @control: the control
 * @dest: the address byte
 * @msg: where to
 */
void necmon_control_read_msg(const struct necmon_control *control, u8 dest, struct necmon_msg *msg);

/**
 * necmon_control_write_msg() - build the request that writes a control
 * @control: the control
 * @dest: the address byte
 * @value: from necmon_control_parse()
 * @msg: where to
 */
void necmon_control_write_msg(const struct necmon_control *control, u8 dest, u16 value,
			      struct necmon_msg *msg);

#endif
