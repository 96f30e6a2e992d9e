/* SPDX-License-Identifier: GPL-2.0 */
/* The numbers that users can tune on each bus. */
#ifndef NECMON_TUNABLES_H
#define NECMON_TUNABLES_H

#include <linux/types.h>

#define NECMON_MINUTE_MS 60000
#define NECMON_DAY_MS	 86400000

/*
 * X(ID, name, default, minimum, maximum, description). Each row is a module parameter, a sysfs file
 * and the netlink attribute NECMON_A_<ID>.
 */
/* clang-format off */
#define NECMON_TUNABLE_LIST(X)									\
	X(INTERVAL_MS, interval_ms, 600, 0, NECMON_MINUTE_MS, "Pause before each frame")	\
	X(TIMEOUT_MS, timeout_ms, 1500, 1, NECMON_MINUTE_MS, "Wait for a reply")		\
	X(RETRIES, retries, 2, 0, 100, "Further tries after a failed one")			\
	X(SETTLE_MS, settle_ms, 1000, 0, NECMON_MINUTE_MS, "Time between tries while busy")	\
	X(CACHE_MS, cache_ms, 2000, 0, NECMON_DAY_MS, "Age up to which a value is reused")	\
	X(POLL_MS, poll_ms, 30000, 0, NECMON_DAY_MS, "Time between polling rounds; 0 is off")
/* clang-format on */

#define NECMON_TUNABLE_ID(id, ...) NECMON_##id,

enum necmon_tunable {
	NECMON_TUNABLE_LIST(NECMON_TUNABLE_ID) NECMON_TUNABLES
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
