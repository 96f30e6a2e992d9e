// SPDX-License-Identifier: GPL-2.0
#include "codec/notice.h"
#include "codec/reply.h"
#include "trace.h"
#include "transport/transport.h"

/* Ports do not say when a frame has left. Allow ten bits a byte at 9600 bit/s, and USB's delay. */
#define BYTE_US	   1042
#define ADAPTER_US 15000
/* Not every port wakes us when it has room, and none when it has drained, so we also poll. */
#define WRITE_RETRY_MS 10
#define STUCK_CHECK_MS 50
/* However short the timeout, a request waits this long for a port that is stuck. */
#define STUCK_WAIT_MIN_MS 2000U

static bool necmon_has_notice(const struct necmon_request *req)
{
	return necmon_wire_cmds[necmon_msg_wire(&req->msg)].notice;
}

static void necmon_notice_wait_tx_start(struct necmon_transport *tp,
					const struct necmon_request *req)
{
	tp->notice_wait.awaited = necmon_has_notice(req) ? necmon_msg_wire(&req->msg) :
							   NECMON_WIRE_NONE;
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

/*
 * Call this when the frame of a request has ended, with @err as for &necmon_request.done.
 * Return: true if the line is to be held. The requests in flight are then ended from here.
 */
static bool necmon_notice_wait_begin(struct necmon_transport *tp, int err)
{
	struct necmon_request *req, *sent = &tp->exchange.main;

	if (!necmon_has_notice(sent) ||
	    (tp->notice_wait.awaited && !necmon_may_have_begun(tp, err))) {
		tp->notice_wait.awaited = NECMON_WIRE_NONE;
		return false;
	}
	tp->notice_wait.until = ktime_add_ms(tp->now, NECMON_NOTICE_MS);
	req = necmon_queue_first_in_flight(tp);
	if (!req || !(req->flags & NECMON_REQ_NOTICE))
		necmon_queue_complete(tp, sent, err, 0);
	else if (req->extra_reply && !err && necmon_request_id(req))
		req->extra_reply(req, &sent->reply);
	return true;
}

/* Return: true until the notice has come or is overdue. */
static bool necmon_notice_wait_defer(struct necmon_transport *tp)
{
	return tp->notice_wait.awaited && !tp->urgent.shutting_down &&
	       necmon_defer_until(tp, tp->notice_wait.until);
}

/* @count is 0 if it is not known. */
static void necmon_report_renumbered(struct necmon_transport *tp, unsigned int count)
{
	necmon_for_each_target(id, 0)
		memset(tp->links[id].selected, 0, sizeof(tp->links[id].selected));
	necmon_answers_reset(tp);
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

static void necmon_notice_wait_end(struct necmon_transport *tp)
{
	struct necmon_request *req = necmon_queue_first_in_flight(tp), *sent = &tp->exchange.main;
	unsigned int count = necmon_tile_count(&sent->msg);
	bool received = !tp->notice_wait.awaited;

	tp->notice_wait.awaited = NECMON_WIRE_NONE;
	sent->reply.len = 0;
	if (received) {
		sent->reply = tp->notice_wait.notice;
		count = count ?: necmon_notice_count(&sent->reply);
		if (req && req->extra_reply && !necmon_request_id(req))
			req->extra_reply(req, &sent->reply);
	}
	necmon_queue_complete(tp, sent, received ? 0 : -ETIMEDOUT, 0);
	necmon_report_renumbered(tp, count);
}

bool necmon_exchange_rx_notice(struct necmon_transport *tp, const struct necmon_msg *msg)
{
	enum necmon_wire command = necmon_notice_ends(msg);
	struct necmon_notice_wait *wait = &tp->notice_wait;
	bool is_awaited = command == wait->awaited;

	/*
	 * A line that echoes shows us our own frames. Our answer has the bytes of a notice of type B,
	 * and a raw client can send those of one of type A.
	 */
	if (!command || (!is_awaited && msg->type != NECMON_COMMAND) ||
	    necmon_msg_equal(msg, &tp->exchange.main.msg))
		return false;
	/* A display that does not take our answer may repeat itself, which must not scan for ever. */
	if (!is_awaited && (!necmon_msg_equal(msg, &wait->notice) ||
			    tp->now >= ktime_add_ms(wait->notice_at, NECMON_NOTICE_MS)))
		necmon_report_renumbered(tp, necmon_notice_count(msg));
	if (is_awaited)
		wait->awaited = NECMON_WIRE_NONE;
	wait->notice = *msg;
	wait->notice_at = tp->now;
	wait->answer_due = msg->type == NECMON_COMMAND;
	return true;
}

static bool necmon_is_out_of_band(const struct necmon_exchange *exchange)
{
	return exchange->step == &exchange->urgent || exchange->step == &exchange->answer;
}

static void necmon_exchange_start_frame(struct necmon_transport *tp, struct necmon_request *step)
{
	struct necmon_exchange *exchange = &tp->exchange;

	/* A frame that began to arrive before the request cannot be its reply. */
	necmon_parser_flush(&tp->parser);

	step->reply.len = 0;
	exchange->step = step;
	exchange->resume_phase = exchange->phase;
	exchange->phase = NECMON_PHASE_SENDING;
	exchange->deadline = ktime_add_ms(tp->now, tp->tunables[NECMON_TIMEOUT_MS]);
	exchange->error = -ETIMEDOUT;
	exchange->broadcast_sent = false;
	exchange->size = necmon_frame_encode(&step->msg, exchange->frame);
	exchange->sent = 0;

	necmon_link_tx_start(tp, step);
	necmon_pacing_tx_start(tp, step);
	necmon_urgent_tx_start(tp);
	necmon_transport_mark_dirty(tp);
	if (necmon_is_out_of_band(exchange))
		return;
	necmon_notice_wait_tx_start(tp, step);
	necmon_late_reply_tx_start(tp, step);
	necmon_answers_tx_start(tp, step);
	if (necmon_request_id(step))
		tp->observer->sending(tp, step);
}

/* Starts @req, which may be NULL, after the packet interval; but the urgent request goes first. */
static void necmon_exchange_start_when_due(struct necmon_transport *tp, struct necmon_request *req)
{
	req = necmon_urgent_next(tp, req) ?: req;
	if (req && !necmon_schedule_defer_for_interval(tp, req))
		necmon_exchange_start_frame(tp, req);
}

static void necmon_exchange_answer_notice(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;

	necmon_notice_answer(&tp->notice_wait.notice, &exchange->answer.msg);
	necmon_exchange_start_when_due(tp, &exchange->answer);
	tp->notice_wait.was_answering = exchange->step == &exchange->answer;
	tp->notice_wait.answer_due = !tp->notice_wait.was_answering;
}

static void necmon_exchange_begin(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;
	struct necmon_request *chosen = necmon_schedule_next(tp);

	if (chosen == &exchange->urgent)
		necmon_exchange_start_frame(tp, chosen);
	if (!chosen || chosen == &exchange->urgent)
		return;
	tp->notice_wait.was_answering = false;
	exchange->main = *necmon_queue_dispatch(tp, chosen);
	exchange->timeout_ms = necmon_link_timeout_ms(tp, chosen);
	exchange->select.traits = NECMON_SELECTS;
	exchange->select.flags = chosen->flags;
	if (necmon_link_selector_msg(tp, chosen, &exchange->select.msg))
		necmon_exchange_start_frame(tp, &exchange->select);
	else
		necmon_exchange_start_frame(tp, &exchange->main);
}

static void necmon_exchange_end(struct necmon_transport *tp)
{
	tp->exchange.phase = NECMON_PHASE_IDLE;
	necmon_schedule_done(tp, &tp->exchange.main);
	necmon_transport_mark_dirty(tp);
}

/* Ends the step in flight, with @err as for &necmon_request.done. */
static void necmon_exchange_frame_done(struct necmon_transport *tp, int err)
{
	struct necmon_exchange *exchange = &tp->exchange;
	struct necmon_request *step = exchange->step;
	unsigned int reasons = 0;

	if (necmon_is_out_of_band(exchange)) {
		exchange->step = NULL;
		exchange->phase = exchange->resume_phase;
		necmon_transport_mark_dirty(tp);
		if (step == &exchange->urgent)
			necmon_urgent_frame_done(tp, err);
		return;
	}
	necmon_late_reply_frame_done(tp, step, err);
	necmon_answers_frame_done(tp);
	if (necmon_request_id(step)) {
		if (necmon_link_frame_done(tp, step, err))
			reasons |= NECMON_RETRY_BUSY;
		if (!err)
			tp->observer->answered(tp, step);
	}

	if (step == &exchange->select) {
		if (!err && step->reply.len &&
		    necmon_is_above_max(exchange->main.selection,
					necmon_reply_param(&step->reply).max))
			err = -ERANGE;
		/* A raw frame goes out anyway: its client wants the display's own reply. */
		if (!err ||
		    (step->flags & NECMON_REQ_RAW && (err == -ERANGE || err == -EOPNOTSUPP))) {
			exchange->phase = NECMON_PHASE_SELECTED;
			necmon_transport_mark_dirty(tp);
			return;
		}
		exchange->main.reply.len = 0;
		if (err == -EBUSY)
			exchange->main.reply = step->reply;
		reasons |= NECMON_RETRY_UNSENT;
	} else if (necmon_notice_wait_begin(tp, err)) {
		exchange->phase = NECMON_PHASE_NOTICE;
		necmon_transport_mark_dirty(tp);
		return;
	}
	necmon_queue_complete(tp, &exchange->main, err, reasons);
	necmon_exchange_end(tp);
}

static void necmon_exchange_abandon(struct necmon_transport *tp)
{
	tp->notice_wait.awaited = NECMON_WIRE_NONE;
	necmon_queue_undispatch(tp);
	necmon_exchange_end(tp);
}

static void necmon_exchange_stall(struct necmon_transport *tp)
{
	tp->stats[NECMON_STAT_TX_STALLS]++;
	necmon_answers_reset(tp);
	tp->flushed = false;
	tp->flush_needed = !tp->relay.on;
}

static void necmon_estimate_tx_end(struct necmon_transport *tp)
{
	tp->tx_end = ktime_add_us(tp->now, tp->exchange.size * BYTE_US + ADAPTER_US);
}

static void necmon_exchange_await_reply(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;
	u32 timeout = tp->tunables[NECMON_TIMEOUT_MS];

	if (exchange->step == &exchange->main)
		timeout = exchange->timeout_ms;
	exchange->phase = NECMON_PHASE_WAITING;
	exchange->deadline = ktime_add_ms(tp->tx_end, timeout);
	necmon_transport_mark_dirty(tp);
}

static void necmon_run_sending(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;
	size_t taken;

	/* A display ignores half a frame, so a write can be taken back up to its last byte. */
	if (!(exchange->step->traits & NECMON_READS) && !necmon_is_out_of_band(exchange) &&
	    !necmon_queue_first_in_flight(tp)) {
		necmon_exchange_abandon(tp);
		return;
	}
	taken = tp->backend_ops->write(tp->backend_data, exchange->frame + exchange->sent,
				       exchange->size - exchange->sent);
	if (taken) {
		necmon_transport_mark_dirty(tp);
		exchange->sent += taken;
		tp->relay.written += taken;
		necmon_estimate_tx_end(tp);
		exchange->deadline = ktime_add_ms(tp->now, tp->tunables[NECMON_TIMEOUT_MS]);
	}

	if (exchange->sent == exchange->size) {
		trace_necmon_frame_sent(tp->number, &exchange->step->msg);
		tp->stats[NECMON_STAT_TX_FRAMES]++;
		necmon_exchange_await_reply(tp);
	} else if (!necmon_defer_until(tp, exchange->deadline)) {
		necmon_exchange_stall(tp);
		necmon_exchange_frame_done(tp, -ETIMEDOUT);
	} else {
		necmon_wake_by(tp, ktime_add_ms(tp->now, WRITE_RETRY_MS));
	}
}

void necmon_exchange_drop_selection(struct necmon_transport *tp)
{
	struct necmon_request *req = &tp->exchange.main;

	if (!req->selection || !(req->traits & NECMON_READS))
		return;
	necmon_queue_complete(tp, req, -ETIMEDOUT, 0);
	req->selection = 0;
}

static void necmon_exchange_set_stuck(struct necmon_transport *tp)
{
	necmon_transport_warn(tp, "the port is not sending\n");
	necmon_exchange_drop_selection(tp);
	necmon_exchange_stall(tp);
	tp->exchange.phase = NECMON_PHASE_STUCK;
	tp->exchange.stuck_at = tp->now;
	necmon_transport_mark_dirty(tp);
}

/*
 * Most USB adapters cannot take a frame back. It goes out whenever the port recovers, and so would
 * every frame behind it. So the exchange lasts until then, and requests fail without being sent.
 */
static void necmon_run_stuck(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;
	u32 wait_ms = tp->tunables[NECMON_TIMEOUT_MS] * tp->tunables[NECMON_RETRIES];
	bool tx_pending = necmon_tx_pending(tp);

	/* Whatever has arrived is no reply to a frame that has not left. */
	if (tx_pending || tp->flushed)
		exchange->step->reply.len = 0;

	if (tx_pending) {
		tp->flushed = false;
		necmon_queue_expire(tp, exchange->stuck_at, max(wait_ms, STUCK_WAIT_MIN_MS));
		if (!list_empty(&tp->queue.waiting) || tp->urgent.at != KTIME_MAX ||
		    necmon_urgent_in_flight(tp))
			necmon_wake_by(tp, ktime_add_ms(tp->now, STUCK_CHECK_MS));
	} else if (tp->flushed || tp->relay.error) {
		necmon_exchange_frame_done(tp, -ETIMEDOUT);
	} else {
		exchange->error = -ETIMEDOUT;
		necmon_estimate_tx_end(tp);
		necmon_exchange_await_reply(tp);
	}
}

/* A broadcast succeeds once it has left the port, but holds the line for any replies to it. */
static void necmon_run_broadcast(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;
	bool tx_pending;

	if (necmon_defer_until(tp, tp->tx_end))
		return;
	tx_pending = !exchange->broadcast_sent && necmon_tx_pending(tp);
	if (!exchange->broadcast_sent && !tx_pending && !tp->relay.error) {
		exchange->broadcast_sent = true;
		tp->observer->sending(tp, exchange->step);
		necmon_link_broadcast_sent(tp, exchange->step);
		if (!(exchange->main.flags & NECMON_REQ_RAW))
			necmon_queue_complete(tp, &exchange->main, 0, 0);
	}

	if (exchange->broadcast_sent && necmon_answers_are_final(tp)) {
		necmon_exchange_frame_done(tp, 0);
	} else if (necmon_defer_until(tp, exchange->deadline)) {
		if (tx_pending)
			necmon_wake_by(tp, ktime_add_ms(tp->now, WRITE_RETRY_MS));
	} else if (tx_pending) {
		necmon_exchange_set_stuck(tp);
	} else {
		necmon_exchange_frame_done(tp, exchange->broadcast_sent ? 0 : -ETIMEDOUT);
	}
}

/* A damaged frame does not end the wait: it may have been noise, with the reply yet to come. */
static void necmon_run_waiting(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;

	if (necmon_defer_until(tp, exchange->deadline))
		return;
	necmon_parser_flush(&tp->parser);
	/* The flush may have found the reply. */
	if (exchange->phase != NECMON_PHASE_WAITING)
		return;
	if (necmon_tx_pending(tp)) {
		necmon_exchange_set_stuck(tp);
		return;
	}

	if (exchange->error == -ETIMEDOUT && exchange->step->flags & NECMON_REQ_PROBE)
		tp->stats[NECMON_STAT_SILENT_PROBES]++;
	else if (exchange->error == -ETIMEDOUT)
		tp->stats[NECMON_STAT_TIMEOUTS]++;
	necmon_exchange_frame_done(tp, exchange->error);
}

/* An answer draws no reply, so it is done once it has left the port. */
static void necmon_run_answer(struct necmon_transport *tp)
{
	if (necmon_defer_until(tp, tp->tx_end))
		return;
	if (!necmon_tx_pending(tp))
		necmon_exchange_frame_done(tp, 0);
	else if (necmon_defer_until(tp, tp->exchange.deadline))
		necmon_wake_by(tp, ktime_add_ms(tp->now, WRITE_RETRY_MS));
	else
		necmon_exchange_set_stuck(tp);
}

static void necmon_run_selected(struct necmon_transport *tp)
{
	if (!necmon_queue_first_in_flight(tp) || tp->urgent.shutting_down)
		necmon_exchange_abandon(tp);
	else
		necmon_exchange_start_when_due(tp, &tp->exchange.main);
}

static void necmon_run_notice(struct necmon_transport *tp)
{
	if (necmon_notice_wait_defer(tp)) {
		necmon_exchange_start_when_due(tp, NULL);
		return;
	}
	necmon_notice_wait_end(tp);
	necmon_exchange_end(tp);
}

void necmon_exchange_advance(struct necmon_transport *tp)
{
	struct necmon_exchange *exchange = &tp->exchange;

	switch (exchange->phase) {
	case NECMON_PHASE_IDLE:
		/* A display may repeat its notice for ever, so requests get every other turn. */
		if (tp->notice_wait.answer_due &&
		    (!tp->notice_wait.was_answering || list_empty(&tp->queue.waiting)))
			necmon_exchange_answer_notice(tp);
		else
			necmon_exchange_begin(tp);
		break;
	case NECMON_PHASE_SENDING:
		necmon_run_sending(tp);
		break;
	case NECMON_PHASE_WAITING:
		if (tp->urgent.shutting_down)
			exchange->deadline =
				min(exchange->deadline,
				    ktime_add_ms(tp->tx_end, necmon_urgent_timeout_ms(tp)));
		if (exchange->step == &exchange->answer)
			necmon_run_answer(tp);
		else if (necmon_request_id(exchange->step))
			necmon_run_waiting(tp);
		else
			necmon_run_broadcast(tp);
		break;
	case NECMON_PHASE_STUCK:
		necmon_run_stuck(tp);
		break;
	case NECMON_PHASE_SELECTED:
		necmon_run_selected(tp);
		break;
	case NECMON_PHASE_NOTICE:
		necmon_run_notice(tp);
		break;
	}
}

/* Deciding whether a received frame is the reply that the exchange is waiting for. */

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
		necmon_answers_rx(tp, necmon_addr_id(reply->source), match);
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
