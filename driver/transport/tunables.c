// SPDX-License-Identifier: GPL-2.0
#include "transport/tunables.h"

#define LIMITS(NAME, name, initial, low, high, ...) { .min = (low), .max = (high) },

static const struct {
	u32 min;
	u32 max;
} limits[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(LIMITS) };

int necmon_tunable_check(enum necmon_tunable tunable, u32 value)
{
	if (value < limits[tunable].min)
		return -EINVAL;
	return value > limits[tunable].max ? -ERANGE : 0;
}
