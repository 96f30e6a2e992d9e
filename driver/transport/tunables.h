/* SPDX-License-Identifier: GPL-2.0 */
/* The numbers that users can tune on each bus: one row for each. necctl includes this too. */
#ifndef NECMON_TUNABLES_H
#define NECMON_TUNABLES_H

#include "codec/portable.h"

#define NECMON_BUSES_MAX 256

#define NECMON_MINUTE_MS 60000
#define NECMON_DAY_MS	 86400000

/* The packet interval in NEC's manuals, and so the default of interval_ms. */
#define NECMON_NEC_INTERVAL_MS 600

/*
 * X(NAME, name, default, min, max, text for modinfo)
 *
 * A row gives the index NECMON_NAME into a bus's tunables[], and the module parameter and the sysfs
 * file "name". It also accepts and reports the netlink attribute NECMON_A_NAME, which gets its number
 * in uapi/.
 */
/* clang-format off */
#define NECMON_TUNABLE_TABLE(X) \
	X(INTERVAL_MS, interval_ms, 600, 0, NECMON_MINUTE_MS, \
	  "Pause before each frame; makes the pacing fixed") \
	X(TIMEOUT_MS, timeout_ms, 1500, 1, NECMON_MINUTE_MS, "Wait for a reply") \
	X(RETRIES, retries, 2, 0, 100, "Tries after a failed one") \
	X(SETTLE_MS, settle_ms, 1000, 0, NECMON_MINUTE_MS, "Time between tries at a busy display") \
	X(CACHE_MS, cache_ms, 2000, 0, NECMON_DAY_MS, "Age up to which an answer is reused") \
	X(POLL_MS, poll_ms, 30000, 0, NECMON_DAY_MS, "Least time between polling rounds; 0 is off") \
	X(VERIFY, verify, 1, 0, 1, "Confirm each write by reading it back")
/* clang-format on */

#define NECMON_TUNABLE_ENUM(NAME, ...) NECMON_##NAME,

enum necmon_tunable {
	NECMON_TUNABLE_TABLE(NECMON_TUNABLE_ENUM) NECMON_TUNABLES
};

/* Return: 0, -EINVAL if @value is too low, or -ERANGE if it is too high. */
int necmon_tunable_check(enum necmon_tunable tunable, u32 value);

#endif
