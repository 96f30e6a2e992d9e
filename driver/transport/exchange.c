// SPDX-License-Identifier: GPL-2.0
#include "codec/reply.h"
#include "trace.h"
#include "transport/transport.h"

#define PROBE_TIMEOUT_MS    600U
#define SLOW_TIMEOUT_FACTOR 3

/* Nothing tells us when a frame has left: allow ten bits a byte at 9600 bit/s, and USB's delay. */
#define BYTE_US	   1042
#define ADAPTER_US 15000
/* Not every tty wakes us when it has room. */
#define WRITE_RETRY_MS 10
#define STUCK_CHECK_MS 50
/* However short the timeout, a request waits this long for a port that is stuck. */
#define STUCK_WAIT_MIN_MS 2000U

bool necmon_exchange_selector(const struct necmon_bus *bus, const struct necmon_request *req,
			      struct necmon_msg *msg)
{
	unsigned int id = necmon_request_id(req);
	int selector;

	if (!req->selection)
		return false;
	selector = necmon_selector_needed_by(&req->msg);
	/* A raw client has sent its own, which we repeat only if it may have been undone. */
	if (selector < 0 ||
	    (req->flags & NECMON_REQ_RAW && bus->peers[id].selected[selector] == req->selection))
		return false;
	necmon_msg_set(msg, req->msg.dest, necmon_selector_opcode(selector), req->selection);
	return true;
}

static u32 reply_timeout(const struct necmon_bus *bus, const struct necmon_request *req)
{
	const struct necmon_peer *peer = &bus->peers[necmon_request_id(req)];
	u32 timeout = bus->tunables[NECMON_TIMEOUT_MS];

	if (!necmon_request_id(req))
		return timeout;
	if (req->flags & NECMON_REQ_PROBE)
		return min(timeout, PROBE_TIMEOUT_MS);
	/* A repeat also takes the late reply to an earlier try, so it needs no long wait. */
	if (req->traits & NECMON_SLOW && !(req->flags & NECMON_REQ_REPEATABLE && peer->silences))
		return timeout * SLOW_TIMEOUT_FACTOR;
	/* The last try makes up for the pause before the first: a dead display takes no longer. */
	if (req->failures && req->failures == bus->tunables[NECMON_RETRIES] && peer->silences)
		timeout -= min_t(s64, ktime_ms_delta(req->sent_at, req->queued_at),
				 min(bus->tunables[NECMON_INTERVAL_MS], timeout / 2));
	return timeout;
}

static void send_step(struct necmon_bus *bus, struct necmon_request *step)
{
	struct necmon_exchange *exchange = &bus->exchange;

	/* What began to arrive before the question is not its answer. */
	necmon_parser_flush(&bus->parser);

	step->reply.len = 0;
	exchange->step = step;
	exchange->phase = NECMON_PHASE_SENDING;
	exchange->deadline = ktime_add_ms(bus->now, bus->tunables[NECMON_TIMEOUT_MS]);
	exchange->error = -ETIMEDOUT;
	exchange->has_left = false;
	exchange->size = necmon_frame_encode(&step->msg, exchange->frame);
	exchange->sent = 0;

	necmon_peer_sending(bus, step);
	necmon_overdue_sending(bus, step);
	if (necmon_request_id(step))
		bus->observer->sending(bus, step);
	necmon_bus_kick(bus);
}

static void begin(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;
	struct necmon_request *lead = necmon_schedule_next(bus);

	if (!lead)
		return;
	exchange->main = *necmon_queue_board(bus, lead);
	exchange->timeout_ms = reply_timeout(bus, lead);
	exchange->select.traits = NECMON_SELECTS;
	exchange->select.flags = lead->flags;
	if (necmon_exchange_selector(bus, lead, &exchange->select.msg))
		send_step(bus, &exchange->select);
	else
		send_step(bus, &exchange->main);
}

static void end(struct necmon_bus *bus)
{
	bus->exchange.phase = NECMON_PHASE_IDLE;
	necmon_schedule_done(bus);
	necmon_bus_kick(bus);
}

/* The step on the line is over. */
static void conclude(struct necmon_bus *bus, int err)
{
	struct necmon_exchange *exchange = &bus->exchange;
	struct necmon_request *step = exchange->step;
	unsigned int excuses = 0;

	necmon_overdue_outcome(bus, step, err);
	if (necmon_request_id(step)) {
		if (necmon_peer_outcome(bus, step, err))
			excuses |= NECMON_EXCUSE_BUSY;
		if (!err)
			bus->observer->answered(bus, step);
	}

	if (step == &exchange->select) {
		if (!err && step->reply.len &&
		    necmon_is_above_max(exchange->main.selection,
					necmon_reply_param(&step->reply).max))
			err = -ERANGE;
		/* A raw client gets the display's own word on its frame. */
		if (!err ||
		    (step->flags & NECMON_REQ_RAW && (err == -ERANGE || err == -EOPNOTSUPP))) {
			exchange->phase = NECMON_PHASE_SELECTED;
			necmon_bus_kick(bus);
			return;
		}
		exchange->main.reply.len = 0;
		if (err == -EBUSY)
			exchange->main.reply = step->reply;
		excuses |= NECMON_EXCUSE_UNSENT;
	}
	necmon_queue_settle(bus, &exchange->main, err, excuses);
	end(bus);
}

