/* SPDX-License-Identifier: GPL-2.0 */
/* The state that the parts of a job share. */
#ifndef NECCTL_TASK_H
#define NECCTL_TASK_H

#include <pthread.h>

#include "base/bus.h"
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

#endif
