/* SPDX-License-Identifier: GPL-2.0 */
/* The monotonic clock, for timeouts. */
#ifndef NECMON_LIB_MONOTONIC_H
#define NECMON_LIB_MONOTONIC_H

#include <time.h>

static inline long long monotonic_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

#endif
