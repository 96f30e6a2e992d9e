/* SPDX-License-Identifier: GPL-2.0 */
/* A request: one message to send, how to treat it, and its result. */
#ifndef NECMON_REQUEST_H
#define NECMON_REQUEST_H

#include <linux/ktime.h>
#include <linux/list.h>

#include "codec/message.h"

/**
 * enum necmon_priority - what a request is for, most urgent first
 * @NECMON_PRIO_WRITE: a user's write. Writes keep their order for each display, and are sent even
 *	if it is offline.
 * @NECMON_PRIO_READ: a user's read
 * @NECMON_PRIO_SCAN: finding and identifying displays, and what else cannot wait for a polling round
 * @NECMON_PRIO_POLL: looking for changes, which gets a quarter of the line at most
 * @NECMON_PRIO_REFRESH: updating a sensor's reading for its next reader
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
 * @NECMON_REQ_REPEATABLE: it may be sent again after a timeout, a damaged reply or NULL
 * @NECMON_REQ_SLOW: it leaves the display busy, even if the codec's tables do not say so
 * @NECMON_REQ_MERGEABLE: a later set of the same parameter may be sent in its place
 * @NECMON_REQ_RAW: it gets a frame of its own, and any reply is a success, even NULL or a refusal
 * @NECMON_REQ_PROBE: no reply is likely, so it gets a short timeout. It goes to offline IDs too.
 * @NECMON_REQ_OPTIONAL: a display may ignore it, so a timeout does not count towards going offline
 * @NECMON_REQ_UNPRIVILEGED: its sender lacks CAP_NET_ADMIN, and may fill only part of the queue
 * @NECMON_REQ_NOTICE: if a notice follows its reply, it ends with that, and not with the reply
 * @NECMON_REQ_OWN_RETRY: silence or a damaged reply ends it, and its owner decides what follows
 * @NECMON_REQ_VERIFIED: its owner will read it back, so it merges only with others of its kind
 * @NECMON_REQ_READ_BACK: it is the read that confirms a write. It holds that write's place for its
 *	own display, but lets the writes that are waiting for others go first.
 * @NECMON_REQ_UNCOUNTED: it follows from a broadcast, and so takes no room of a user's in the queue
 */
enum necmon_req_flag {
	NECMON_REQ_REPEATABLE = BIT(0),
	NECMON_REQ_SLOW = BIT(1),
	NECMON_REQ_MERGEABLE = BIT(2),
	NECMON_REQ_RAW = BIT(3),
	NECMON_REQ_PROBE = BIT(4),
	NECMON_REQ_OPTIONAL = BIT(5),
	NECMON_REQ_UNPRIVILEGED = BIT(6),
	NECMON_REQ_NOTICE = BIT(7),
	NECMON_REQ_OWN_RETRY = BIT(8),
	NECMON_REQ_VERIFIED = BIT(9),
	NECMON_REQ_READ_BACK = BIT(10),
	NECMON_REQ_UNCOUNTED = BIT(11),
};

/**
 * struct necmon_request - a request; its owner provides the memory, zeroed
 * @msg: what to send
 * @selection: unless 0, the selector of @msg's parameter is set to this first. Only a raw request
 *	may have one when it goes to all displays.
 * @flags: a mask of &enum necmon_req_flag
 * @prio: an &enum necmon_priority
 * @not_before: it is not sent before this time, which is cleared when it ends
 * @done: called once, with the bus lock held, unless the request is cancelled. It may free or
 *	requeue the request. @err is 0, -EOPNOTSUPP (refused), -ERANGE (no such @selection), -EBUSY
 *	(NULL), -EBADMSG, -ETIMEDOUT, -ENODEV, or -EINPROGRESS (a write is stuck in the port, and
 *	may still go out).
 * @extra_reply: if set, called for each frame from a display that does not end the request: the
 *	receipt before a notice, and whatever a raw broadcast draws. Such a broadcast stays in
 *	flight until its timeout, or until all have answered; see answers.h.
 * @reply: valid on success. After a broadcast it is empty, or the first reply if that was raw.
 * @sent_value: necmon_msg_stored_value() of what went out for it, which may be a later write
 * @busy_since: when it first failed because the display was busy, or 0
 */
struct necmon_request {
	struct necmon_msg msg;
	u16 selection;
	u16 flags;
	u8 prio;
	ktime_t not_before;
	void (*done)(struct necmon_request *req, int err);
	void (*extra_reply)(struct necmon_request *req, const struct necmon_msg *reply);
	struct necmon_msg reply;
	int sent_value;
	ktime_t busy_since;

	/* private: for the transport */
	enum {
		NECMON_REQ_IDLE,
		NECMON_REQ_WAITING,
		NECMON_REQ_FINISHED
	} state;
	struct list_head node;
	u64 seq; /* its place in the queue */
	u64 turn; /* among writes to different displays, the lowest goes first */
	ktime_t queued_at;
	ktime_t sent_at; /* of its first try, or 0 */
	int error; /* its result; until it has finished, the most telling error so far */
	u8 traits; /* enum necmon_trait */
	u8 failures; /* tries that count against the tunable "retries" */
	u8 overtaken; /* by how many slow writes */
	bool in_flight;
	bool paused; /* a signal has interrupted its caller; see necmon_queue_pause() */
};

/* The priority of a user's request. Whatever is not known to be a read counts as a write. */
static inline enum necmon_priority necmon_msg_priority(const struct necmon_msg *msg)
{
	return necmon_msg_traits(msg) & NECMON_READS ? NECMON_PRIO_READ : NECMON_PRIO_WRITE;
}

/* Return: the monitor ID that it goes to, or 0 for a broadcast, which is to a group or to all. */
static inline unsigned int necmon_request_id(const struct necmon_request *req)
{
	return necmon_addr_id(req->msg.dest);
}

static inline bool necmon_request_write_in_flight(const struct necmon_request *req)
{
	return req->in_flight && !(req->traits & NECMON_READS);
}

/* True from when it is queued until it is cancelled or its callback is called. */
static inline bool necmon_request_pending(const struct necmon_request *req)
{
	return req->state != NECMON_REQ_IDLE;
}

/* Iterates over @target alone, or over every ID if @target is 0, as it is for a broadcast. */
#define necmon_for_each_target(id, target) \
	for (unsigned int id = (target) ?: 1; id <= ((target) ?: NECMON_ID_MAX); id++)

#endif
