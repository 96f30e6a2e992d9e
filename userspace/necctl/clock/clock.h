/* SPDX-License-Identifier: GPL-2.0 */
/* Converting a display's clock between text, struct tm and message bodies. No I/O. */
#ifndef NECCTL_CLOCK_H
#define NECCTL_CLOCK_H

#include <stdbool.h>
#include <time.h>

#include "base/ipc.h"
#include "base/text.h"

/* Parses "7:30" or "07:30" and advances *@string. Returns minutes since midnight, or -1. */
int clock_parse_time(const char **string);

/* As localtime_r(), but tm_isdst always means that the clocks are put forward. False on failure. */
bool clock_local(time_t seconds, struct tm *time);

/* False for the M models, where the byte of the summer time flag is reserved and must be 0. */
bool clock_has_summer_flag(const char *model);

/*
 * Parses a local time, as "2026-03-01 09:30", and works out its weekday and summer time. Returns 0,
 * or -EINVAL with the cause in @why.
 */
int clock_parse(const char *word, struct tm *time, const char **why);

/* Builds the request that sets the clock. False if a display cannot hold the year. */
bool clock_encode(const struct tm *time, struct necmon_msg *msg);

/* False if the body holds no time at @offset. */
bool clock_decode(const struct necmon_msg *msg, unsigned int offset, struct tm *time);

/*
 * Converts what a display's clock shows, taken as local time. Returns -1 if that is no valid time, or
 * one from before this program was written, as a clock shows that was never set.
 */
time_t clock_to_seconds(const struct tm *time);

const char *clock_format(const struct tm *time);

/* This computer's own clock. */

/* Whether NTP or the like has told the kernel that the time is right. */
bool system_clock_is_synchronized(void);

/*
 * Sets it to the middle of the minute that begins at @minute, unless it is within that already.
 * Returns 1 if it did, 0 if not, or a negative errno.
 */
int system_clock_set_minute(time_t minute);

int request_clock(const struct monitor *monitor, struct tm *time);

#endif
