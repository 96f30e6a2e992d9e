// SPDX-License-Identifier: GPL-2.0
#include "transport/state.h"

/* The time on the wire of the longest frame, and of a set and its repeat. */
#define FRAMES_MS 400

bool necmon_urgent_in_flight(const struct necmon_transport *tp)
{
	return tp->exchange.step == &tp->exchange.urgent;
}

u32 necmon_urgent_timeout_ms(const struct necmon_transport *tp)
{
	u32 timeout = tp->tunables[NECMON_TIMEOUT_MS];

	return tp->urgent.only ? min(timeout, NECMON_PROBE_TIMEOUT_MS) : timeout;
}

/* A slow request may have just begun. Then comes the try that is lost, and then the second. */
u32 necmon_urgent_worst_delay_ms(u32 interval_ms, u32 timeout_ms)
{
	return (NECMON_SLOW_TIMEOUT_FACTOR + 1) * timeout_ms + 2 * interval_ms + FRAMES_MS;
}

struct necmon_request *necmon_urgent_next(struct necmon_transport *tp, bool is_waiting)
{
	struct necmon_request *req = &tp->exchange.urgent;
	const struct necmon_urgent *urgent = &tp->urgent;

	if (necmon_defer_until(tp, urgent->at))
		return NULL;
	/* Otherwise a feeder that pings faster than frames can go would have the line to itself. */
	if (is_waiting && urgent->may_yield && urgent->was_last &&
	    necmon_msg_equal(&urgent->msg, &urgent->sent))
		return NULL;
	req->msg = urgent->msg;
	req->traits = necmon_msg_traits(&req->msg);
	req->flags = NECMON_REQ_REPEATABLE;
	return req;
}

void necmon_urgent_tx_start(struct necmon_transport *tp)
{
	struct necmon_urgent *urgent = &tp->urgent;

	urgent->was_last = necmon_urgent_in_flight(tp);
	if (!urgent->was_last)
		return;
	urgent->sent = urgent->msg;
	urgent->at = KTIME_MAX;
}

void necmon_urgent_frame_done(struct necmon_transport *tp, int err)
{
	const struct necmon_request *req = &tp->exchange.urgent;

	if (err && err != -EOPNOTSUPP)
		necmon_late_reply_expect_urgent(tp);
	if (err != -ETIMEDOUT)
		necmon_link_alive(tp, necmon_request_id(req));
	tp->observer->urgent_done(tp, req, err);
}
