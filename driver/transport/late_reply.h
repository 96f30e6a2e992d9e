/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Replies that did not come in time, and still may. The protocol has no sequence numbers, so a
 * request that one of them could answer wrongly is held back until it is no longer expected.
 *
 * The same request may go meanwhile if the late reply would do for it, as for a read or an absolute
 * value, but not for a second key press. If it is answered, we cannot tell by which reply, so now
 * its own may be the one that is still to come.
 */
#ifndef NECMON_LATE_REPLY_H
#define NECMON_LATE_REPLY_H

#include "transport/request.h"

#define NECMON_LATE_REPLIES_MAX 16

struct necmon_transport;

/**
 * struct necmon_late_reply - an unanswered frame
 * @until: when we stop expecting its reply; the entry is free after that
 * @missed_until: the same, leaving out repeats that were answered
 * @msg: the frame
 * @selection: what was selected for it
 * @probe: the frame was a probe, which most likely nobody will answer
 * @contested: another request waits for @until, so repeats must not put that off for ever
 * @stale: its reply would be wrong even for the same request
 */
struct necmon_late_reply {
	ktime_t until;
	ktime_t missed_until;
	struct necmon_msg msg;
	u16 selection;
	bool probe;
	bool contested;
	bool stale;
};

/**
 * necmon_late_reply_frame_done() - note how a frame fared
 * @tp: the bus
 * @req: the request
 * @err: as for &necmon_request.done
 */
void necmon_late_reply_frame_done(struct necmon_transport *tp, const struct necmon_request *req,
				  int err);

/**
 * necmon_late_reply_tx_start() - note a frame that is about to be sent
 * @tp: the bus
 * @req: the request
 */
void necmon_late_reply_tx_start(struct necmon_transport *tp, const struct necmon_request *req);

/* Whether the display at an address may still answer an earlier frame. */
bool necmon_late_reply_is_owed(const struct necmon_transport *tp, u8 address);

/* Whether it may still answer a power query that a write has since made out of date. */
bool necmon_late_reply_has_stale_power(const struct necmon_transport *tp, u8 address);

/**
 * necmon_late_reply_matches() - whether a frame is a late reply
 * @tp: the bus
 * @reply: the frame
 *
 * Return: true if it fits a request that is overdue.
 */
bool necmon_late_reply_matches(const struct necmon_transport *tp, const struct necmon_msg *reply);

/**
 * necmon_late_reply_clear_at() - when no late reply could be mistaken for a request's
 * @tp: the bus
 * @msg: the request
 * @selection: what will be selected for it
 * @idempotent: carrying it out twice is the same as once
 *
 * Return: the time, which may have passed.
 */
ktime_t necmon_late_reply_clear_at(struct necmon_transport *tp, const struct necmon_msg *msg,
				   u16 selection, bool idempotent);

/**
 * necmon_late_reply_room_at() - when one more unanswered frame can be remembered
 * @tp: the bus
 * @spare: how many entries must be left free after it
 *
 * Return: 0 for now; otherwise when to ask again.
 */
ktime_t necmon_late_reply_room_at(const struct necmon_transport *tp, unsigned int spare);

#endif
