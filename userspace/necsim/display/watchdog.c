// SPDX-License-Identifier: GPL-2.0
#include "base/loop.h"
#include "display/param_table.h"
#include "display/watchdog.h"

#define SWITCH_ON 2

/* The values of 11-9E. Writing RUNNING is the keep-alive. */
enum {
	DISABLED,
	RUNNING,
	STOPPED,
};

bool watchdog_is_armed(const struct display *display)
{
	return display->watchdog.state != DISABLED;
}

static void restart_timer(struct watchdog *watchdog)
{
	watchdog->state = RUNNING;
	watchdog->since = loop_now();
	watchdog->starting_up = false;
}

void watchdog_switch(struct display *display, u16 value)
{
	if (value != SWITCH_ON)
		display->watchdog.state = DISABLED;
	else if (!watchdog_is_armed(display))
		restart_timer(&display->watchdog);
}

u16 watchdog_get_state(struct display *display)
{
	return display->watchdog.state;
}

void watchdog_control(struct display *display, u16 value)
{
	struct watchdog *watchdog = &display->watchdog;
	int64_t gap_ms = (loop_now() - watchdog->since) / NS_PER_MS;

	if (value == STOPPED && watchdog_is_armed(display))
		watchdog->state = STOPPED;
	if (value != RUNNING || !watchdog_is_armed(display))
		return;
	if (watchdog->state == RUNNING && !watchdog->starting_up && gap_ms > watchdog->longest_gap)
		watchdog->longest_gap = gap_ms;
	restart_timer(watchdog);
}

int64_t watchdog_deadline(struct display *display)
{
	const struct watchdog *watchdog = &display->watchdog;
	int opcode = watchdog->starting_up ? OP_WATCHDOG_GRACE : OP_WATCHDOG_PERIOD;
	int64_t ms = (int64_t)watchdog->step * display_param(display, opcode)->value;

	/* A control command can make either factor 0. */
	return watchdog->state == RUNNING ? watchdog->since + (ms ?: 1) * NS_PER_MS : NEVER;
}

void watchdog_expire(struct display *display)
{
	restart_timer(&display->watchdog);
	display->watchdog.starting_up = true;
	display->watchdog.expiries++;
}
