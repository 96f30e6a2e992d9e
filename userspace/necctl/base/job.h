/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A job: one task for each of several displays or buses. Buses work in parallel, and a busy display
 * holds up no other. Whatever the tasks report comes out in their order.
 *
 * Tasks run in threads, so that they can be written as plain calls that wait. But only one thread
 * runs at a time, and it gives way only in a request to a display or in job_sleep(). So tasks need
 * no locks for what they share.
 */
#ifndef NECCTL_JOB_H
#define NECCTL_JOB_H

#include "base/ipc.h"

/*
 * Calls @visit for each of @monitors, and shows the progress. After Ctrl-C the remaining calls are
 * still made, but can send nothing. A task must not run a job of its own.
 *
 * Returns 0, or the error of the first task that failed, which has reported it.
 */
int job_run(const struct monitor *monitors, int count,
	    int (*visit)(const struct monitor *monitor, const void *context), const void *context);

/*
 * From a task, for the time left: it expects to make so many more requests. Until it says so, one
 * is assumed. @what is shown as its present step, unless it is NULL.
 */
void job_expect(size_t requests, const char *what);

/* Returns 0, or -EINTR after Ctrl-C. From a task, the tasks of other displays go on meanwhile. */
int job_sleep(int ms);

#endif
