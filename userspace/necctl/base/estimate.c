// SPDX-License-Identifier: GPL-2.0
#include "base/estimate.h"
#include "base/monotonic.h"
#include "base/progress.h"

/* How long the driver waits for a busy display. */
#define BUSY_MAX_MS 120000

static size_t requests_left(const struct task *task)
{
	return MAX(task->expected, task->sent + 1) - task->sent;
}

/* A task that has not begun is taken to be like the last that succeeded, or else like the first. */
static size_t bus_requests_left(const struct bus_tasks *on_bus)
{
	size_t left = 0, usual = 0;

	for (const struct task *task = on_bus->first; task; task = task->next) {
		if (task->state == TASK_DONE) {
			usual = !task->err && task->sent ? task->sent : usual;
		} else if (task->state == TASK_NEW) {
			left += task->monitor->absent ? 0 : usual ?: 1;
		} else {
			usual = usual ?: task->sent + requests_left(task);
			left += requests_left(task);
		}
	}
	return left;
}

/* The pace so far, which includes retries and other programs' requests, predicts the rest. */
static long long bus_ms_left(const struct bus_tasks *on_bus, long long started_ms)
{
	long long each = (on_bus->answered_ms - started_ms + bus_request_ms(&on_bus->bus)) /
			 (long long)(on_bus->answered + 1);
	long long left = (long long)bus_requests_left(on_bus);

	return left ? left * each - MIN(monotonic_ms() - on_bus->answered_ms, each) : 0;
}

static bool waits_for_busy(const struct bus_tasks *on_bus)
{
	for (const struct task *task = on_bus->first; task; task = task->next) {
		if (task->state != TASK_DONE && !task_is_busy(task))
			return false;
	}
	return true;
}

/* Returns since when every bus that has work left has been waiting for busy displays, or 0. */
static long long busy_since(const struct task *tasks, int count)
{
	long long since = 0;
	bool any_works = false;

	for (int i = 0; i < count; i++) {
		struct bus_tasks *on_bus = tasks[i].on_bus;

		if (tasks[i].state != TASK_RUNNING)
			continue;
		on_bus->busy_ms = waits_for_busy(on_bus) ? on_bus->busy_ms ?: monotonic_ms() : 0;
		any_works = any_works || !on_bus->busy_ms;
		since = MAX(since, on_bus->busy_ms);
	}
	return any_works ? 0 : since;
}

void estimate_show(const struct task *tasks, int count, long long started_ms)
{
	long long now = monotonic_ms(), left = 0, busy_ms = busy_since(tasks, count);
	const struct task *shown = NULL;
	struct text line;
	int done = 0;

	for (int i = 0; i < count; i++) {
		done += tasks[i].state == TASK_DONE;
		if (tasks[i].state == TASK_RUNNING && !shown)
			shown = &tasks[i];
		if (&tasks[i] == tasks[i].on_bus->first)
			left = MAX(left, bus_ms_left(tasks[i].on_bus, started_ms));
	}
	if (!shown)
		return;
	line = monitor_name(shown->monitor);
	if (count > 1)
		text_add(&line, " (%d of %d)", done + 1, count);
	if (busy_ms) {
		progress_show("%s: waiting for a busy display, up to %s left", line.s,
			      progress_duration(busy_ms + BUSY_MAX_MS - now + left).s);
		return;
	}
	if (*shown->what)
		text_add(&line, ", %s", shown->what);
	progress_show("%s: %lld%%, about %s left", line.s,
		      100 * (now - started_ms) / (now - started_ms + left + 1),
		      progress_duration(left).s);
}
