/* SPDX-License-Identifier: GPL-2.0 */
/* Reporting failures. Each goes to standard error at once, and into the display's JSON object. */
#ifndef NECCTL_FAIL_H
#define NECCTL_FAIL_H

#include "lib/monitor.h"

/**
 * fail_report() - tell of a failure
 * @monitor: whose, or NULL
 * @err: a negative errno
 * @format: the cause and what to try, as for printf()
 */
__printf(3, 4) void fail_report(const struct monitor *monitor, int err, const char *format, ...);

/**
 * fail_report_errno() - tell of a failure, in the usual words for its errno
 * @monitor: whose, or NULL
 * @err: a negative errno from ipc.h; 0 and -EINTR are passed over
 * @what: what was being done, or NULL
 */
void fail_report_errno(const struct monitor *monitor, int err, const char *what);

/* These yield the errno, so that a caller can report and return in one statement. */
#define fail_on(monitor, err, ...)                       \
	({                                               \
		int err_ = (err);                        \
		fail_report(monitor, err_, __VA_ARGS__); \
		err_;                                    \
	})
#define fail(err, ...)	fail_on(NULL, err, __VA_ARGS__)
#define fail_usage(...) fail(-EINVAL, __VA_ARGS__)

static inline int fail_if(const struct monitor *monitor, int err, const char *what)
{
	fail_report_errno(monitor, err, what);
	return err;
}

#endif
