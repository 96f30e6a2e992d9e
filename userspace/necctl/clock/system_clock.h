/* SPDX-License-Identifier: GPL-2.0 */
/* This computer's own clock. */
#ifndef NECCTL_SYSTEM_CLOCK_H
#define NECCTL_SYSTEM_CLOCK_H

#include <stdbool.h>
#include <time.h>

/* Whether NTP or the like has told the kernel that the time is right. */
bool system_clock_is_synchronized(void);

/*
 * Sets it to the middle of the minute that begins at @minute, unless it is within that already.
 * Returns 1 if it did, 0 if not, or a negative errno.
 */
int system_clock_set_minute(time_t minute);

#endif
