// SPDX-License-Identifier: GPL-2.0
#include <linux/bitmap.h>

#include "transport/transport.h"

/* After a poll, polling stays off the line for so long that it gets one part in this many. */
#define POLL_SHARE 4

/*
 * A program needs a moment to queue its next request. With no packet interval, polls and refreshes
 * would slip into each such gap, so they leave the line free for this long after a user's request.
 */
#define NEXT_REQUEST_MS 100

/*
 * Entries in the table of late replies that background work must leave free. With a long timeout, a
 * scan's unanswered probes would otherwise fill it, and then nothing could be sent.
 */
#define LATE_REPLIES_FOR_USERS 4

/*
 * How many slow writes may overtake a read of the same display before the read goes first. Polls
 * wait for minutes on a long daisy chain, and a broadcast must seldom have to wait for all of them.
 */
#define OVERTAKES_OF_USER	2
#define OVERTAKES_OF_BACKGROUND 8

/* The time on the wire of the longest frame, and of a set and its repeat. */
#define FRAMES_MS 400

/*
 * A queue that has been skipped this often in a row goes next. Writes are the first choice anyway.
 * With its time off the line, polling gets about one frame in 20 during a job.
 */
static const unsigned int max_skips[NECMON_QUEUES] = {
	[NECMON_PRIO_WRITE] = UINT_MAX, [NECMON_PRIO_READ] = 4,	   [NECMON_PRIO_SCAN] = 8,
	[NECMON_PRIO_POLL] = 16,	[NECMON_PRIO_REFRESH] = 8, [NECMON_QUEUE_BUSY] = 1,
};

/* What a queue would send if it were chosen. */
struct candidate {
	struct necmon_request *req;
	unsigned int id; /* the display; for a broadcast, the busy one that it waits for, or 0 */
	bool ready_probe; /* send a ready probe in place of the request */
};

bool necmon_urgent_in_flight(const struct necmon_transport *tp)
{
	return tp->exchange.step == &tp->exchange.urgent;
}

