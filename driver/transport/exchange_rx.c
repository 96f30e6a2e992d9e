// SPDX-License-Identifier: GPL-2.0
/* Deciding whether a received frame is the reply that the exchange is waiting for. */
#include "codec/reply.h"
#include "transport/state.h"

void necmon_exchange_rx_damaged(struct necmon_transport *tp, u8 source)
{
	struct necmon_exchange *exchange = &tp->exchange;

	if (exchange->phase == NECMON_PHASE_WAITING && source == exchange->step->msg.dest)
		exchange->error = -EBADMSG;
}

/*
 * A late reply to an earlier set of this selector differs only in the value that it echoes.
 * Accepting it could make the next step read the wrong sensor.
 */
static bool necmon_echoes_another_selection(const struct necmon_request *req,
					    const struct necmon_msg *reply)
{
	struct necmon_param param = necmon_reply_param(reply);
	int sent_value = necmon_msg_value(&req->msg);

	return req->traits & NECMON_SELECTS && sent_value > 0 &&
	       !necmon_is_above_max(sent_value, param.max) && param.value != sent_value;
}

/*
 * A NULL or a refusal may be the late reply to an earlier frame. It must not end a request whose
 * own frame is still in the port: a write would happen after its failure, and the next frame would
 * queue up behind. Nor must a NULL fail a write that has only one try. In both cases the exchange
 * waits for its deadline.
 */
static bool necmon_may_be_late_reply(struct necmon_transport *tp, const struct necmon_request *req,
				     enum necmon_match match)
{
	if (match == NECMON_MATCH_OK)
		return false;
	return tp->backend_ops->tx_pending(tp->backend_data) ||
	       (match == NECMON_MATCH_NULL && !(req->traits & NECMON_READS) &&
		!(req->flags & NECMON_REQ_REPEATABLE) &&
		necmon_late_reply_is_expected(tp, req->msg.dest));
}

/* Only a raw client wants to know what displays say to a broadcast. */
static void necmon_rx_broadcast_reply(struct necmon_transport *tp, const struct necmon_msg *reply)
{
	struct necmon_request *req = necmon_queue_first_in_flight(tp);
	struct necmon_exchange *exchange = &tp->exchange;

	if (!req || !(req->flags & NECMON_REQ_RAW) || exchange->step != &exchange->main)
		return;
	if (!exchange->main.reply.len)
		exchange->main.reply = *reply;
	if (req->extra_reply)
		req->extra_reply(req, reply);
}

bool necmon_exchange_rx(struct necmon_transport *tp, const struct necmon_msg *reply)
{
	static const int errors[] = {
		[NECMON_MATCH_NULL] = -EBUSY,
		[NECMON_MATCH_MALFORMED] = -EBADMSG,
		[NECMON_MATCH_REFUSED] = -EOPNOTSUPP,
		[NECMON_MATCH_OK] = 0,
	};
	struct necmon_exchange *exchange = &tp->exchange;
	struct necmon_request *step = exchange->step;
	enum necmon_match match;

	if ((exchange->phase != NECMON_PHASE_WAITING && exchange->phase != NECMON_PHASE_STUCK) ||
	    step == &exchange->answer)
		return false;
	match = necmon_reply_match(&step->msg, reply);
	if (match == NECMON_MATCH_NONE ||
	    (match == NECMON_MATCH_OK && necmon_echoes_another_selection(step, reply)))
		return false;
	if (match == NECMON_MATCH_NULL)
		tp->stats[NECMON_STAT_RX_NULLS]++;

	if (!necmon_request_id(step)) {
		necmon_rx_broadcast_reply(tp, reply);
	} else if (match == NECMON_MATCH_MALFORMED && !(step->flags & NECMON_REQ_RAW)) {
		tp->stats[NECMON_STAT_RX_ERRORS]++;
		tp->stats[NECMON_STAT_RX_MALFORMED]++;
		exchange->error = -EBADMSG;
	} else if (necmon_may_be_late_reply(tp, step, match)) {
		step->reply = *reply;
		exchange->error = errors[match];
	} else {
		/* A frame that is answered has left, unless this is the reply to an earlier one. */
		if (!necmon_late_reply_is_expected(tp, step->msg.dest))
			tp->tx_end = min(tp->tx_end, tp->now);
		step->reply = *reply;
		tp->last_answered = step->msg;
		tp->last_answer_at = tp->now;
		necmon_exchange_frame_done(tp, errors[match]);
	}
	return true;
}
