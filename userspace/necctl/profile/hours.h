/* SPDX-License-Identifier: GPL-2.0 */
/* The hours of the week in which a display is to be on, as "07:30-22:00 mon-fri". No I/O. */
#ifndef NECCTL_HOURS_H
#define NECCTL_HOURS_H

#include <time.h>

#include "base/text.h"

/* Four for each day. */
#define HOURS_SPANS_MAX 28

/*
 * @start: minutes since midnight
 * @end: the first minute after it, from the same midnight; so it may lie in the next day
 * @days: the days on which it starts; bit 0 is Monday
 */
struct span {
	u16 start;
	u16 end;
	u8 days;
};

/* @count is 0 for "none". The spans may overlap. */
struct hours {
	unsigned int count;
	struct span spans[HOURS_SPANS_MAX];
};

/* Returns 0, or -EINVAL with the cause in @why. */
int hours_parse(const char *text, struct hours *hours, const char **why);

const char *hours_format(const struct hours *hours);

/* Looks only at the weekday, hour and minute of @local. */
bool hours_contain(const struct hours *hours, const struct tm *local);

#endif