u32 necmon_urgent_timeout_ms(const struct necmon_transport *tp)
{
	u32 timeout = tp->tunables[NECMON_TIMEOUT_MS];

	return tp->urgent.shutting_down ? min(timeout, NECMON_PROBE_TIMEOUT_MS) : timeout;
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

/*
 * The manuals ask for a pause of more than the interval, hence the extra millisecond. @last_byte
 * may also be early by one step of the clock, which is a whole tick if the clock counts jiffies.
 */
static ktime_t necmon_after_interval(const struct necmon_transport *tp,
				     const struct necmon_request *req, ktime_t last_byte)
{
	u32 interval = necmon_pacing_interval_ms(tp, req);

	return interval ? ktime_add_ms(last_byte + tp->clock_step, interval + 1) : last_byte;
}

bool necmon_schedule_defer_for_interval(struct necmon_transport *tp,
					const struct necmon_request *req)
{
	struct necmon_schedule *schedule = &tp->schedule;
	ktime_t last_rx;

	/* Received bytes restart the interval, but for timeout_ms at most: noise may never end. */
	schedule->wanted_at = schedule->wanted_at ?: tp->now;
	last_rx = min(tp->last_rx,
		      ktime_add_ms(schedule->wanted_at, tp->tunables[NECMON_TIMEOUT_MS]));
	/* The watchdog's bound has no room for that, so while its frame is due only frames do. */
	if (tp->urgent.at <= tp->now)
		last_rx = min(last_rx, max(tp->last_frame_rx, schedule->wanted_at));
	if (necmon_defer_until(tp, necmon_after_interval(tp, req, max(tp->tx_end, last_rx))))
		return true;
	schedule->wanted_at = 0;
	return false;
}

/*
 * Call this for each write, oldest first. @seen collects the IDs that have an older write; bit 0 is
 * for broadcasts.
 *
 * The writes that reach one display keep their order.
 */
static bool necmon_write_may_go(unsigned long *seen, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	bool behind = id ? test_bit(id, seen) || test_bit(0, seen) :
			   !bitmap_empty(seen, NECMON_IDS);

	__set_bit(id, seen);
	return !behind;
}

static bool necmon_is_delayed_by(const struct necmon_request *req,
				 const struct necmon_request *slow)
{
	return req->prio != NECMON_PRIO_WRITE && necmon_request_id(req) &&
	       (req->msg.dest == slow->msg.dest || !necmon_request_id(slow));
}

/*
 * Each slow write leaves its displays busy, so a steady run of them would starve every read.
 * Return: a read that has to go before @write, or NULL.
 */
static struct necmon_request *necmon_find_starving_read(struct necmon_transport *tp,
							const struct necmon_request *write)
{
	struct necmon_request *req;

	if (!(write->traits & NECMON_SLOW) || write->sent_at)
		return NULL;
	list_for_each_entry(req, &tp->queue.waiting, node) {
		unsigned int limit = req->prio == NECMON_PRIO_READ ? OVERTAKES_OF_USER :
								     OVERTAKES_OF_BACKGROUND;

		if (necmon_is_delayed_by(req, write) && !req->paused && req->overtaken >= limit)
			return req;
	}
	return NULL;
}

/*
 * Counts a slow write against the reads that it has overtaken. A count is reset when a request of
 * the same priority is sent to that display while it is ready, whatever comes of it. Otherwise a
 * read that keeps failing would hold the writes back for ever.
 */
static void necmon_count_overtaking(struct necmon_transport *tp, const struct necmon_request *sent)
{
	bool is_ready = !necmon_link_is_busy(tp, necmon_request_id(sent));
	struct necmon_request *req;

	list_for_each_entry(req, &tp->queue.waiting, node) {
		if (sent->traits & NECMON_SLOW && necmon_is_delayed_by(req, sent) &&
		    req->overtaken < U8_MAX)
			req->overtaken++;
		else if (is_ready && req->prio == sent->prio && req->msg.dest == sent->msg.dest)
			req->overtaken = 0;
	}
}

static bool necmon_defer_for_late_reply(struct necmon_transport *tp, struct necmon_request *first)
{
	const struct necmon_request *req = necmon_queue_merged(tp, first);
	bool idempotent = req->flags & NECMON_REQ_REPEATABLE ||
			  req->traits & (NECMON_READS | NECMON_SELECTS) ||
			  necmon_msg_is_about_power(&req->msg);
	struct necmon_msg *select = &tp->schedule.scratch;

	/* Only a raw client gets the replies to a broadcast, so others cannot get a wrong one. */
	if (!necmon_request_id(req) && !(req->flags & NECMON_REQ_RAW))
		return false;
	return necmon_late_reply_defer(tp, &req->msg, req->selection, idempotent) ||
	       (necmon_link_selector_msg(tp, req, select) &&
		necmon_late_reply_defer(tp, select, 0, true));
}

static bool necmon_defer_for_busy(struct necmon_transport *tp, unsigned int id)
{
	return necmon_defer_until(tp, tp->links[id].busy_until);
}

/* Orders the requests to one busy display; lower goes first. Power queries get every other try. */
static int necmon_busy_rank(const struct necmon_transport *tp, const struct candidate *candidate)
{
	if (candidate->req->prio == NECMON_PRIO_READ && necmon_msg_asks_power(&candidate->req->msg))
		return necmon_link_is_power_turn(tp, candidate->id) ? -1 : NECMON_PRIOS;
	return candidate->req->prio;
}

/* Busy displays take turns. */
static bool necmon_busy_goes_before(const struct necmon_transport *tp, const struct candidate *new,
				    const struct candidate *old)
{
	if (!old->req)
		return true;
	if (new->id == old->id)
		return necmon_busy_rank(tp, new) < necmon_busy_rank(tp, old);
	return tp->links[new->id].tried_at < tp->links[old->id].tried_at;
}

static bool necmon_defer_candidate(struct necmon_transport *tp, const struct candidate *candidate)
{
	struct necmon_msg *ready_probe = &tp->schedule.scratch;

	if (!candidate->ready_probe)
		return necmon_defer_for_late_reply(tp, candidate->req);
	necmon_link_ready_probe(tp, candidate->id, candidate->req, ready_probe);
	return necmon_late_reply_defer(tp, ready_probe, 0, true);
}

static void necmon_offer_busy(struct necmon_transport *tp, struct candidate *candidates,
			      struct candidate candidate)
{
	enum necmon_priority prio = candidate.req->prio;
	struct candidate *slot = &candidates[prio <= NECMON_PRIO_READ ? NECMON_QUEUE_BUSY : prio];

	if (necmon_busy_goes_before(tp, &candidate, slot) &&
	    !necmon_defer_until(tp, necmon_pacing_settled_at(tp, candidate.id, candidate.req)) &&
	    !necmon_defer_candidate(tp, &candidate))
		*slot = candidate;
}

/* Background work keeps to its share of the line, and of the table of late replies. */
static bool necmon_defer_background(struct necmon_transport *tp, enum necmon_priority prio)
{
	if (prio == NECMON_PRIO_POLL && necmon_defer_until(tp, tp->schedule.poll_at))
		return true;
	return prio >= NECMON_PRIO_SCAN &&
	       necmon_late_reply_defer_if_full(tp, LATE_REPLIES_FOR_USERS);
}

/*
 * Each queue sends its oldest request, with two exceptions. A read-back lets the writes go first
 * that were waiting before it. And unprivileged users get every other read at most.
 */
static bool necmon_goes_before(const struct necmon_transport *tp, const struct necmon_request *req,
			       const struct necmon_request *older)
{
	if (req->prio == NECMON_PRIO_WRITE)
		return older->prio == NECMON_PRIO_WRITE && req->turn < older->turn;
	return req->prio == NECMON_PRIO_READ && tp->schedule.was_unprivileged &&
	       older->flags & NECMON_REQ_UNPRIVILEGED && !(req->flags & NECMON_REQ_UNPRIVILEGED);
}

/* Makes @req the candidate of queue @prio, if it can be sent now and that has no better one. */
static void necmon_offer(struct necmon_transport *tp, struct candidate *candidates,
			 struct necmon_request *req, enum necmon_priority prio)
{
	struct candidate *slot = &candidates[prio];
	unsigned int target = necmon_request_id(req);
	struct candidate candidate = { req, target };
	bool waits_for_busy = false;

	if ((req->paused && !(req->flags & NECMON_REQ_READ_BACK)) ||
	    necmon_defer_until(tp, req->not_before) || necmon_defer_background(tp, prio))
		return;
	if (target || !(req->traits & NECMON_READS)) {
		necmon_for_each_target(id, target) {
			if (!necmon_defer_for_busy(tp, id))
				continue;
			necmon_offer_busy(tp, candidates,
					  (struct candidate){ req, id,
							      !necmon_link_may_try(tp, req) });
			waits_for_busy = true;
		}
	}
	if (waits_for_busy || (slot->req && !necmon_goes_before(tp, req, slot->req)) ||
	    necmon_defer_until(tp, necmon_pacing_retry_at(tp, req)))
		return;
	/* Rather than wait out more tries at a display that may be gone, ask for its power mode. */
	candidate.ready_probe = req->failures && req->traits & NECMON_READS &&
				!necmon_msg_asks_power(&req->msg) &&
				necmon_link_is_almost_offline(tp, req);
	if (!necmon_defer_candidate(tp, &candidate))
		*slot = candidate;
}

/*
 * A starving read takes the write's turn. While its display is busy, a ready probe is sent and not
 * the read: that may be one which always gets NULL, and then the display would never seem ready.
 */
static void necmon_offer_write(struct necmon_transport *tp, struct candidate *candidates,
			       struct necmon_request *write)
{
	struct necmon_request *read = necmon_find_starving_read(tp, write);

	if (read && necmon_defer_for_busy(tp, necmon_request_id(read)))
		necmon_offer_busy(tp, candidates,
				  (struct candidate){ write, necmon_request_id(read), true });
	else
		necmon_offer(tp, candidates, read ?: write, NECMON_PRIO_WRITE);
}

/* Return: the queue whose turn it is, or -1 if none has anything to send. */
static int necmon_choose_queue(struct necmon_transport *tp, const struct candidate *candidates)
{
	for (int i = 0; i < NECMON_QUEUES; i++) {
		if (candidates[i].req && tp->schedule.skips[i] >= max_skips[i])
			return i;
	}
	for (int i = 0; i < NECMON_QUEUES; i++) {
		bool can_wait = i == NECMON_PRIO_POLL || i == NECMON_PRIO_REFRESH;

		if (candidates[i].req &&
		    !(can_wait && necmon_defer_until(tp, tp->schedule.users_until)))
			return i;
	}
	return -1;
}

static struct necmon_request *necmon_request_to_send(struct necmon_transport *tp,
						     const struct candidate *chosen)
{
	struct necmon_request *probe = &tp->schedule.ready_probe;

	if (!chosen->ready_probe)
		return chosen->req;
	memset(probe, 0, sizeof(*probe));
	necmon_link_ready_probe(tp, chosen->id, chosen->req, &probe->msg);
	/* It has no priority, so it is never taken for a request from the queue. */
	probe->prio = NECMON_PRIOS;
	probe->traits = NECMON_READS;
	return probe;
}

static void necmon_take_turn(struct necmon_transport *tp, const struct candidate *candidates,
			     int chosen, const struct necmon_request *req)
{
	struct necmon_schedule *schedule = &tp->schedule;

	for (int i = 0; i < NECMON_QUEUES; i++) {
		if (candidates[i].req && i != chosen)
			schedule->skips[i]++;
		else
			schedule->skips[i] = 0;
	}
	schedule->queue = chosen;
	if (chosen == NECMON_PRIO_READ)
		schedule->was_unprivileged = candidates[chosen].req->flags &
					     NECMON_REQ_UNPRIVILEGED;
	/* A pause that only this frame needed is part of its cost. */
	schedule->started_at = ktime_sub_ms(tp->now, necmon_pacing_interval_ms(tp, req) -
							     tp->tunables[NECMON_INTERVAL_MS]);
}

struct necmon_request *necmon_schedule_next(struct necmon_transport *tp)
{
	struct necmon_schedule *schedule = &tp->schedule;
	DECLARE_BITMAP(writes, NECMON_IDS) = {};
	struct candidate candidates[NECMON_QUEUES] = {};
	struct necmon_request *req, *next;
	bool is_waiting;
	int chosen;

	list_for_each_entry_safe(req, next, &tp->queue.waiting, node) {
		if (necmon_queue_fail_if_offline(tp, req))
			continue;
		if (req->prio != NECMON_PRIO_WRITE)
			necmon_offer(tp, candidates, req, req->prio);
		else if (necmon_write_may_go(writes, req))
			necmon_offer_write(tp, candidates, req);
	}
	/* A callback that is due may queue something more urgent. */
	if (!list_empty(&tp->queue.finished))
		return NULL;

	chosen = necmon_choose_queue(tp, candidates);
	is_waiting = chosen >= 0 && !tp->urgent.shutting_down &&
		     !necmon_late_reply_defer_if_full(tp, 0);
	req = necmon_urgent_next(tp, is_waiting);
	if (req)
		return necmon_schedule_defer_for_interval(tp, req) ? NULL : req;
	if (!is_waiting) {
		schedule->wanted_at = 0;
		return NULL;
	}
	req = necmon_request_to_send(tp, &candidates[chosen]);
	if (necmon_schedule_defer_for_interval(tp, req))
		return NULL;
	necmon_take_turn(tp, candidates, chosen, req);
	return req;
}

void necmon_schedule_done(struct necmon_transport *tp, const struct necmon_request *sent)
{
	struct necmon_schedule *schedule = &tp->schedule;
	ktime_t free_at = max(tp->now,
			      necmon_after_interval(tp, sent, max(tp->tx_end, tp->last_rx)));

	necmon_count_overtaking(tp, sent);
	schedule->wanted_at = 0;
	if (schedule->queue <= NECMON_PRIO_READ)
		schedule->users_until = ktime_add_ms(tp->now, NEXT_REQUEST_MS);
	if (schedule->queue == NECMON_PRIO_POLL)
		schedule->poll_at = free_at + (free_at - schedule->started_at) * (POLL_SHARE - 1);
}
