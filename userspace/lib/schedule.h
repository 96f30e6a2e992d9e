/* SPDX-License-Identifier: GPL-2.0 */
/* A program of a display's timer, between what users write and what goes on the line. Pure. */
#ifndef NECMON_LIB_SCHEDULE_H
#define NECMON_LIB_SCHEDULE_H

#include "lib/text.h"

#define SCHEDULE_PROGRAMS 7
#define SCHEDULE_NEVER	  (-1)

/**
 * struct schedule - a program
 * @on: minutes since midnight, or %SCHEDULE_NEVER
 * @off: likewise
 * @input: as for parameter 00-60; 0 for the last used
 * @picture_mode: as for parameter 02-1A; 0 for the last used
 * @days: bit 0 is Monday
 * @repeat: as on the line: daily, weekly, or 0 for once
 * @enabled: it fires
 */
struct schedule {
	short on;
	short off;
	u8 input;
	u8 picture_mode;
	u8 days;
	u8 repeat;
	bool enabled;
};

#define SCHEDULE_EMPTY ((struct schedule){ .on = SCHEDULE_NEVER, .off = SCHEDULE_NEVER })

enum schedule_field {
	SCHEDULE_ON,
	SCHEDULE_OFF,
	SCHEDULE_DAYS,
	SCHEDULE_INPUT,
	SCHEDULE_PICTURE_MODE,
	SCHEDULE_FIELDS
};

extern const char *const schedule_field_names[SCHEDULE_FIELDS];

/**
 * schedule_is_empty() - whether a program has no time at which to do anything
 * @schedule: the program
 *
 * Return: true if so.
 */
bool schedule_is_empty(const struct schedule *schedule);

/**
 * schedule_parse_field() - change one field
 * @schedule: the program
 * @field: which
 * @word: as "07:30", "mon-fri" or "hdmi"
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int schedule_parse_field(struct schedule *schedule, enum schedule_field field, const char *word,
			 struct text *why);

/**
 * schedule_format_field() - write one field out
 * @schedule: the program
 * @field: which
 *
 * Return: what schedule_parse_field() takes back.
 */
struct text schedule_format_field(const struct schedule *schedule, enum schedule_field field);

/**
 * schedule_parse() - read a whole program
 * @line: as "on 07:30 off 22:00 days mon-fri input hdmi", perhaps with "disabled"; or "none"
 * @schedule: where to
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int schedule_parse(const char *line, struct schedule *schedule, struct text *why);

/**
 * schedule_format() - write a whole program out
 * @schedule: the program
 *
 * Return: what schedule_parse() takes back; the same for programs that do the same.
 */
struct text schedule_format(const struct schedule *schedule);

/**
 * schedule_encode() - build the request that writes a program
 * @schedule: the program
 * @program: its number, from 1
 * @old_form: use the short form of older displays
 * @msg: where to
 *
 * Return: false if the short form cannot express its input or picture mode.
 */
bool schedule_encode(const struct schedule *schedule, unsigned int program, bool old_form,
		     struct necmon_msg *msg);

/**
 * schedule_decode() - read a program from a body
 * @msg: the message
 * @offset: where the program starts
 * @old_form: it is in the short form
 * @schedule: where to
 *
 * Return: its number, from 1; or 0 if the body holds none there.
 */
unsigned int schedule_decode(const struct necmon_msg *msg, unsigned int offset, bool old_form,
			     struct schedule *schedule);

#endif
