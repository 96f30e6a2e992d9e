/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Holding the line for a notice, which ends auto ID or auto tiling; see codec/notice.h.
 *
 * The manuals do not say what a frame does to a chain that is being numbered. So from the receipt
 * until the notice, or for 30 s, nothing is sent but the urgent request: a keep-alive that is held
 * back would restart this computer. A notice of type A is answered, also if nobody waited for it.
 */
#ifndef NECMON_HOLD_H
#define NECMON_HOLD_H

#include "transport/request.h"

struct necmon_transport;

/**
 * struct necmon_hold - the wait for a notice
 * @awaited: the command in flight, until its notice has come; otherwise %NECMON_WIRE_NONE
 * @until: when to give up
 * @notice: the last one received
 * @notice_at: when that was
 * @answer_due: @notice has yet to be answered
 * @was_answering: no request has been sent since the last answer
 */
struct necmon_hold {
	enum necmon_wire awaited;
	ktime_t until;
	struct necmon_msg notice;
	ktime_t notice_at;
	bool answer_due;
	bool was_answering;
};

/* All of this is for the transport itself. */

/* The exchange calls this before the frame of each request. */
void necmon_hold_tx_start(struct necmon_transport *tp, const struct necmon_request *req);

/*
 * It calls this when that frame has ended, with @err as for &necmon_request.done.
 * Return: true if the line is to be held. The requests in flight are then ended from here.
 */
bool necmon_hold_begin(struct necmon_transport *tp, int err);

/* Return: true until the notice has come or is overdue. */
bool necmon_hold_defer(struct necmon_transport *tp);

void necmon_hold_end(struct necmon_transport *tp);

/* Return: true if @msg, a valid frame from any address, is a notice. */
bool necmon_hold_rx(struct necmon_transport *tp, const struct necmon_msg *msg);

#endif
