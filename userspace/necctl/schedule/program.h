/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Converting the programs of a display's schedule between text and message bodies. No I/O.
 *
 * Programs count from 1. @old_form selects the short commands of older displays. The parsers return
 * 0, or -EINVAL with the cause in @why, and accept all that the formatters return.
 */
#ifndef NECCTL_PROGRAM_H
#define NECCTL_PROGRAM_H

#include "base/text.h"

#define SCHEDULE_PROGRAMS 7
#define SCHEDULE_NEVER	  (-1)

/* On the line, in a program as in an event. */
#define SCHEDULE_DAILY	   BIT(0)
#define SCHEDULE_WEEKLY	   BIT(1)
#define SCHEDULE_ENABLED   BIT(2)
#define SCHEDULE_NO_HOUR   24
#define SCHEDULE_NO_MINUTE 60

/*
 * One program.
 * @on, @off: minutes since midnight, or SCHEDULE_NEVER
 * @input: as for parameter 00-60; 0 for the last used
 * @picture_mode: as for parameter 02-1A; 0 for the last used
 * @days: bit 0 is Monday
 * @repeat: SCHEDULE_DAILY, SCHEDULE_WEEKLY, or 0 for once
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

/* Whether it has neither an on nor an off time. */
bool schedule_is_empty(const struct schedule *schedule);

/* Returns the minutes since midnight, or SCHEDULE_NEVER. */
short schedule_decode_time(int hour, int minute);

const char *schedule_format_field(const struct schedule *schedule, enum schedule_field field);

/* Parses "on 07:30 off 22:00 days mon-fri input hdmi", optionally with "disabled"; or "none". */
int schedule_parse(const char *line, struct schedule *schedule, const char **why);

/* Programs that do the same give the same text, so it can be compared. */
const char *schedule_format(const struct schedule *schedule);

/* The end of that text, from the space after the days. */
const char *schedule_format_options(const struct schedule *schedule);

/*
 * Builds the request that writes it. False if the old form cannot hold its input or picture mode.
 */
bool schedule_encode(const struct schedule *schedule, unsigned int program, bool old_form,
		     struct necmon_msg *msg);

/* Returns the number of the program at @offset in the body, or 0 if there is none. */
unsigned int schedule_decode(const struct necmon_msg *msg, unsigned int offset, bool old_form,
			     struct schedule *schedule);

#endif
