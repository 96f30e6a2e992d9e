/* SPDX-License-Identifier: GPL-2.0 */
/* The state that the parts of a job share. */
#ifndef NECCTL_JOB_H
#define NECCTL_JOB_H

#include <pthread.h>

#include "base/ipc.h"
#include "base/report.h"

enum task_state {
	TASK_NEW, /* it has no thread yet */
	TASK_WAITING, /* it has a request, and waits for its turn */
	TASK_RUNNING,
	TASK_NO_THREAD, /* none could be had, so the main thread runs it after the others */
	TASK_DONE,
};

/*
 * @next: the next task on the same bus
 * @sleeps: it waits for something other than the line
 * @sent: how many requests it has made
 * @expected: how many it thinks that it will have made in the end
 * @what: its present step, or ""
 */
struct task {
	const struct monitor *monitor;
	struct bus_tasks *on_bus;
	struct task *next;
	enum task_state state;
	pthread_cond_t turn;
	struct report_part report;
	int err;
	bool sleeps;
	size_t sent;
	size_t expected;
	char what[48];
};

/*
 * The tasks on one bus.
 * @bus: as last read from the driver
 * @answered: how many of their requests have ended
 * @answered_ms: when the last of those did, or else when the job began
 * @busy_ms: since when all that are left have been waiting for busy displays; or 0
 */
struct bus_tasks {
	struct bus bus;
	struct task *first;
	size_t answered;
	long long answered_ms;
	long long busy_ms;
};

/* A task for a whole bus, such as a broadcast, waits for every busy display. */
static inline bool task_is_busy(const struct task *task)
{
	const struct ids *busy = &task->on_bus->bus.busy;

	return task->monitor->id ? ids_has(busy, task->monitor->id) : busy->count;
}

/*
 * Which tasks on a bus may send. No I/O.
 *
 * A line carries one request at a time, so queueing more would only make other programs wait. The
 * turn goes to the first task whose display is not busy, one request at a time. When only busy
 * displays are left, several tasks send at once, and the driver serves each as it gets ready.
 *
 * A task for the whole bus starts when all before it are done.
 */

/* Returns a new or waiting task that is to run now, or NULL. */
struct task *turns_next(const struct bus_tasks *on_bus);

/* Whether there is more than one task left to choose from. */
bool turns_are_contested(const struct bus_tasks *on_bus);

/* How far a job is, and how long the rest will take. */

/* Shows it as "necmon0-3 (3 of 9), volume: 31%, about 40 s left". The job began at @started_ms. */
void estimate_show(const struct task *tasks, int count, long long started_ms);

/*
 * A job: one task for each of several displays or buses. Buses work in parallel, and a busy display
 * holds up no other; turns.h has the rules. Whatever the tasks report comes out in their order.
 *
 * Tasks run in threads, so that they can be written as plain calls that wait. But only one thread
 * runs at a time, and it gives way only in a request to a display or in job_sleep(). So tasks need
 * no locks for what they share.
 */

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
