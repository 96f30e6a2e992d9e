/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The scheduler: which request is sent next, and when. docs/scheduler.md gives the rules.
 *
 *   queue, oldest first             one candidate a class        one frame
 *                                   +---------+
 *   paused?             no          | WRITE   |  highest class,
 *   behind a write?     no  ------> | READ    |  unless a lower   packet
 *   over its share?     no          | BUSY    |  one has been --> interval --> exchange
 *   late reply likely?  no          | SCAN    |  skipped too      over?
 *   display busy?       yes --+     | POLL    |  often
 *                             |     | REFRESH |
 *                             |     +---------+
 *                             +---> every settle_ms, the request or a ready probe is a candidate:
 *                                   of BUSY if it is a user's, otherwise of its own class
 *
 * The urgent request of urgent.h goes ahead of all that.
 *
 * Nothing is kept sorted. Each run walks the whole queue, and each "not yet" sets the timer.
 */
#ifndef NECMON_SCHEDULE_H
#define NECMON_SCHEDULE_H

#include "transport/request.h"

struct necmon_transport;

/* Highest first: a class for each priority, and one for users' requests to busy displays. */
enum necmon_sched_class {
	NECMON_SCHED_WRITE,
	NECMON_SCHED_READ,
	NECMON_SCHED_BUSY,
	NECMON_SCHED_SCAN,
	NECMON_SCHED_POLL,
	NECMON_SCHED_REFRESH,
	NECMON_SCHED_CLASSES,
};

/**
 * struct necmon_schedule - what the scheduler remembers in order to be fair
 * @class: the class of the present exchange
 * @skips: how many times in a row each class had a candidate and was not chosen
 * @was_expedited: the poll class's last turn went to a request with %NECMON_REQ_EXPEDITED
 * @was_overtaking: the read class's last turn went to a request that overtook older reads
 * @was_unprivileged: it went to one with %NECMON_REQ_UNPRIVILEGED
 * @last_user: and then, whose that was
 * @was_busy: the display of the present exchange was busy when that began
 * @was_new_slow: the present exchange is the first try of a slow write
 * @started_at: when the present exchange began
 * @wanted_at: since when a frame has been waiting only for the packet interval, or 0
 * @poll_at: when the poll class may use the line again
 * @routine_at: when a polling round may go ahead of other classes again
 * @users_until: until then the line is kept free for a user's next request
 * @delayed_seq: writes queued before this have already waited for one turn of another class
 * @ready_probe: the request for a ready probe, which is never in the queue
 * @scratch: a message that is being considered; too big for the stack
 */
struct necmon_schedule {
	enum necmon_sched_class class;
	unsigned int skips[NECMON_SCHED_CLASSES];
	bool was_expedited;
	bool was_overtaking;
	bool was_unprivileged;
	u32 last_user;
	bool was_busy;
	bool was_new_slow;
	ktime_t started_at;
	ktime_t wanted_at;
	ktime_t poll_at;
	ktime_t routine_at;
	ktime_t users_until;
	u64 delayed_seq;
	struct necmon_request ready_probe;
	struct necmon_msg scratch;
};

/* Call this only when @req is to be sent next. Return: true until the packet interval is over. */
bool necmon_schedule_defer_for_interval(struct necmon_transport *tp,
					const struct necmon_request *req);

/* Return: the request to send now. If it is NULL, the timer is set for when that may change. */
struct necmon_request *necmon_schedule_next(struct necmon_transport *tp);

/* Accounts for the exchange that has just ended. */
void necmon_schedule_done(struct necmon_transport *tp, const struct necmon_request *sent);

#endif
