/* SPDX-License-Identifier: GPL-2.0 */
/* The queue of requests: its bounds, which requests share a frame, their retries and their end. */
#ifndef NECMON_QUEUE_H
#define NECMON_QUEUE_H

#include "transport/request.h"

/* How many requests may wait: of one priority, and from all unprivileged users together. */
#define NECMON_QUEUE_DEPTH	  256
#define NECMON_UNPRIVILEGED_DEPTH 128

struct necmon_transport;

struct necmon_queue {
	struct list_head waiting; /* oldest first; requests in flight stay on this list */
	struct list_head finished; /* their callbacks are yet to be called */
	u64 next_seq;
	unsigned int depth[NECMON_PRIOS]; /* waiting requests of each priority */
	unsigned int unprivileged; /* waiting requests with NECMON_REQ_UNPRIVILEGED */
};

/* Queues a user's request. Return: 0 if its callback will follow, or -EAGAIN at a limit. */
int necmon_queue_submit(struct necmon_transport *tp, struct necmon_request *req);

/* Queues a request even if the queue is full. The caller must limit how many it has. */
void necmon_queue_append(struct necmon_transport *tp, struct necmon_request *req);

/* From a request's callback: queues it again, with a new message, in the place that it had. */
void necmon_queue_continue(struct necmon_transport *tp, struct necmon_request *req);

/* From the callback of @first: queues another request in the place that @first had. */
void necmon_queue_follow(struct necmon_transport *tp, struct necmon_request *req,
			 const struct necmon_request *first);

/*
 * The callback will not be called. A frame that the port has taken whole still goes out. It does
 * nothing to a request that is not pending.
 */
void necmon_queue_cancel(struct necmon_transport *tp, struct necmon_request *req);

/* A request that is pending keeps its place. */
void necmon_queue_set_priority(struct necmon_transport *tp, struct necmon_request *req,
			       enum necmon_priority prio);

/*
 * A paused request keeps its place and sends nothing, unless it is a read-back. If it is in flight,
 * a reply still ends it.
 */
void necmon_queue_pause(struct necmon_transport *tp, struct necmon_request *req, bool paused);

/* Ends with -ENODEV the requests to display @id, except raw ones; or all requests if @id is 0. */
void necmon_queue_abort(struct necmon_transport *tp, unsigned int id);

/*
 * Return: the error for a request that is given up before its exchange has ended. That is @err,
 * unless it is a write whose frame is still in the port: then -EINPROGRESS.
 */
int necmon_queue_early_error(struct necmon_transport *tp, const struct necmon_request *req,
			     int err);

/* The rest is for the transport itself. */

/* Fails the requests that have waited @wait_ms for a port that has been stuck since @stuck_at. */
void necmon_queue_expire(struct necmon_transport *tp, ktime_t stuck_at, u32 wait_ms);

/* Fails a read if its display is offline; a read-back gets one try. Return: true if it did. */
bool necmon_queue_fail_if_offline(struct necmon_transport *tp, struct necmon_request *req);

/* Return: the request whose message would be sent for @req: a later write, or @req itself. */
const struct necmon_request *necmon_queue_merged(struct necmon_transport *tp,
						 struct necmon_request *req);

/*
 * Marks @chosen as in flight, and with it all requests that can share its frame. @chosen need not
 * be in the queue. Return: as necmon_queue_merged().
 */
const struct necmon_request *necmon_queue_dispatch(struct necmon_transport *tp,
						   struct necmon_request *chosen);

/* Makes the requests of an abandoned exchange wait again. */
void necmon_queue_undispatch(struct necmon_transport *tp);

/*
 * Return: a request that still wants the present exchange's frame, or NULL. A paused write does
 * not, nor does one that was merged into a later value.
 */
struct necmon_request *necmon_queue_first_in_flight(struct necmon_transport *tp);

/**
 * enum necmon_retry_reason - why a failed request gets a try that it otherwise might not
 * @NECMON_RETRY_BUSY: the display is busy, so the failure does not count against "retries"
 * @NECMON_RETRY_UNSENT: only its selector was sent, so it is safe to send even if not repeatable
 */
enum necmon_retry_reason {
	NECMON_RETRY_BUSY = BIT(0),
	NECMON_RETRY_UNSENT = BIT(1),
};

/**
 * necmon_queue_complete() - end the requests in flight, or leave them queued for another try
 * @tp: the transport
 * @sent: the exchange's copy of the request, with the reply if there was one
 * @err: as for &necmon_request.done
 * @reasons: a mask of &enum necmon_retry_reason
 */
void necmon_queue_complete(struct necmon_transport *tp, const struct necmon_request *sent, int err,
			   unsigned int reasons);

void necmon_queue_run_callbacks(struct necmon_transport *tp);

#endif
