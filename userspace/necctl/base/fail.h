/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Failures: what each negative errno means to a user, and reporting it. A failure goes to standard
 * error at once, into the exit status, and into the JSON object of @monitor unless that is NULL.
 */
#ifndef NECCTL_FAIL_H
#define NECCTL_FAIL_H

#include "base/ipc.h"
#include "base/text.h"

/* No failure, and beyond every real errno: displays differed from a profile. */
#define EDIFFERS 4096

int fail_exit_status(int err);

/* The cause and what to try. @monitor may be NULL, or have only its bus set. */
const char *fail_explain(const struct monitor *monitor, int err);

/* The message gives the cause and what to try. */
__printf(3, 4) void fail_report(const struct monitor *monitor, int err, const char *format, ...);

/* Uses the message of fail_explain(), after @what unless that is NULL. Ignores 0 and -EINTR. */
void fail_report_errno(const struct monitor *monitor, int err, const char *what);

/* Reports that a write of @wanted has left the display with @held. Returns -EIO. */
int fail_kept(const struct monitor *monitor, const char *what, const char *wanted,
	      const char *held);

/* These evaluate to @err, so that a caller can report and return in one statement. */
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
