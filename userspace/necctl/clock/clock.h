/* SPDX-License-Identifier: GPL-2.0 */
/* A display's clock. */
#ifndef NECCTL_CLOCK_H
#define NECCTL_CLOCK_H

#include <time.h>

#include "base/ipc.h"

/* The year from which tm_year counts. */
#define TM_EPOCH 1900

/*
 * Parses a local time, as "2026-03-01 09:30", and works out its weekday and summer time. Returns 0,
 * or -EINVAL with the cause in @why.
 */
int clock_parse(const char *word, struct tm *time, const char **why);

/* Builds the request that sets the clock. False if a display cannot hold the year. */
bool clock_encode(const struct tm *time, struct necmon_msg *msg);

/* False if the body holds no time at @offset. */
bool clock_decode(const struct necmon_msg *msg, unsigned int offset, struct tm *time);

const char *clock_format(const struct tm *time);

/* Returns 0, or a negative errno that it does not report. */
int clock_read(const struct monitor *monitor, struct tm *time);

#endif
