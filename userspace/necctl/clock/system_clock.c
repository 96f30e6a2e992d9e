// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <sys/timex.h>

#include "clock/system_clock.h"

#define MINUTE 60

/* The kernel's error estimate starts here, and grows back to it once nobody corrects the clock. */
#define UNKNOWN_ERROR_US 16000000

/* Some NTP clients leave STA_UNSYNC set, to keep the kernel from writing to the hardware clock. */
bool system_clock_is_synchronized(void)
{
	struct timex state = {};

	return adjtimex(&state) >= 0 &&
	       (!(state.status & STA_UNSYNC) || state.maxerror < UNKNOWN_ERROR_US);
}

int system_clock_set_minute(time_t minute)
{
	const struct timespec middle = { .tv_sec = minute + MINUTE / 2 };
	time_t now = time(NULL);

	if (now >= minute && now < minute + MINUTE)
		return 0;
	return clock_settime(CLOCK_REALTIME, &middle) ? -errno : 1;
}
