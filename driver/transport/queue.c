// SPDX-License-Identifier: GPL-2.0
#include "trace.h"
#include "transport/transport.h"

static void dequeue(struct necmon_queue *queue, struct necmon_request *req)
{
	if (req->state == NECMON_REQ_WAITING) {
		queue->depth[req->class]--;
		queue->guests -= !!(req->flags & NECMON_REQ_GUEST);
	}
	list_del(&req->node);
	req->state = NECMON_REQ_IDLE;
	req->on_line = false;
}

/* The callback comes later, so that nobody who walks the queue finds it changed. */
static void finish(struct necmon_bus *bus, struct necmon_request *req, int err)
{
	if (req->reading_back)
		necmon_readback_end(req);
	trace_necmon_request_done(bus->number, req, err);
	dequeue(&bus->queue, req);
	req->error = err;
	req->state = NECMON_REQ_FINISHED;
	list_add_tail(&req->node, &bus->queue.finished);
	necmon_bus_kick(bus);
}

void necmon_queue_deliver(struct necmon_bus *bus)
{
	struct necmon_request *req;

	while ((req = list_first_entry_or_null(&bus->queue.finished, typeof(*req), node))) {
		dequeue(&bus->queue, req);
		req->done(req, req->error);
	}
}

bool necmon_queue_fail_if_offline(struct necmon_bus *bus, struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);

	if (!id || req->class == NECMON_CLASS_WRITE ||
	    req->flags & (NECMON_REQ_RAW | NECMON_REQ_PROBE) || bus->peers[id].online ||
	    necmon_peer_is_busy(bus, id))
		return false;
	finish(bus, req, req->error);
	return true;
}

void necmon_queue_continue(struct necmon_bus *bus, struct necmon_request *req)
{
	struct necmon_queue *queue = &bus->queue;
	struct necmon_request *before;

	necmon_bus_kick(bus);
	req->traits = necmon_msg_traits(&req->msg);
	if (req->flags & NECMON_REQ_SLOW)
		req->traits |= NECMON_SLOW;
	req->error = -ETIMEDOUT;
	req->failures = 0;
	req->passed = 0;
	req->reading_back = false;
	req->sent_at = 0;
	req->excused_at = 0;
	req->reply.len = 0;

	list_for_each_entry_reverse(before, &queue->waiting, node) {
		if (before->seq < req->seq)
			break;
	}
	list_add(&req->node, &before->node);
	req->state = NECMON_REQ_WAITING;
	queue->depth[req->class]++;
	queue->guests += !!(req->flags & NECMON_REQ_GUEST);
	trace_necmon_request_queued(bus->number, req, 0);

	if (bus->dead)
		finish(bus, req, -ENODEV);
	else
		necmon_queue_fail_if_offline(bus, req);
}

void necmon_queue_append(struct necmon_bus *bus, struct necmon_request *req)
{
	necmon_bus_kick(bus);
	req->seq = bus->queue.next_seq++;
	req->queued_at = bus->now;
	necmon_queue_continue(bus, req);
}

int necmon_queue_submit(struct necmon_bus *bus, struct necmon_request *req)
{
	if (bus->queue.depth[req->class] >= NECMON_QUEUE_DEPTH ||
	    (req->flags & NECMON_REQ_GUEST && bus->queue.guests >= NECMON_GUEST_DEPTH)) {
		bus->stats[NECMON_STAT_QUEUE_FULL]++;
		return -EAGAIN;
	}
	necmon_queue_append(bus, req);
	return 0;
}

void necmon_queue_cancel(struct necmon_bus *bus, struct necmon_request *req)
{
	if (!necmon_request_pending(req))
		return;
	trace_necmon_request_done(bus->number, req, -ECANCELED);
	dequeue(&bus->queue, req);
	necmon_bus_kick(bus);
}

void necmon_queue_pause(struct necmon_bus *bus, struct necmon_request *req, bool paused)
{
	req->paused = paused;
	necmon_bus_kick(bus);
}

void necmon_queue_give_up(struct necmon_bus *bus, ktime_t stuck_at, u32 wait_ms, bool is_write)
{
	struct necmon_request *req, *next;

	list_for_each_entry_safe(req, next, &bus->queue.waiting, node) {
		unsigned int id = necmon_request_id(req);

		if (!necmon_bus_due(bus, ktime_add_ms(max(stuck_at, req->queued_at), wait_ms)))
			continue;
		finish(bus, req, req->on_line && is_write ? -EINPROGRESS : -ETIMEDOUT);
		if (id)
			necmon_peer_unreachable(bus, id);
	}
}

void necmon_queue_abort(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_request *req, *next;

	list_for_each_entry_safe(req, next, &bus->queue.waiting, node) {
		if (!id || (necmon_request_id(req) == id && !(req->flags & NECMON_REQ_RAW)))
			finish(bus, req, -ENODEV);
	}
}

static bool is_same_read(const struct necmon_request *a, const struct necmon_request *b)
{
	return a->traits & NECMON_READS && !((a->flags | b->flags) & NECMON_REQ_RAW) &&
	       a->selection == b->selection && necmon_msg_equal(&a->msg, &b->msg);
}

