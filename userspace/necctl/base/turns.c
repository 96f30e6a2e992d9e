// SPDX-License-Identifier: GPL-2.0
#include "base/turns.h"

/* A busy display is tried once a second, so this many are enough to fill the fastest line. */
#define RUNNING_MAX 16

struct task *turns_next(const struct bus_tasks *on_bus)
{
	struct task *ready = NULL, *busy = NULL;
	bool is_first = true;
	int running = 0;

	for (struct task *task = on_bus->first; task; task = task->next) {
		bool may_start = task->monitor->id || is_first;

		if (task->state == TASK_DONE || task->state == TASK_NO_THREAD)
			continue;
		is_first = false;
		if (task->sleeps)
			continue;
		if (task->state == TASK_RUNNING && !task_is_busy(task))
			return NULL;
		if (task->state == TASK_RUNNING)
			running++;
		else if (may_start && task_is_busy(task))
			busy = busy ?: task;
		else if (may_start)
			ready = ready ?: task;
	}
	return ready ?: running < RUNNING_MAX ? busy : NULL;
}

bool turns_are_contested(const struct bus_tasks *on_bus)
{
	int left = 0;

	for (const struct task *task = on_bus->first; task && left < 2; task = task->next)
		left += task->state != TASK_DONE;
	return left > 1;
}
