/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The scheduler: which request is sent next, and when.
 *
 * Each priority is a queue. A user's request moves to one more queue while its display is busy, so
 * that its tries hold up nobody else. The first queue that has something to send goes next, unless
 * another has been skipped too often. The urgent request goes ahead of them all.
 *
 * The queues share one list, in which nothing is kept sorted. Each run walks all of it, picks one
 * candidate for each queue, and sets the timer for each request that has to wait.
 */
#ifndef NECMON_SCHEDULE_H
#define NECMON_SCHEDULE_H

#include "transport/request.h"

struct necmon_transport;

/* The queues are the priorities, and then this one. */
#define NECMON_QUEUE_BUSY NECMON_PRIOS
#define NECMON_QUEUES	  (NECMON_PRIOS + 1)

/**
 * struct necmon_schedule - what the scheduler remembers in order to be fair
 * @queue: that of the present exchange
 * @skips: how many times in a row each queue had a candidate and was not chosen
 * @was_unprivileged: the last read of a user had %NECMON_REQ_UNPRIVILEGED
 * @started_at: when the present exchange began
 * @wanted_at: since when a frame has been waiting only for the packet interval, or 0
 * @poll_at: when polling may use the line again
 * @users_until: until then the line is kept free for a user's next request
 * @ready_probe: the request for a ready probe, which is never in the queue
 * @scratch: a message that is being considered; too big for the stack
 */
struct necmon_schedule {
	unsigned int queue;
	unsigned int skips[NECMON_QUEUES];
	bool was_unprivileged;
	ktime_t started_at;
	ktime_t wanted_at;
	ktime_t poll_at;
	ktime_t users_until;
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
