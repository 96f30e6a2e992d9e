// SPDX-License-Identifier: GPL-2.0
#include "transport/state.h"

/* Polling gets one part in this many of the line's time. */
#define POLL_SHARE 4
/* While other requests wait, a polling round gets only one part in this many. */
#define ROUTINE_SHARE 20

/*
 * A program needs a moment to queue its next request. With no packet interval, work that can wait
 * would slip into each such gap, and so get every other frame.
 */
#define NEXT_REQUEST_MS 100

/* A class that has been skipped this often in a row goes ahead of the classes above it. */
static const int max_skips[NECMON_SCHED_CLASSES] = {
	[NECMON_SCHED_READ] = 4, [NECMON_SCHED_BUSY] = 1,    [NECMON_SCHED_SCAN] = 8,
	[NECMON_SCHED_POLL] = 8, [NECMON_SCHED_REFRESH] = 8,
};

static bool necmon_is_routine(const struct necmon_request *req)
{
	return req->prio == NECMON_PRIO_POLL && !(req->flags & NECMON_REQ_EXPEDITED);
}

int necmon_share_overdue(const struct necmon_transport *tp, enum necmon_sched_class class,
			 const struct necmon_request *req)
{
	if (class == NECMON_SCHED_POLL && necmon_is_routine(req) &&
	    tp->now < tp->schedule.routine_at)
		return -1;
	return (int)tp->schedule.skips[class] - max_skips[class];
}

bool necmon_share_defer_for_user(struct necmon_transport *tp, enum necmon_sched_class class,
				 const struct necmon_request *req)
{
	bool can_wait = class == NECMON_SCHED_REFRESH ||
			(class == NECMON_SCHED_POLL && necmon_is_routine(req));

	return can_wait && necmon_share_overdue(tp, class, req) < 0 &&
	       necmon_defer_until(tp, tp->schedule.users_until);
}

void necmon_share_account(struct necmon_transport *tp, ktime_t free_at)
{
	struct necmon_schedule *schedule = &tp->schedule;
	ktime_t cost = free_at - schedule->started_at;

	if (schedule->class <= NECMON_SCHED_READ)
		schedule->users_until = ktime_add_ms(tp->now, NEXT_REQUEST_MS);
	if (schedule->class != NECMON_SCHED_POLL)
		return;
	schedule->poll_at = free_at + cost * (POLL_SHARE - 1);
	if (!schedule->was_expedited)
		schedule->routine_at = free_at + cost * (ROUTINE_SHARE - 1);
}
