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

/*
 * The urgent request: one get or set that bypasses the queue, for the watchdog.
 *
 * It is the next frame on the line, even between a selector and its read, and even if its display
 * is busy. Only the frame in flight and the packet interval delay it. It gets one try, and tells the
 * link nothing but that the display is there: no manual says what else its answer would prove.
 */

/**
 * struct necmon_urgent - the urgent request; its user sets the first four, and marks the bus dirty
 * @msg: what to send next. The exchange works on a copy.
 * @at: from when on it is due, or KTIME_MAX if there is none. Sending it sets that.
 * @may_yield: if it only repeats the frame before it, one that is waiting may go in between
 * @shutting_down: nothing else is sent, and no reply is waited for longer than a probe's. A tty
 *	that is being closed can still send, but no longer receives.
 * @was_last: the last frame was an urgent one
 * @sent: the last one that was sent
 * @late_until: until then a reply to that may still come
 */
struct necmon_urgent {
	struct necmon_msg msg;
	ktime_t at;
	bool may_yield;
	bool shutting_down;
	bool was_last;
	struct necmon_msg sent;
	ktime_t late_until;
};

bool necmon_urgent_in_flight(const struct necmon_transport *tp);

/* Return: how long its reply is waited for. */
u32 necmon_urgent_timeout_ms(const struct necmon_transport *tp);

/* Return: the longest time from its being due to its arrival, if one frame is lost on the way. */
u32 necmon_urgent_worst_delay_ms(u32 interval_ms, u32 timeout_ms);

/* The rest is for the transport itself. */

/*
 * Return: the exchange's copy of it, if it is due and goes ahead of any other frame that
 * @is_waiting; otherwise NULL. The timer is set for when it is due.
 */
struct necmon_request *necmon_urgent_next(struct necmon_transport *tp, bool is_waiting);

/* The exchange calls this before each frame, urgent or not. */
void necmon_urgent_tx_start(struct necmon_transport *tp);

/* It calls this after an urgent frame, with @err as for &necmon_request.done. */
void necmon_urgent_frame_done(struct necmon_transport *tp, int err);

#endif
