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
 * X(NAME, name, default, min, max, text for modinfo, argument and text for "necctl attach --help")
 *
 * A row gives the index NECMON_NAME into a bus's tunables[], the module parameter and the sysfs file
 * "name", and the option --name of "necctl attach", with dashes. It also accepts and reports the
 * netlink attribute NECMON_A_NAME, which gets its number in uapi/.
 */
/* clang-format off */
#define NECMON_TIMING_TABLE(X) \
	X(INTERVAL_MS, interval_ms, 600, 0, NECMON_MINUTE_MS, \
	  "Pause before each frame; makes the pacing fixed", "MS", "a fixed pause between frames") \
	X(TIMEOUT_MS, timeout_ms, 1500, 1, NECMON_MINUTE_MS, \
	  "Wait for a reply", "MS", "how long to wait for a reply") \
	X(RETRIES, retries, 2, 0, 100, \
	  "Tries after a failed one", "COUNT", "how often to ask again") \
	X(SETTLE_MS, settle_ms, 1000, 0, NECMON_MINUTE_MS, \
	  "Time between tries at a busy display", "MS", "how often to try a busy display") \
	X(CACHE_MS, cache_ms, 2000, 0, NECMON_DAY_MS, \
	  "Age up to which an answer is reused", "MS", "how long a value is remembered") \
	X(POLL_MS, poll_ms, 30000, 0, NECMON_DAY_MS, \
	  "Least time between polling rounds; 0 is off", "MS", "the time between checks for events")

/* "necctl attach" sets the last with --verify and --no-verify, which other commands take too. */
#define NECMON_TUNABLE_TABLE(X) \
	NECMON_TIMING_TABLE(X) \
	X(VERIFY, verify, 1, 0, 1, "Confirm each write by reading it back", NULL, NULL)
/* clang-format on */

#define NECMON_TUNABLE_ENUM(NAME, ...) NECMON_##NAME,

enum necmon_tunable {
	NECMON_TUNABLE_TABLE(NECMON_TUNABLE_ENUM) NECMON_TUNABLES
};

/* The values of "pacing", to fill an array of struct necmon_name. */
#define NECMON_PACING_NAMES                                               \
	{ "auto", NECMON_PACING_AUTO }, { "fixed", NECMON_PACING_FIXED }, \
	{                                                                 \
	}

/* Return: 0, -EINVAL if @value is too low, or -ERANGE if it is too high. */
int necmon_tunable_check(enum necmon_tunable tunable, u32 value);

#endif
