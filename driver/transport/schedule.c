// SPDX-License-Identifier: GPL-2.0
#include <linux/bitmap.h>

#include "transport/transport.h"

/* Polling gets one part in this many of the line's time. */
#define POLL_SHARE 4

/* With a long timeout, a scan's silent probes would fill the table, and stop everybody. */
#define LATE_REPLIES_FOR_USERS 4

/* A lane that has been passed over this often goes ahead of those above it. */
static const unsigned int max_skips[NECMON_SCHED_CLASSES] = {
	[NECMON_SCHED_READ] = 4, [NECMON_SCHED_BUSY] = 1,    [NECMON_SCHED_SCAN] = 8,
	[NECMON_SCHED_POLL] = 8, [NECMON_SCHED_REFRESH] = 8,
};

/* How many slow writes may pass a waiting request to their display before it goes first. */
#define PASSES_BY_SLOW_WRITE  1
#define PASSES_BY_POWER_WRITE 2
#define PASSES_IN_BACKGROUND  8

static const enum necmon_sched_class class_of[NECMON_PRIOS] = {
	[NECMON_PRIO_WRITE] = NECMON_SCHED_WRITE,     [NECMON_PRIO_READ] = NECMON_SCHED_READ,
	[NECMON_PRIO_SCAN] = NECMON_SCHED_SCAN,	      [NECMON_PRIO_POLL] = NECMON_SCHED_POLL,
	[NECMON_PRIO_REFRESH] = NECMON_SCHED_REFRESH,
};

/* What a lane would send: @req, or on its behalf a knock at display @id. It @overtakes older reads. */
struct candidate {
	struct necmon_request *req;
	unsigned int id;
	bool ready_probe;
	bool overtakes;
};

/* The manuals ask for more than the interval, not for the interval. */
static ktime_t necmon_after_interval(const struct necmon_transport *tp, ktime_t last_byte)
{
	u32 interval = tp->tunables[NECMON_INTERVAL_MS];

	return interval ? ktime_add_ms(last_byte, interval + 1) : last_byte;
}

bool necmon_schedule_may_send(struct necmon_transport *tp)
{
	struct necmon_schedule *schedule = &tp->schedule;
	ktime_t last_rx;

	/* Endless noise must not keep us off the line. */
	schedule->wanted_at = schedule->wanted_at ?: tp->now;
	last_rx = min(tp->last_rx,
		      ktime_add_ms(schedule->wanted_at, tp->tunables[NECMON_TIMEOUT_MS]));
	if (!necmon_bus_due(tp, necmon_after_interval(tp, max(tp->tx_end, last_rx))))
		return false;
	schedule->wanted_at = 0;
	return true;
}

/*
 * Writes keep their order for each display. A broadcast waits for all writes before it, and for
 * busy displays, so no later write may make another one busy. Bit 0 of @seen is for broadcasts.
 */
static bool necmon_check_write_order(unsigned long *seen, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	bool behind;

	if (id)
		behind = test_bit(id, seen) || (test_bit(0, seen) && req->traits & NECMON_SLOW);
	else
		behind = !bitmap_empty(seen, NECMON_ID_MAX + 1);
	__set_bit(id, seen);
	return behind;
}

static bool necmon_is_delayed_by(const struct necmon_request *req,
				 const struct necmon_request *slow)
{
	return req->prio != NECMON_PRIO_WRITE && necmon_request_id(req) &&
	       (req->msg.dest == slow->msg.dest || !necmon_request_id(slow));
}

/* Each slow write leaves its displays busy, so a steady run of them would starve every read. */
static struct necmon_request *necmon_find_starving_read(struct necmon_transport *tp,
							const struct necmon_request *write)
{
	bool is_power = necmon_msg_is_about_power(&write->msg);
	unsigned int passes = is_power ? PASSES_BY_POWER_WRITE : PASSES_BY_SLOW_WRITE;
	struct necmon_request *req;

	if (!(write->traits & NECMON_SLOW) || write->sent_at)
		return NULL;
	list_for_each_entry(req, &tp->queue.waiting, node) {
		if (necmon_is_delayed_by(req, write) && !req->paused &&
		    req->overtaken >=
			    (req->prio == NECMON_PRIO_READ ? passes : PASSES_IN_BACKGROUND))
			return req;
	}
	return NULL;
}

/* One try at a display that is ready is a class's turn: a read that keeps failing holds no write. */
static void necmon_count_overtaking(struct necmon_transport *tp, const struct necmon_request *sent)
{
	bool was_turn = !tp->schedule.was_busy;
	struct necmon_request *req;

	list_for_each_entry(req, &tp->queue.waiting, node) {
		if (tp->schedule.was_new_slow && necmon_is_delayed_by(req, sent) &&
		    req->overtaken < U8_MAX)
			req->overtaken++;
		else if (was_turn && req->prio == sent->prio && req->msg.dest == sent->msg.dest)
			req->overtaken = 0;
	}
}

