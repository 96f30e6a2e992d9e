/* SPDX-License-Identifier: GPL-2.0 */
/* The requests that wait: their bounds, which of them share a frame, and how they end. */
#ifndef NECMON_QUEUE_H
#define NECMON_QUEUE_H

#include "transport/request.h"

/* Waiting requests of one class, and of all guests together. */
#define NECMON_QUEUE_DEPTH	  256
#define NECMON_UNPRIVILEGED_DEPTH 128

struct necmon_transport;

/**
 * struct necmon_queue - the requests that a bus has
 * @waiting: oldest first; those on the line stay here
 * @finished: those whose callback is yet to be called
 * @next_seq: the place of the next new request
 * @depth: how many of each class are in @waiting
 * @unprivileged: how many in @waiting have %NECMON_REQ_UNPRIVILEGED
 */
struct necmon_queue {
	struct list_head waiting;
	struct list_head finished;
	u64 next_seq;
	unsigned int depth[NECMON_PRIOS];
	unsigned int unprivileged;
};

/**
 * necmon_queue_submit() - queue a user's request
 * @tp: the bus, locked
 * @req: the request
 *
 * Return: 0 if its callback will be called, or -EAGAIN if the queue is full.
 */
int necmon_queue_submit(struct necmon_transport *tp, struct necmon_request *req);

/**
 * necmon_queue_append() - queue a request whose owner sees to a bound
 * @tp: the bus, locked
 * @req: the request
 */
void necmon_queue_append(struct necmon_transport *tp, struct necmon_request *req);

/**
 * necmon_queue_continue() - queue the next step of a job, in the place that the last one had
 * @tp: the bus, locked
 * @req: the request, from within its callback
 */
void necmon_queue_continue(struct necmon_transport *tp, struct necmon_request *req);

/**
 * necmon_queue_cancel() - take a request back; a frame that has begun is still completed
 * @tp: the bus, locked
 * @req: the request, pending or not
 */
void necmon_queue_cancel(struct necmon_transport *tp, struct necmon_request *req);

/**
 * necmon_queue_pause() - hold a request back, or let it go on
 * @tp: the bus, locked
 * @req: the request; it keeps its place, and can still end with the exchange that it is in
 * @paused: which
 */
void necmon_queue_pause(struct necmon_transport *tp, struct necmon_request *req, bool paused);

/**
 * necmon_queue_expire() - end the requests that have waited too long for a port that is stuck
 * @tp: the bus
 * @stuck_at: since when it is
 * @wait_ms: how long each waits
 * @is_write: the frame in the port would change something
 */
void necmon_queue_expire(struct necmon_transport *tp, ktime_t stuck_at, u32 wait_ms, bool is_write);

/**
 * necmon_queue_abort() - end requests with -ENODEV
 * @tp: the bus, locked
 * @id: the display whose requests end, raw ones aside; or 0 for every request
 */
void necmon_queue_abort(struct necmon_transport *tp, unsigned int id);

/**
 * necmon_queue_fail_if_offline() - end a request that is not to be sent to an offline display
 * @tp: the bus
 * @req: a waiting request that is not on the line
 *
 * Return: true if it has ended.
 */
bool necmon_queue_fail_if_offline(struct necmon_transport *tp, struct necmon_request *req);

/**
 * necmon_queue_dispatch() - put a request on the line, with all that can share its frame
 * @tp: the bus
 * @lead: the request; it need not be in the queue
 *
 * Return: the request whose message is to be sent.
 */
const struct necmon_request *necmon_queue_dispatch(struct necmon_transport *tp,
						   struct necmon_request *lead);

/**
 * necmon_queue_first_in_flight() - find somebody who waits for the present exchange
 * @tp: the bus
 *
 * Return: a request other than a paused write, or NULL.
 */
struct necmon_request *necmon_queue_first_in_flight(struct necmon_transport *tp);

/* Put the requests of an exchange that was abandoned back among those that wait. */
void necmon_queue_undispatch(struct necmon_transport *tp);

/**
 * enum necmon_retry_reason - why a failed exchange may be repeated
 * @NECMON_RETRY_BUSY: the display is busy, so it does not use up a try
 * @NECMON_RETRY_UNSENT: the selector failed, so the request itself has not been sent
 */
enum necmon_retry_reason {
	NECMON_RETRY_BUSY = BIT(0),
	NECMON_RETRY_UNSENT = BIT(1),
};

/**
 * necmon_queue_complete() - end the requests on the line, or leave them for another try
 * @tp: the bus
 * @sent: the exchange's copy of the request, with the reply if there was one
 * @err: as for &necmon_request.done
 * @reasons: a mask of &enum necmon_retry_reason
 */
void necmon_queue_complete(struct necmon_transport *tp, const struct necmon_request *sent, int err,
			   unsigned int reasons);

/**
 * necmon_queue_run_callbacks() - call the callbacks of finished requests
 * @tp: the bus
 */
void necmon_queue_run_callbacks(struct necmon_transport *tp);

#endif
