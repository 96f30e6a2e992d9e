// SPDX-License-Identifier: GPL-2.0
#include "transport/tunables.h"

#include <linux/errno.h>

#define LIMITS(id, name, initial, min, max, text) [NECMON_##id] = { min, max },

static const struct {
	u32 min;
	u32 max;
} limits[] = { NECMON_TUNABLE_LIST(LIMITS) };

int necmon_tunable_check(enum necmon_tunable tunable, u32 value)
{
	if (value < limits[tunable].min)
		return -EINVAL;
	return value > limits[tunable].max ? -ERANGE : 0;
}
