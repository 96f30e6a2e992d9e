// SPDX-License-Identifier: GPL-2.0
#include "transport/tunables.h"

#include <linux/errno.h>

#define MINUTE_MS 60000

static const struct {
	u32 min;
	u32 max;
} limits[NECMON_TUNABLES] = {
	[NECMON_INTERVAL_MS] = { .min = 0, .max = MINUTE_MS },
	[NECMON_TIMEOUT_MS] = { .min = 1, .max = MINUTE_MS },
	[NECMON_RETRIES] = { .min = 0, .max = 100 },
	[NECMON_SETTLE_MS] = { .min = 0, .max = MINUTE_MS },
	[NECMON_CACHE_MS] = { .min = 0, .max = NECMON_DAY_MS },
	[NECMON_POLL_MS] = { .min = 0, .max = NECMON_DAY_MS },
};

int necmon_tunable_check(enum necmon_tunable tunable, u32 value)
{
	if (value < limits[tunable].min)
		return -EINVAL;
	return value > limits[tunable].max ? -ERANGE : 0;
}