static void abandon(struct necmon_bus *bus)
{
	necmon_queue_unboard(bus);
	end(bus);
}

static void stall(struct necmon_bus *bus)
{
	bus->stats[NECMON_STAT_TX_STALLS]++;
	bus->discarded = false;
	bus->stalled = !bus->relay.on;
}

static bool has_backlog(struct necmon_bus *bus)
{
	return bus->line->backlog(bus) || (bus->relay.on && bus->relay.done != bus->relay.written);
}

static void note_spoken(struct necmon_bus *bus)
{
	bus->spoke_at = ktime_add_us(bus->now, bus->exchange.size * BYTE_US + ADAPTER_US);
}

static void await_reply(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;
	u32 timeout = bus->tunables[NECMON_TIMEOUT_MS];

	if (exchange->step == &exchange->main)
		timeout = exchange->timeout_ms;
	exchange->phase = NECMON_PHASE_WAITING;
	exchange->deadline = ktime_add_ms(bus->spoke_at, timeout);
	necmon_bus_kick(bus);
}

static void keep_sending(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;
	size_t taken;

	/* A display ignores half a frame, so a write can be taken back up to its last byte. */
	if (!(exchange->step->traits & NECMON_READS) && !necmon_queue_first_on_line(bus)) {
		abandon(bus);
		return;
	}
	taken = bus->line->write(bus, exchange->frame + exchange->sent,
				 exchange->size - exchange->sent);
	if (taken) {
		necmon_bus_kick(bus);
		exchange->sent += taken;
		bus->relay.written += taken;
		note_spoken(bus);
		exchange->deadline = ktime_add_ms(bus->now, bus->tunables[NECMON_TIMEOUT_MS]);
	}

	if (exchange->sent == exchange->size) {
		trace_necmon_frame_sent(bus->number, &exchange->step->msg);
		bus->stats[NECMON_STAT_TX_FRAMES]++;
		await_reply(bus);
	} else if (necmon_bus_due(bus, exchange->deadline)) {
		stall(bus);
		conclude(bus, -ETIMEDOUT);
	} else {
		necmon_bus_due(bus, ktime_add_ms(bus->now, WRITE_RETRY_MS));
	}
}

static void get_stuck(struct necmon_bus *bus)
{
	necmon_bus_warn(bus, "the port is not sending\n");
	stall(bus);
	bus->exchange.phase = NECMON_PHASE_STUCK;
	bus->exchange.stuck_at = bus->now;
	necmon_bus_kick(bus);
}

/*
 * Most USB adapters cannot take a frame back. It goes out whenever the port recovers, and so would
 * every frame behind it. So the exchange lasts until then, and requests fail without being sent.
 */
static void stay_stuck(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;
	u32 wait_ms = bus->tunables[NECMON_TIMEOUT_MS] * bus->tunables[NECMON_RETRIES];

	if (has_backlog(bus)) {
		bus->discarded = false;
		necmon_queue_give_up(bus, exchange->stuck_at, max(wait_ms, STUCK_WAIT_MIN_MS),
				     exchange->step == &exchange->main &&
					     !(exchange->main.traits & NECMON_READS));
		if (!list_empty(&bus->queue.waiting))
			necmon_bus_due(bus, ktime_add_ms(bus->now, STUCK_CHECK_MS));
	} else if (bus->discarded || bus->relay.error) {
		conclude(bus, -ETIMEDOUT);
	} else {
		exchange->error = -ETIMEDOUT;
		note_spoken(bus);
		await_reply(bus);
	}
}

/* A broadcast is done once it has left, but keeps the line for the replies that it may draw. */
static void keep_broadcasting(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;
	bool backlog;

	if (!necmon_bus_due(bus, bus->spoke_at))
		return;
	backlog = !exchange->has_left && has_backlog(bus);
	if (!exchange->has_left && !backlog && !bus->relay.error) {
		exchange->has_left = true;
		bus->observer->sending(bus, exchange->step);
		necmon_peer_broadcast(bus, exchange->step);
		if (!(exchange->main.flags & NECMON_REQ_RAW))
			necmon_queue_settle(bus, &exchange->main, 0, 0);
	}

	if (!necmon_bus_due(bus, exchange->deadline)) {
		if (backlog)
			necmon_bus_due(bus, ktime_add_ms(bus->now, WRITE_RETRY_MS));
	} else if (backlog) {
		get_stuck(bus);
	} else {
		conclude(bus, exchange->has_left ? 0 : -ETIMEDOUT);
	}
}