static bool is_unambiguous(struct necmon_transport *tp, const struct necmon_request *req)
{
	bool idempotent = req->flags & NECMON_REQ_REPEATABLE ||
			  req->traits & (NECMON_READS | NECMON_SELECTS) ||
			  necmon_msg_is_about_power(&req->msg);
	struct necmon_msg *select = &tp->schedule.scratch;

	/* Nobody listens to the replies to an ordinary broadcast. */
	if (!necmon_request_id(req) && !(req->flags & NECMON_REQ_RAW))
		return true;
	if (!necmon_bus_due(tp,
			    necmon_late_reply_clear_at(tp, &req->msg, req->selection, idempotent)))
		return false;
	return !necmon_exchange_selector(tp, req, select) ||
	       necmon_bus_due(tp, necmon_late_reply_clear_at(tp, select, 0, true));
}

static bool is_busy(struct necmon_transport *tp, unsigned int id)
{
	return !necmon_bus_due(tp, tp->links[id].busy_until);
}

/* Lower goes first: writes, then reads. Power queries get every other try, ahead of both. */
static int necmon_busy_rank(const struct necmon_transport *tp, const struct candidate *try)
{
	if (try->req->prio == NECMON_PRIO_READ && necmon_msg_asks_power(&try->req->msg))
		return necmon_link_is_power_turn(tp, try->id) ? -1 : NECMON_PRIOS;
	return try->req->prio;
}

/* Busy displays take turns. */
static bool necmon_is_better_busy_candidate(const struct necmon_transport *tp,
					    const struct candidate *new,
					    const struct candidate *old)
{
	if (!old->req)
		return true;
	if (new->id == old->id)
		return necmon_busy_rank(tp, new) < necmon_busy_rank(tp, old);
	return tp->links[new->id].tried_at < tp->links[old->id].tried_at;
}

static void necmon_offer_busy(struct necmon_transport *tp, struct candidate *candidates,
			      struct candidate try)
{
	unsigned int class = max_t(unsigned int, class_of[try.req->prio], NECMON_SCHED_BUSY);
	struct necmon_msg *ready_probe = &tp->schedule.scratch;

	if (!necmon_is_better_busy_candidate(tp, &try, &candidates[class]) ||
	    !necmon_bus_due(tp, ktime_add_ms(tp->links[try.id].tried_at,
					     tp->tunables[NECMON_SETTLE_MS])))
		return;
	if (try.ready_probe) {
		necmon_link_ready_probe(tp, try.id, try.req, ready_probe);
		if (!necmon_bus_due(tp, necmon_late_reply_clear_at(tp, ready_probe, 0, true)))
			return;
	} else if (!is_unambiguous(tp, try.req)) {
		return;
	}
	candidates[class] = try;
}

static bool may_use_line(struct necmon_transport *tp, enum necmon_priority prio)
{
	if (prio == NECMON_PRIO_POLL && !necmon_bus_due(tp, tp->schedule.poll_at))
		return false;
	return prio < NECMON_PRIO_SCAN ||
	       necmon_bus_due(tp, necmon_late_reply_room_at(tp, LATE_REPLIES_FOR_USERS));
}

/*
 * Each lane sends its oldest request, with two exceptions. Polling alternates between prompt and
 * routine requests. A power query passes other reads, though not twice in a row.
 */
static bool necmon_replaces_candidate(const struct necmon_transport *tp, enum necmon_priority prio,
				      const struct necmon_request *holder,
				      const struct necmon_request *req)
{
	bool expedited_turn = !tp->schedule.was_expedited;

	if (!holder)
		return true;
	if (prio == NECMON_PRIO_READ)
		return !tp->schedule.was_overtaking && necmon_msg_asks_power(&req->msg) &&
		       !necmon_msg_asks_power(&holder->msg);
	return prio == NECMON_PRIO_POLL &&
	       !!(req->flags & NECMON_REQ_EXPEDITED) == expedited_turn &&
	       !!(holder->flags & NECMON_REQ_EXPEDITED) != expedited_turn;
}

static void necmon_offer(struct necmon_transport *tp, struct candidate *candidates,
			 struct necmon_request *req, enum necmon_priority prio)
{
	struct candidate *class = &candidates[class_of[prio]];
	unsigned int target = necmon_request_id(req);
	bool held = false;

	if (req->paused || !may_use_line(tp, prio))
		return;
	if (target || !(req->traits & NECMON_READS)) {
		for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
			if (!is_busy(tp, id))
				continue;
			necmon_offer_busy(tp, candidates,
					  (struct candidate){ req, id,
							      !necmon_link_may_try(tp, req) });
			held = true;
		}
	}
	if (!held && necmon_replaces_candidate(tp, prio, class->req, req) &&
	    is_unambiguous(tp, req))
		*class = (struct candidate){ req, target, .overtakes = class->req };
}

