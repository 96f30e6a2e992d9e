// SPDX-License-Identifier: GPL-2.0
#include "trace.h"
#include "transport/transport.h"

static void necmon_queue_count(struct necmon_queue *queue, struct necmon_request *req, int more)
{
	if (req->state != NECMON_REQ_WAITING || req->flags & NECMON_REQ_UNCOUNTED)
		return;
	queue->depth[req->prio] += more;
	if (req->flags & NECMON_REQ_UNPRIVILEGED)
		queue->unprivileged += more;
}

static void necmon_queue_unlink(struct necmon_queue *queue, struct necmon_request *req)
{
	necmon_queue_count(queue, req, -1);
	list_del(&req->node);
	req->state = NECMON_REQ_IDLE;
	req->in_flight = false;
}

/* The callback is called later, since it may change the queue while our caller is walking it. */
static void necmon_queue_finish(struct necmon_transport *tp, struct necmon_request *req, int err)
{
	trace_necmon_request_done(tp->number, req, err);
	necmon_queue_unlink(&tp->queue, req);
	req->error = err;
	req->not_before = 0;
	req->state = NECMON_REQ_FINISHED;
	list_add_tail(&req->node, &tp->queue.finished);
	necmon_transport_mark_dirty(tp);
}

void necmon_queue_run_callbacks(struct necmon_transport *tp)
{
	struct necmon_request *req;

	lockdep_assert_held(&tp->lock);
	while ((req = list_first_entry_or_null(&tp->queue.finished, typeof(*req), node))) {
		necmon_queue_unlink(&tp->queue, req);
		req->done(req, req->error);
	}
}

bool necmon_queue_fail_if_offline(struct necmon_transport *tp, struct necmon_request *req)
{
	bool has_had_try = req->flags & NECMON_REQ_READ_BACK && req->failures;
	unsigned int id = necmon_request_id(req);

	if (!id || (req->prio == NECMON_PRIO_WRITE && !has_had_try) ||
	    req->flags & (NECMON_REQ_RAW | NECMON_REQ_PROBE) || tp->links[id].online ||
	    necmon_link_is_busy(tp, id))
		return false;
	necmon_queue_finish(tp, req, req->error);
	return true;
}

void necmon_queue_continue(struct necmon_transport *tp, struct necmon_request *req)
{
	struct necmon_queue *queue = &tp->queue;
	struct necmon_request *before;

	lockdep_assert_held(&tp->lock);
	necmon_transport_mark_dirty(tp);
	req->traits = necmon_msg_traits(&req->msg);
	if (req->flags & NECMON_REQ_SLOW)
		req->traits |= NECMON_SLOW;
	req->error = -ETIMEDOUT;
	req->failures = 0;
	req->overtaken = 0;
	req->sent_value = necmon_msg_stored_value(&req->msg);
	req->turn = req->flags & NECMON_REQ_READ_BACK ? queue->next_seq++ : req->seq;
	req->sent_at = 0;
	req->busy_since = 0;
	req->reply.len = 0;

	list_for_each_entry_reverse(before, &queue->waiting, node) {
		if (before->seq <= req->seq)
			break;
	}
	list_add(&req->node, &before->node);
	req->state = NECMON_REQ_WAITING;
	necmon_queue_count(queue, req, 1);
	trace_necmon_request_queued(tp->number, req, 0);

	if (tp->stopped)
		necmon_queue_finish(tp, req, -ENODEV);
	else
		necmon_queue_fail_if_offline(tp, req);
}

void necmon_queue_follow(struct necmon_transport *tp, struct necmon_request *req,
			 const struct necmon_request *first)
{
	req->seq = first->seq;
	req->queued_at = tp->now;
	req->paused = first->paused;
	necmon_queue_continue(tp, req);
}

void necmon_queue_append(struct necmon_transport *tp, struct necmon_request *req)
{
	necmon_transport_mark_dirty(tp);
	req->seq = tp->queue.next_seq++;
	req->queued_at = tp->now;
	necmon_queue_continue(tp, req);
}

