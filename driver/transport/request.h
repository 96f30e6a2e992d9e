/* SPDX-License-Identifier: GPL-2.0 */
/* One thing to say on the line, and what came of it. */
#ifndef NECMON_REQUEST_H
#define NECMON_REQUEST_H

#include <linux/ktime.h>
#include <linux/list.h>

#include "codec/message.h"

/**
 * enum necmon_priority - who is waiting, in order of priority
 * @NECMON_PRIO_WRITE: a user who changes something. These keep their order for each display, and
 *	are tried even if it is offline.
 * @NECMON_PRIO_READ: a user who asks
 * @NECMON_PRIO_SCAN: discovery
 * @NECMON_PRIO_POLL: looking for changes, which gets a quarter of the line at most
 * @NECMON_PRIO_REFRESH: bringing a sensor's reading up to date for its next reader
 * @NECMON_PRIOS: how many there are
 */
enum necmon_priority {
	NECMON_PRIO_WRITE,
	NECMON_PRIO_READ,
	NECMON_PRIO_SCAN,
	NECMON_PRIO_POLL,
	NECMON_PRIO_REFRESH,
	NECMON_PRIOS,
};

/**
 * enum necmon_req_flag - how to treat a request
 * @NECMON_REQ_REPEATABLE: it may be sent again after silence, a damaged reply or NULL
 * @NECMON_REQ_SLOW: it leaves the display busy, even if the codec does not know that
 * @NECMON_REQ_MERGEABLE: a later set of the same parameter may go in its place
 * @NECMON_REQ_RAW: it shares nothing, and whatever answers it is a success
 * @NECMON_REQ_PROBE: silence is likely: it gets a short timeout, and goes to offline displays too
 * @NECMON_REQ_OPTIONAL: a display may ignore it, so silence does not take it offline
 * @NECMON_REQ_EXPEDITED: polling that need not wait for a whole round; may be set while it waits
 * @NECMON_REQ_UNPRIVILEGED: its sender has no privileges, and may fill only part of the queue
 */
enum necmon_req_flag {
	NECMON_REQ_REPEATABLE = BIT(0),
	NECMON_REQ_SLOW = BIT(1),
	NECMON_REQ_MERGEABLE = BIT(2),
	NECMON_REQ_RAW = BIT(3),
	NECMON_REQ_PROBE = BIT(4),
	NECMON_REQ_OPTIONAL = BIT(5),
	NECMON_REQ_EXPEDITED = BIT(6),
	NECMON_REQ_UNPRIVILEGED = BIT(7),
};

/**
 * struct necmon_request - a request; its owner provides the memory, zeroed
 * @msg: what to send
 * @selection: unless 0, what the selector of @msg's parameter must be set to; only
 *	a raw request may have one for all displays
 * @prio: an &enum necmon_priority
 * @flags: a mask of &enum necmon_req_flag
 * @done: called once, with the bus locked, unless the request is cancelled. It may free or requeue
 *	the request. The error is 0, -EOPNOTSUPP (refused), -ERANGE (no such @selection), -EBUSY
 *	(NULL), -EBADMSG, -ETIMEDOUT, -ENODEV, or -EINPROGRESS (a write is stuck in the port, and
 *	may still go out).
 * @broadcast_reply: if set, gets each reply to a raw request to a group or to all; such a request stays
 *	until the line is free again
 * @reply: on success, the answer. For a group or all it is empty, or the first to a raw request.
 */
struct necmon_request {
	struct necmon_msg msg;
	u16 selection;
	u8 prio;
	u8 flags;
	void (*done)(struct necmon_request *req, int err);
	void (*broadcast_reply)(struct necmon_request *req, const struct necmon_msg *reply);
	struct necmon_msg reply;

	/* private: the bus's own */
	enum {
		NECMON_REQ_IDLE,
		NECMON_REQ_WAITING,
		NECMON_REQ_FINISHED
	} state;
	struct list_head node;
	u64 seq;
	ktime_t queued_at;
	ktime_t sent_at;
	ktime_t busy_since;
	int error;
	u16 written;
	u8 traits;
	u8 failures;
	u8 overtaken;
	bool in_flight;
	bool reading_back;
	bool paused;
};

/**
 * necmon_msg_priority() - the class for a user's request
 * @msg: the request
 *
 * Return: %NECMON_PRIO_READ if it is known to change nothing, otherwise %NECMON_PRIO_WRITE.
 */
static inline enum necmon_priority necmon_msg_priority(const struct necmon_msg *msg)
{
	return necmon_msg_traits(msg) & NECMON_READS ? NECMON_PRIO_READ : NECMON_PRIO_WRITE;
}

/**
 * necmon_request_id() - whom a request is for
 * @req: the request
 *
 * Return: the monitor ID, or 0 for a group or all.
 */
static inline unsigned int necmon_request_id(const struct necmon_request *req)
{
	return necmon_addr_id(req->msg.dest);
}

/* Whether a request changes something, and is in the present exchange. */
static inline bool necmon_request_write_in_flight(const struct necmon_request *req)
{
	return req->in_flight && !(req->traits & NECMON_READS);
}

/**
 * necmon_request_pending() - whether the bus has a request
 * @req: the request
 *
 * Return: true from its submission until it is cancelled or its callback is called.
 */
static inline bool necmon_request_pending(const struct necmon_request *req)
{
	return req->state != NECMON_REQ_IDLE;
}

#endif