/* Damage does not end the wait: it may have been noise, with the reply yet to come. */
static void keep_waiting(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;

	if (!necmon_bus_due(bus, exchange->deadline))
		return;
	necmon_parser_flush(&bus->parser);
	if (exchange->phase != NECMON_PHASE_WAITING)
		return;
	if (has_backlog(bus)) {
		get_stuck(bus);
		return;
	}

	if (exchange->error == -ETIMEDOUT && exchange->step->flags & NECMON_REQ_PROBE)
		bus->stats[NECMON_STAT_SILENT_PROBES]++;
	else if (exchange->error == -ETIMEDOUT)
		bus->stats[NECMON_STAT_TIMEOUTS]++;
	conclude(bus, exchange->error);
}

void necmon_exchange_advance(struct necmon_bus *bus)
{
	struct necmon_exchange *exchange = &bus->exchange;

	switch (exchange->phase) {
	case NECMON_PHASE_IDLE:
		begin(bus);
		break;
	case NECMON_PHASE_SENDING:
		keep_sending(bus);
		break;
	case NECMON_PHASE_WAITING:
		if (necmon_request_id(exchange->step))
			keep_waiting(bus);
		else
			keep_broadcasting(bus);
		break;
	case NECMON_PHASE_STUCK:
		stay_stuck(bus);
		break;
	case NECMON_PHASE_SELECTED:
		if (!necmon_queue_first_on_line(bus))
			abandon(bus);
		else if (necmon_schedule_may_send(bus))
			send_step(bus, &exchange->main);
		break;
	}
}

void necmon_exchange_damaged(struct necmon_bus *bus, u8 source)
{
	struct necmon_exchange *exchange = &bus->exchange;

	if (exchange->phase == NECMON_PHASE_WAITING && source == exchange->step->msg.dest)
		exchange->error = -EBADMSG;
}

/* The next value depends on a selector, so the echo of another selection will not do. */
static bool echoes_another_selection(const struct necmon_request *req,
				     const struct necmon_msg *reply)
{
	struct necmon_param param = necmon_reply_param(reply);
	int asked = necmon_msg_value(&req->msg);

	return req->traits & NECMON_SELECTS && asked > 0 &&
	       !necmon_is_above_max(asked, param.max) && param.value != asked;
}

/*
 * A write must not fail by what may be the late reply to another frame: not while its own is still
 * in the port, and not by NULL if it has only one try.
 */
static bool must_doubt(struct necmon_bus *bus, const struct necmon_request *req,
		       enum necmon_match match)
{
	if (match == NECMON_MATCH_OK || req->traits & NECMON_READS)
		return false;
	return bus->line->backlog(bus) ||
	       (match == NECMON_MATCH_NULL && !(req->flags & NECMON_REQ_REPEATABLE) &&
		necmon_overdue_is_owed(bus, req->msg.dest));
}

/* Only a raw client wants to know what displays say to a broadcast. */
static void overhear(struct necmon_bus *bus, const struct necmon_msg *reply)
{
	struct necmon_request *req = necmon_queue_first_on_line(bus);
	struct necmon_exchange *exchange = &bus->exchange;

	if (!req || !(req->flags & NECMON_REQ_RAW) || exchange->step != &exchange->main)
		return;
	if (!exchange->main.reply.len)
		exchange->main.reply = *reply;
	if (req->overheard)
		req->overheard(req, reply);
}

bool necmon_exchange_offer(struct necmon_bus *bus, const struct necmon_msg *reply)
{
	static const int errors[] = {
		[NECMON_MATCH_NULL] = -EBUSY,
		[NECMON_MATCH_MALFORMED] = -EBADMSG,
		[NECMON_MATCH_REFUSED] = -EOPNOTSUPP,
		[NECMON_MATCH_OK] = 0,
	};
	struct necmon_exchange *exchange = &bus->exchange;
	struct necmon_request *step = exchange->step;
	enum necmon_match match;

	if (exchange->phase != NECMON_PHASE_WAITING && exchange->phase != NECMON_PHASE_STUCK)
		return false;
	match = necmon_reply_match(&step->msg, reply);
	if (match == NECMON_MATCH_NONE ||
	    (match == NECMON_MATCH_OK && echoes_another_selection(step, reply)))
		return false;
	if (match == NECMON_MATCH_NULL)
		bus->stats[NECMON_STAT_RX_NULLS]++;

	if (!necmon_request_id(step)) {
		overhear(bus, reply);
	} else if (match == NECMON_MATCH_MALFORMED && !(step->flags & NECMON_REQ_RAW)) {
		bus->stats[NECMON_STAT_RX_ERRORS]++;
		bus->stats[NECMON_STAT_RX_MALFORMED]++;
		exchange->error = -EBADMSG;
	} else if (must_doubt(bus, step, match)) {
		step->reply = *reply;
		exchange->error = errors[match];
	} else {
		/* It has been answered, so it has left, whatever we had reckoned. */
		bus->spoke_at = min(bus->spoke_at, bus->now);
		step->reply = *reply;
		bus->answered = step->msg;
		bus->answered_at = bus->now;
		conclude(bus, errors[match]);
	}
	return true;
}