/* The read does not try a busy display for the write: it may be one that always draws NULL. */
static void necmon_offer_write(struct necmon_transport *tp, struct candidate *candidates,
			       struct necmon_request *write)
{
	struct necmon_request *read = necmon_find_starving_read(tp, write);

	if (read && is_busy(tp, necmon_request_id(read)))
		necmon_offer_busy(tp, candidates,
				  (struct candidate){ write, necmon_request_id(read), true });
	else
		necmon_offer(tp, candidates, read ?: write, NECMON_PRIO_WRITE);
}

/* Return: the lane, or NECMON_SCHED_CLASSES if none is ready. */
static enum necmon_sched_class necmon_choose_class(const struct necmon_schedule *schedule,
						   const struct candidate *candidates)
{
	const struct necmon_request *write = candidates[NECMON_SCHED_WRITE].req;
	enum necmon_sched_class chosen = NECMON_SCHED_CLASSES;
	int most_over = -1;

	if (write && write->seq < schedule->delayed_seq)
		return NECMON_SCHED_WRITE;
	for (enum necmon_sched_class class = 0; class < NECMON_SCHED_CLASSES; class ++) {
		int over = schedule->skips[class] - max_skips[class];

		if (!candidates[class].req)
			continue;
		if (chosen == NECMON_SCHED_CLASSES)
			chosen = class;
		if (class != NECMON_SCHED_WRITE && over > most_over) {
			most_over = over;
			chosen = class;
		}
	}
	return chosen;
}

static struct necmon_request *necmon_take_turn(struct necmon_transport *tp,
					       enum necmon_sched_class class,
					       const struct candidate *chosen)
{
	struct necmon_schedule *schedule = &tp->schedule;
	struct necmon_request *req = chosen->req;

	if (class == NECMON_SCHED_POLL)
		schedule->was_expedited = req->flags & NECMON_REQ_EXPEDITED;
	if (class == NECMON_SCHED_READ)
		schedule->was_overtaking = chosen->overtakes;
	if (chosen->ready_probe) {
		req = memset(&schedule->ready_probe, 0, sizeof(*req));
		necmon_link_ready_probe(tp, chosen->id, chosen->req, &req->msg);
		req->prio = NECMON_PRIO_POLL;
		req->traits = NECMON_READS;
	}
	schedule->class = class;
	schedule->started_at = tp->now;
	schedule->was_busy = necmon_link_is_busy(tp, chosen->id);
	schedule->was_new_slow = req->traits & NECMON_SLOW && !req->sent_at;
	return req;
}

struct necmon_request *necmon_schedule_next(struct necmon_transport *tp)
{
	struct necmon_schedule *schedule = &tp->schedule;
	DECLARE_BITMAP(writes, NECMON_ID_MAX + 1) = {};
	struct candidate candidates[NECMON_SCHED_CLASSES] = {};
	struct necmon_request *req, *next;
	enum necmon_sched_class chosen;

	list_for_each_entry_safe(req, next, &tp->queue.waiting, node) {
		if (necmon_queue_fail_if_offline(tp, req))
			continue;
		if (req->prio != NECMON_PRIO_WRITE)
			necmon_offer(tp, candidates, req, req->prio);
		else if (!necmon_check_write_order(writes, req))
			necmon_offer_write(tp, candidates, req);
	}
	/* A callback that is due may queue something more urgent. */
	if (!list_empty(&tp->queue.finished))
		return NULL;

	chosen = necmon_choose_class(schedule, candidates);
	if (chosen == NECMON_SCHED_CLASSES ||
	    !necmon_bus_due(tp, necmon_late_reply_room_at(tp, 0))) {
		schedule->wanted_at = 0;
		return NULL;
	}
	if (!necmon_schedule_may_send(tp))
		return NULL;

	for (enum necmon_sched_class class = 0; class < NECMON_SCHED_CLASSES; class ++) {
		if (candidates[class].req && class != chosen)
			schedule->skips[class]++;
		else
			schedule->skips[class] = 0;
	}
	return necmon_take_turn(tp, chosen, &candidates[chosen]);
}

void necmon_schedule_done(struct necmon_transport *tp)
{
	struct necmon_schedule *schedule = &tp->schedule;
	ktime_t free_at = max(tp->now, necmon_after_interval(tp, max(tp->tx_end, tp->last_rx)));

	necmon_count_overtaking(tp, &tp->exchange.main);
	schedule->wanted_at = 0;
	if (schedule->class != NECMON_SCHED_WRITE)
		schedule->delayed_seq = tp->queue.next_seq;
	if (schedule->class == NECMON_SCHED_POLL)
		schedule->poll_at = free_at + (free_at - schedule->started_at) * (POLL_SHARE - 1);
}