int necmon_queue_submit(struct necmon_transport *tp, struct necmon_request *req)
{
	lockdep_assert_held(&tp->lock);
	if (tp->queue.depth[req->prio] >= NECMON_QUEUE_DEPTH ||
	    (req->flags & NECMON_REQ_UNPRIVILEGED &&
	     tp->queue.unprivileged >= NECMON_UNPRIVILEGED_DEPTH)) {
		tp->stats[NECMON_STAT_QUEUE_FULL]++;
		return -EAGAIN;
	}
	necmon_queue_append(tp, req);
	return 0;
}

void necmon_queue_cancel(struct necmon_transport *tp, struct necmon_request *req)
{
	lockdep_assert_held(&tp->lock);
	if (!necmon_request_pending(req))
		return;
	trace_necmon_request_done(tp->number, req, -ECANCELED);
	necmon_queue_unlink(&tp->queue, req);
	necmon_transport_mark_dirty(tp);
}

void necmon_queue_set_priority(struct necmon_transport *tp, struct necmon_request *req,
			       enum necmon_priority prio)
{
	lockdep_assert_held(&tp->lock);
	necmon_queue_count(&tp->queue, req, -1);
	req->prio = prio;
	necmon_queue_count(&tp->queue, req, 1);
	necmon_transport_mark_dirty(tp);
}

void necmon_queue_pause(struct necmon_transport *tp, struct necmon_request *req, bool paused)
{
	lockdep_assert_held(&tp->lock);
	req->paused = paused;
	necmon_transport_mark_dirty(tp);
}

int necmon_queue_early_error(struct necmon_transport *tp, const struct necmon_request *req, int err)
{
	const struct necmon_exchange *exchange = &tp->exchange;

	if (necmon_request_write_in_flight(req) && exchange->step == &exchange->main &&
	    exchange->sent == exchange->size && necmon_tx_pending(tp))
		return -EINPROGRESS;
	return err;
}

void necmon_queue_expire(struct necmon_transport *tp, ktime_t stuck_at, u32 wait_ms)
{
	struct necmon_request *req, *next;

	list_for_each_entry_safe(req, next, &tp->queue.waiting, node) {
		unsigned int id = necmon_request_id(req);

		if (necmon_defer_until(tp, req->not_before) ||
		    necmon_defer_until(tp, ktime_add_ms(max(stuck_at, req->queued_at), wait_ms)))
			continue;
		necmon_queue_finish(tp, req, necmon_queue_early_error(tp, req, -ETIMEDOUT));
		if (id)
			necmon_link_unreachable(tp, id);
	}
}

void necmon_queue_abort(struct necmon_transport *tp, unsigned int id)
{
	struct necmon_request *req, *next;

	lockdep_assert_held(&tp->lock);
	list_for_each_entry_safe(req, next, &tp->queue.waiting, node) {
		if (!id || (necmon_request_id(req) == id && !(req->flags & NECMON_REQ_RAW)))
			necmon_queue_finish(tp, req, necmon_queue_early_error(tp, req, -ENODEV));
	}
}

/* Whether @req can take the reply to @sent. */
static bool necmon_is_same_read(const struct necmon_transport *tp, const struct necmon_request *req,
				const struct necmon_request *sent)
{
	return req->traits & NECMON_READS && !((req->flags | sent->flags) & NECMON_REQ_RAW) &&
	       req->selection == sent->selection && necmon_msg_equal(&req->msg, &sent->msg) &&
	       tp->now >= req->not_before;
}

static bool necmon_is_mergeable(const struct necmon_request *req)
{
	return req->flags & NECMON_REQ_MERGEABLE && req->msg.type == NECMON_SET;
}

/*
 * Merging stops at any other kind of write to that display, such as a change of input, since a value
 * may depend on that.
 * Return: the next set after @first that can be sent in its place, or NULL.
 */
static struct necmon_request *necmon_queue_next_to_merge(struct necmon_transport *tp,
							 struct necmon_request *first)
{
	struct necmon_request *req = first;

	if (!necmon_is_mergeable(first))
		return NULL;
	list_for_each_entry_continue(req, &tp->queue.waiting, node) {
		bool same_dest = req->msg.dest == first->msg.dest;

		if (req->prio != NECMON_PRIO_WRITE ||
		    (!same_dest && necmon_request_id(req) && necmon_request_id(first)))
			continue;
		if (!same_dest || !necmon_is_mergeable(req) || req->paused)
			break;
		if (necmon_msg_opcode(&req->msg) != necmon_msg_opcode(&first->msg))
			continue;
		if (req->selection != first->selection || req->flags != first->flags)
			break;
		return req;
	}
	return NULL;
}

