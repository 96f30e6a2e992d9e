/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The urgent request: one get or set that bypasses the queue, for the watchdog.
 *
 * It is the next frame on the line, even between a selector and its read, and even if its display
 * is busy. Only the frame in flight and the packet interval delay it. It gets one try, and tells the
 * link nothing but that the display is there: no manual says what else its answer would prove.
 */
#ifndef NECMON_URGENT_H
#define NECMON_URGENT_H

#include "transport/request.h"

struct necmon_transport;

/**
 * struct necmon_urgent - the urgent request; the core sets the first four, and marks the bus dirty
 * @msg: what to send next. The exchange works on a copy.
 * @at: from when on it is due, or KTIME_MAX if there is none. Sending it sets that.
 * @may_yield: if it only repeats the frame before it, one that is waiting may go in between
 * @only: nothing else is sent, and no reply is waited for longer than a probe's. A tty that is
 *	being closed can still send, but no longer receives.
 * @was_last: the last frame was an urgent one
 * @sent: the last one that was sent
 * @late_until: until then a reply to that may still come
 */
struct necmon_urgent {
	struct necmon_msg msg;
	ktime_t at;
	bool may_yield;
	bool only;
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
