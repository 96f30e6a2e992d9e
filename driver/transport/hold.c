// SPDX-License-Identifier: GPL-2.0
#include "codec/notice.h"
#include "transport/state.h"

static bool necmon_has_notice(const struct necmon_request *req)
{
	return necmon_wire_cmds[necmon_msg_wire(&req->msg)].notice;
}

void necmon_hold_tx_start(struct necmon_transport *tp, const struct necmon_request *req)
{
	tp->hold.awaited = necmon_has_notice(req) ? necmon_msg_wire(&req->msg) : NECMON_WIRE_NONE;
}

/* If only the receipt was lost, the command is under way all the same. */
static bool necmon_may_have_begun(const struct necmon_transport *tp, int err)
{
	const struct necmon_request *sent = &tp->exchange.main;
	unsigned int id = necmon_request_id(sent);

	if (!err)
		return !id || necmon_notice_is_promised(&sent->reply);
	return (err == -ETIMEDOUT || err == -EBADMSG) && tp->links[id].online &&
	       tp->exchange.phase == NECMON_PHASE_WAITING;
}

bool necmon_hold_begin(struct necmon_transport *tp, int err)
{
	struct necmon_request *req, *sent = &tp->exchange.main;

	if (!necmon_has_notice(sent) || (tp->hold.awaited && !necmon_may_have_begun(tp, err))) {
		tp->hold.awaited = NECMON_WIRE_NONE;
		return false;
	}
	tp->hold.until = ktime_add_ms(tp->now, NECMON_NOTICE_MS);
	req = necmon_queue_first_in_flight(tp);
	if (!req || !(req->flags & NECMON_REQ_NOTICE))
		necmon_queue_complete(tp, sent, err, 0);
	else if (req->extra_reply && !err && necmon_request_id(req))
		req->extra_reply(req, &sent->reply);
	return true;
}

bool necmon_hold_defer(struct necmon_transport *tp)
{
	return tp->hold.awaited && !tp->urgent.only && necmon_defer_until(tp, tp->hold.until);
}

/* @count is 0 if it is not known. */
static void necmon_hold_renumbered(struct necmon_transport *tp, unsigned int count)
{
	necmon_for_each_target(id, 0)
		memset(tp->links[id].selected, 0, sizeof(tp->links[id].selected));
	tp->observer->renumbered(tp, count ?: NECMON_ID_MAX);
}

/* Return: the number of tiles that @request asks for, or 0. */
static unsigned int necmon_tile_count(const struct necmon_msg *request)
{
	int columns = necmon_msg_arg(request, 0, 2), rows = necmon_msg_arg(request, 2, 2);

	if (necmon_msg_wire(request) != NECMON_WIRE_AUTO_TILE_START || columns < 0 || rows < 0)
		return 0;
	return min(columns * rows, NECMON_ID_MAX);
}

void necmon_hold_end(struct necmon_transport *tp)
{
	struct necmon_request *req = necmon_queue_first_in_flight(tp), *sent = &tp->exchange.main;
	unsigned int count = necmon_tile_count(&sent->msg);
	bool received = !tp->hold.awaited;

	tp->hold.awaited = NECMON_WIRE_NONE;
	sent->reply.len = 0;
	if (received) {
		sent->reply = tp->hold.notice;
		count = count ?: necmon_notice_count(&sent->reply);
		if (req && req->extra_reply && !necmon_request_id(req))
			req->extra_reply(req, &sent->reply);
	}
	necmon_queue_complete(tp, sent, received ? 0 : -ETIMEDOUT, 0);
	necmon_hold_renumbered(tp, count);
}

bool necmon_hold_rx(struct necmon_transport *tp, const struct necmon_msg *msg)
{
	enum necmon_wire command = necmon_notice_ends(msg);
	struct necmon_hold *hold = &tp->hold;
	bool is_awaited = command == hold->awaited;

	/*
	 * A line that echoes shows us our own frames. Our answer has the bytes of a notice of type B,
	 * and a raw client can send those of one of type A.
	 */
	if (!command || (!is_awaited && msg->type != NECMON_COMMAND) ||
	    necmon_msg_equal(msg, &tp->exchange.main.msg))
		return false;
	/* A display that does not take our answer may repeat itself, which must not scan for ever. */
	if (!is_awaited && (!necmon_msg_equal(msg, &hold->notice) ||
			    tp->now >= ktime_add_ms(hold->notice_at, NECMON_NOTICE_MS)))
		necmon_hold_renumbered(tp, necmon_notice_count(msg));
	if (is_awaited)
		hold->awaited = NECMON_WIRE_NONE;
	hold->notice = *msg;
	hold->notice_at = tp->now;
	hold->answer_due = msg->type == NECMON_COMMAND;
	return true;
}
