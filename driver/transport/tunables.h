/* SPDX-License-Identifier: GPL-2.0 */
/* The numbers that users can tune on each bus. */
#ifndef NECMON_TUNABLES_H
#define NECMON_TUNABLES_H

#include <linux/types.h>

#define NECMON_DAY_MS 86400000

/* Each is a module parameter, a sysfs file and a netlink attribute. */
enum necmon_tunable {
	NECMON_INTERVAL_MS,
	NECMON_TIMEOUT_MS,
	NECMON_RETRIES,
	NECMON_SETTLE_MS,
	NECMON_CACHE_MS,
	NECMON_POLL_MS,
	NECMON_TUNABLES,
};

/**
 * necmon_tunable_check() - see whether a tunable can take a value
 * @tunable: the tunable
 * @value: the value
 *
 * Return: 0, -EINVAL if it is too low, or -ERANGE if it is too high.
 */
int necmon_tunable_check(enum necmon_tunable tunable, u32 value);

#endif