static bool is_mergeable(const struct necmon_request *req)
{
	return req->flags & NECMON_REQ_MERGEABLE && req->msg.type == NECMON_SET;
}

/* No value moves ahead of a write that it may depend on, such as a change of input. */
static const struct necmon_request *board_writes(struct necmon_bus *bus,
						 struct necmon_request *lead)
{
	struct necmon_request *req = lead, *last = lead;

	list_for_each_entry_continue(req, &bus->queue.waiting, node) {
		bool same_dest = req->msg.dest == lead->msg.dest;

		if (req->class != NECMON_CLASS_WRITE ||
		    (!same_dest && necmon_request_id(req) && necmon_request_id(lead)))
			continue;
		if (!same_dest || !is_mergeable(req) || req->paused)
			break;
		if (necmon_msg_opcode(&req->msg) != necmon_msg_opcode(&lead->msg))
			continue;
		if (req->selection != lead->selection || req->flags != lead->flags)
			break;
		req->on_line = true;
		last = req;
		bus->stats[NECMON_STAT_MERGED_WRITES]++;
	}
	return last;
}

const struct necmon_request *necmon_queue_board(struct necmon_bus *bus, struct necmon_request *lead)
{
	struct necmon_request *req;

	lead->on_line = true;
	if (lead->sent_at)
		bus->stats[NECMON_STAT_RETRIES]++;
	else
		lead->sent_at = bus->now;
	if (is_mergeable(lead))
		return board_writes(bus, lead);

	/*
	 * Any identical read gets the answer. Those that board also share a failure, which would be
	 * unfair after a probe's short timeout, or to one that has a single try.
	 */
	list_for_each_entry(req, &bus->queue.waiting, node) {
		if (!(lead->flags & NECMON_REQ_PROBE) && req->flags & NECMON_REQ_REPEATABLE &&
		    is_same_read(req, lead))
			req->on_line = true;
	}
	return lead;
}

struct necmon_request *necmon_queue_first_on_line(struct necmon_bus *bus)
{
	struct necmon_request *req;

	list_for_each_entry(req, &bus->queue.waiting, node) {
		if (req->on_line && (!req->paused || req->traits & NECMON_READS))
			return req;
	}
	return NULL;
}

void necmon_queue_unboard(struct necmon_bus *bus)
{
	struct necmon_request *req;

	list_for_each_entry(req, &bus->queue.waiting, node)
		req->on_line = false;
}

/* Return: whether the request has a try left. */
static bool count_failure(struct necmon_bus *bus, struct necmon_request *req, unsigned int excuses)
{
	if (excuses & NECMON_EXCUSE_BUSY) {
		req->excused_at = req->excused_at ?: bus->now;
		if (bus->now < ktime_add_ms(req->excused_at, NECMON_BUSY_MS))
			return true;
	}
	return req->failures++ < bus->tunables[NECMON_RETRIES];
}

static void settle_failure(struct necmon_bus *bus, struct necmon_request *req,
			   const struct necmon_request *sent, int err, unsigned int excuses)
{
	bool repeatable = req->flags & NECMON_REQ_REPEATABLE;
	bool unsent = excuses & NECMON_EXCUSE_UNSENT;
	bool has_try = count_failure(bus, req, excuses);

	req->on_line = false;
	/* Silence says the least about what is wrong. */
	if (err != -ETIMEDOUT)
		req->error = err;

	if (err != -EBUSY && !unsent && necmon_readback_applies(req)) {
		necmon_readback_begin(req, sent);
	} else if (!has_try || !(repeatable || unsent || req->reading_back)) {
		finish(bus, req, req->error);
	} else if (req->reading_back && repeatable && err == -ETIMEDOUT &&
		   req->msg.type == NECMON_COMMAND) {
		/* A display that is off may hear nothing but the power command itself. */
		necmon_readback_end(req);
	}
}

static void settle_read_back(struct necmon_bus *bus, struct necmon_request *req,
			     const struct necmon_request *sent, int err)
{
	req->on_line = false;
	necmon_readback_end(req);
	if (!err && necmon_readback_confirm(req, &sent->reply))
		finish(bus, req, 0);
	else if (!(req->flags & NECMON_REQ_REPEATABLE) ||
		 req->failures > bus->tunables[NECMON_RETRIES])
		finish(bus, req, req->error == -EBUSY ? -ETIMEDOUT : req->error);
}

void necmon_queue_settle(struct necmon_bus *bus, const struct necmon_request *sent, int err,
			 unsigned int excuses)
{
	bool answered = !err || err == -EOPNOTSUPP || err == -ERANGE;
	struct necmon_request *req, *next;
	unsigned int served = 0;

	if (sent->flags & NECMON_REQ_RAW && sent->reply.len) {
		answered = true;
		err = 0;
	}
	list_for_each_entry_safe(req, next, &bus->queue.waiting, node) {
		if (!req->on_line && !(answered && is_same_read(req, sent)))
			continue;
		if (!answered) {
			settle_failure(bus, req, sent, err, excuses);
		} else if (req->reading_back) {
			settle_read_back(bus, req, sent, err);
		} else {
			if (served++ && req->traits & NECMON_READS)
				bus->stats[NECMON_STAT_SHARED_READS]++;
			req->reply = sent->reply;
			finish(bus, req, err);
		}
	}
}
