/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Late replies: those that did not arrive in time, and still may. The protocol has no sequence
 * numbers, so a request that could mistake one for its own reply waits until it is no longer
 * expected.
 *
 * A repeat of the same request need not wait if it is idempotent: the late reply to a read, or to a
 * set of the same value, is just as good. That does not hold for a second key press. When such a
 * repeat is answered, we cannot tell which of the two replies came, so the other is still expected.
 */
#ifndef NECMON_LATE_REPLY_H
#define NECMON_LATE_REPLY_H

#include "transport/request.h"

#define NECMON_LATE_REPLIES_MAX 16

struct necmon_transport;

/**
 * struct necmon_late_reply - a reply that is expected, described by the request that it is for
 * @until: when we stop expecting the reply; after that the entry is free
 * @missed_until: the same, but not extended by repeats that were answered
 * @msg: the request
 * @selection: what was selected for it
 * @probe: it was a probe, which most likely nobody will answer
 * @has_waiter: a different request is waiting for @until, so repeats must not keep extending that
 * @stale: the display has been written to since, so the reply would be wrong even for a repeat
 */
struct necmon_late_reply {
	ktime_t until;
	ktime_t missed_until;
	struct necmon_msg msg;
	u16 selection;
	bool probe;
	bool has_waiter;
	bool stale;
};

/* The exchange calls these before and after each frame. @err is as for &necmon_request.done. */
void necmon_late_reply_tx_start(struct necmon_transport *tp, const struct necmon_request *req);
void necmon_late_reply_frame_done(struct necmon_transport *tp, const struct necmon_request *req,
				  int err);

/* The urgent frame has missed its reply. That takes no entry, and no request waits for it. */
void necmon_late_reply_expect_urgent(struct necmon_transport *tp);

/* Whether the display at @address may still answer an earlier frame. */
bool necmon_late_reply_is_expected(const struct necmon_transport *tp, u8 address);

/* Whether any frame has missed its reply, which may still come. Answered repeats do not count. */
bool necmon_late_reply_is_missing(const struct necmon_transport *tp);

/* Whether a display may still answer a power query that a write has since made out of date. */
bool necmon_late_reply_has_stale_power(const struct necmon_transport *tp, u8 address);

/* Whether a received frame matches any request whose reply is still expected. */
bool necmon_late_reply_matches(const struct necmon_transport *tp, const struct necmon_msg *reply);

/*
 * Return: true while a late reply could be mistaken for the reply to @msg. It then also marks those
 * entries as having a waiter.
 */
bool necmon_late_reply_defer(struct necmon_transport *tp, const struct necmon_msg *msg,
			     u16 selection, bool idempotent);

/* Return: true while the table has no more than @spare free entries. */
bool necmon_late_reply_defer_if_full(struct necmon_transport *tp, unsigned int spare);

#endif