const struct necmon_request *necmon_queue_merged(struct necmon_transport *tp,
						 struct necmon_request *req)
{
	for (struct necmon_request *next = req; next; next = necmon_queue_next_to_merge(tp, next))
		req = next;
	return req;
}

const struct necmon_request *necmon_queue_dispatch(struct necmon_transport *tp,
						   struct necmon_request *chosen)
{
	struct necmon_request *req;

	chosen->in_flight = true;
	if (chosen->sent_at)
		tp->stats[NECMON_STAT_RETRIES]++;
	else
		chosen->sent_at = tp->now;
	while ((req = necmon_queue_next_to_merge(tp, chosen))) {
		req->in_flight = true;
		tp->stats[NECMON_STAT_MERGED_WRITES]++;
		chosen = req;
	}

	/*
	 * An identical read gets a good reply whether it is in flight or not. Being in flight makes
	 * it share a failure too. That would be unfair after a probe's short timeout, and to a read
	 * that has only one try.
	 */
	list_for_each_entry(req, &tp->queue.waiting, node) {
		if (!(chosen->flags & NECMON_REQ_PROBE) && req->flags & NECMON_REQ_REPEATABLE &&
		    necmon_is_same_read(tp, req, chosen))
			req->in_flight = true;
	}
	return chosen;
}

struct necmon_request *necmon_queue_first_in_flight(struct necmon_transport *tp)
{
	struct necmon_request *req;

	list_for_each_entry(req, &tp->queue.waiting, node) {
		if (req->in_flight && (!req->paused || req->traits & NECMON_READS) &&
		    necmon_msg_equal(&req->msg, &tp->exchange.main.msg))
			return req;
	}
	return NULL;
}

void necmon_queue_undispatch(struct necmon_transport *tp)
{
	struct necmon_request *req;

	list_for_each_entry(req, &tp->queue.waiting, node)
		req->in_flight = false;
}

/* Return: whether the request has a try left. */
static bool necmon_count_failure(struct necmon_transport *tp, struct necmon_request *req,
				 unsigned int reasons)
{
	if (reasons & NECMON_RETRY_BUSY) {
		req->busy_since = req->busy_since ?: tp->now;
		if (tp->now < ktime_add_ms(req->busy_since, NECMON_BUSY_MS))
			return true;
	}
	return req->failures++ < tp->tunables[NECMON_RETRIES];
}

static void necmon_complete_failure(struct necmon_transport *tp, struct necmon_request *req,
				    int err, unsigned int reasons)
{
	bool unsent = reasons & NECMON_RETRY_UNSENT;
	bool is_owners = req->flags & NECMON_REQ_OWN_RETRY && err != -EBUSY && !unsent;
	bool has_try = necmon_count_failure(tp, req, reasons);

	req->in_flight = false;
	/* An earlier NULL or damaged reply tells the user more than a timeout does. */
	if (err != -ETIMEDOUT || is_owners)
		req->error = err;
	if (is_owners || !has_try || !(req->flags & NECMON_REQ_REPEATABLE || unsent))
		necmon_queue_finish(tp, req, req->error);
}

void necmon_queue_complete(struct necmon_transport *tp, const struct necmon_request *sent, int err,
			   unsigned int reasons)
{
	bool answered = !err || err == -EOPNOTSUPP || err == -ERANGE;
	struct necmon_request *req, *next;
	unsigned int served = 0;

	if (sent->flags & NECMON_REQ_RAW && sent->reply.len) {
		answered = true;
		err = 0;
	}
	list_for_each_entry_safe(req, next, &tp->queue.waiting, node) {
		if (!req->in_flight && !(answered && necmon_is_same_read(tp, req, sent)))
			continue;
		req->sent_value = sent->sent_value;
		if (!answered) {
			necmon_complete_failure(tp, req, err, reasons);
		} else {
			if (served++ && req->traits & NECMON_READS)
				tp->stats[NECMON_STAT_SHARED_READS]++;
			req->reply = sent->reply;
			necmon_queue_finish(tp, req, err);
		}
	}
}
