/* SPDX-License-Identifier: GPL-2.0 */
/* A display's clock, between what users write and what goes on the line. Pure. */
#ifndef NECMON_LIB_CLOCK_H
#define NECMON_LIB_CLOCK_H

#include <time.h>

#include "lib/text.h"

/**
 * clock_parse_time() - read a time of day off the front of a string
 * @string: starts as "7:30" or "07:30"; moved behind it
 *
 * Return: minutes since midnight, or -1.
 */
int clock_parse_time(const char **string);

/* As localtime_r(), but tm_isdst means that the clocks are put forward. False on failure. */
bool clock_local(time_t seconds, struct tm *time);

/* False for the M models, where the byte of the summer time flag is reserved and must be 0. */
bool clock_has_summer_flag(const char *model);

/**
 * clock_parse() - read a local date and time
 * @word: as "2026-03-01 09:30"
 * @time: where to, with its weekday and summer time worked out
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int clock_parse(const char *word, struct tm *time, struct text *why);

/**
 * clock_encode() - build the request that sets the clock
 * @time: the time
 * @msg: where to
 *
 * Return: false if a display cannot count to that year.
 */
bool clock_encode(const struct tm *time, struct necmon_msg *msg);

/**
 * clock_decode() - read a time from a body
 * @msg: the message
 * @offset: where the time starts
 * @time: where to
 *
 * Return: false if the body holds none there.
 */
bool clock_decode(const struct necmon_msg *msg, unsigned int offset, struct tm *time);

/**
 * clock_format() - write a time out
 * @time: the time
 *
 * Return: as "2026-03-01 09:30".
 */
struct text clock_format(const struct tm *time);

#endif
