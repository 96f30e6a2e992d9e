// SPDX-License-Identifier: GPL-2.0
#include <linux/bitmap.h>

#include "transport/transport.h"

/* Polling gets one part in this many of the line's time. */
#define POLL_SHARE 4

/* With a long timeout, a scan's silent probes would fill the table, and stop everybody. */
#define OVERDUE_KEPT_FOR_USERS 4

/* A lane that has been passed over this often goes ahead of those above it. */
static const unsigned int patience[NECMON_LANES] = {
	[NECMON_LANE_READ] = 4, [NECMON_LANE_BUSY] = 1,	   [NECMON_LANE_SCAN] = 8,
	[NECMON_LANE_POLL] = 8, [NECMON_LANE_REFRESH] = 8,
};

/* How many slow writes may pass a waiting request to their display before it goes first. */
#define PASSES_BY_SLOW_WRITE  1
#define PASSES_BY_POWER_WRITE 2
#define PASSES_IN_BACKGROUND  8

static const enum necmon_lane lane_of[NECMON_CLASSES] = {
	[NECMON_CLASS_WRITE] = NECMON_LANE_WRITE,     [NECMON_CLASS_READ] = NECMON_LANE_READ,
	[NECMON_CLASS_SCAN] = NECMON_LANE_SCAN,	      [NECMON_CLASS_POLL] = NECMON_LANE_POLL,
	[NECMON_CLASS_REFRESH] = NECMON_LANE_REFRESH,
};

/* What a lane would send: @req, or on its behalf a knock at display @id. It @jumps older reads. */
struct candidate {
	struct necmon_request *req;
	unsigned int id;
	bool knock;
	bool jumps;
};

/* The manuals ask for more than the interval, not for the interval. */
static ktime_t after_interval(const struct necmon_bus *bus, ktime_t last_byte)
{
	u32 interval = bus->tunables[NECMON_INTERVAL_MS];

	return interval ? ktime_add_ms(last_byte, interval + 1) : last_byte;
}

bool necmon_schedule_may_send(struct necmon_bus *bus)
{
	struct necmon_schedule *schedule = &bus->schedule;
	ktime_t heard_at;

	/* Endless noise must not keep us off the line. */
	schedule->wanted_at = schedule->wanted_at ?: bus->now;
	heard_at = min(bus->heard_at,
		       ktime_add_ms(schedule->wanted_at, bus->tunables[NECMON_TIMEOUT_MS]));
	if (!necmon_bus_due(bus, after_interval(bus, max(bus->spoke_at, heard_at))))
		return false;
	schedule->wanted_at = 0;
	return true;
}

/*
 * Writes keep their order for each display. A broadcast waits for all writes before it, and for
 * busy displays, so no later write may make another one busy. Bit 0 of @seen is for broadcasts.
 */
static bool is_behind_a_write(unsigned long *seen, const struct necmon_request *req)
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

static bool is_put_off_by(const struct necmon_request *req, const struct necmon_request *slow)
{
	return req->class != NECMON_CLASS_WRITE && necmon_request_id(req) &&
	       (req->msg.dest == slow->msg.dest || !necmon_request_id(slow));
}

/* Each slow write leaves its displays busy, so a steady run of them would starve every read. */
static struct necmon_request *passed_too_often(struct necmon_bus *bus,
					       const struct necmon_request *write)
{
	bool is_power = necmon_msg_is_about_power(&write->msg);
	unsigned int passes = is_power ? PASSES_BY_POWER_WRITE : PASSES_BY_SLOW_WRITE;
	struct necmon_request *req;

	if (!(write->traits & NECMON_SLOW) || write->sent_at)
		return NULL;
	list_for_each_entry(req, &bus->queue.waiting, node) {
		if (is_put_off_by(req, write) && !req->paused &&
		    req->passed >=
			    (req->class == NECMON_CLASS_READ ? passes : PASSES_IN_BACKGROUND))
			return req;
	}
	return NULL;
}

/* One try at a display that is ready is a class's turn: a read that keeps failing holds no write. */
static void count_passes(struct necmon_bus *bus, const struct necmon_request *sent)
{
	bool was_turn = !bus->schedule.was_try;
	struct necmon_request *req;

	list_for_each_entry(req, &bus->queue.waiting, node) {
		if (bus->schedule.was_new_slow && is_put_off_by(req, sent) && req->passed < U8_MAX)
			req->passed++;
		else if (was_turn && req->class == sent->class && req->msg.dest == sent->msg.dest)
			req->passed = 0;
	}
}

static bool is_unambiguous(struct necmon_bus *bus, const struct necmon_request *req)
{
	bool idempotent = req->flags & NECMON_REQ_REPEATABLE ||
			  req->traits & (NECMON_READS | NECMON_SELECTS) ||
			  necmon_msg_is_about_power(&req->msg);
	struct necmon_msg *select = &bus->schedule.scratch;

	/* Nobody listens to the replies to an ordinary broadcast. */
	if (!necmon_request_id(req) && !(req->flags & NECMON_REQ_RAW))
		return true;
	if (!necmon_bus_due(bus,
			    necmon_overdue_clear_at(bus, &req->msg, req->selection, idempotent)))
		return false;
	return !necmon_exchange_selector(bus, req, select) ||
	       necmon_bus_due(bus, necmon_overdue_clear_at(bus, select, 0, true));
}

static bool is_busy(struct necmon_bus *bus, unsigned int id)
{
	return !necmon_bus_due(bus, bus->peers[id].busy_until);
}

/* Lower goes first: writes, then reads. Power queries get every other try, ahead of both. */
static int try_rank(const struct necmon_bus *bus, const struct candidate *try)
{
	if (try->req->class == NECMON_CLASS_READ && necmon_msg_asks_power(&try->req->msg))
		return necmon_peer_is_power_turn(bus, try->id) ? -1 : NECMON_CLASSES;
	return try->req->class;
}

/* Busy displays take turns. */
static bool is_better_try(const struct necmon_bus *bus, const struct candidate *new,
			  const struct candidate *old)
{
	if (!old->req)
		return true;
	if (new->id == old->id)
		return try_rank(bus, new) < try_rank(bus, old);
	return bus->peers[new->id].tried_at < bus->peers[old->id].tried_at;
}

static void offer_try(struct necmon_bus *bus, struct candidate *lanes, struct candidate try)
{
	unsigned int lane = max_t(unsigned int, lane_of[try.req->class], NECMON_LANE_BUSY);
	struct necmon_msg *knock = &bus->schedule.scratch;

	if (!is_better_try(bus, &try, &lanes[lane]) ||
	    !necmon_bus_due(bus, ktime_add_ms(bus->peers[try.id].tried_at,
					      bus->tunables[NECMON_SETTLE_MS])))
		return;
	if (try.knock) {
		necmon_peer_knock(bus, try.id, try.req, knock);
		if (!necmon_bus_due(bus, necmon_overdue_clear_at(bus, knock, 0, true)))
			return;
	} else if (!is_unambiguous(bus, try.req)) {
		return;
	}
	lanes[lane] = try;
}

static bool may_use_line(struct necmon_bus *bus, enum necmon_class class)
{
	if (class == NECMON_CLASS_POLL && !necmon_bus_due(bus, bus->schedule.poll_at))
		return false;
	return class < NECMON_CLASS_SCAN ||
	       necmon_bus_due(bus, necmon_overdue_room_at(bus, OVERDUE_KEPT_FOR_USERS));
}

/*
 * Each lane sends its oldest request, with two exceptions. Polling alternates between prompt and
 * routine requests. A power query passes other reads, though not twice in a row.
 */
static bool takes_lane(const struct necmon_bus *bus, enum necmon_class class,
		       const struct necmon_request *holder, const struct necmon_request *req)
{
	bool prompt_turn = !bus->schedule.was_prompt;

	if (!holder)
		return true;
	if (class == NECMON_CLASS_READ)
		return !bus->schedule.was_jump && necmon_msg_asks_power(&req->msg) &&
		       !necmon_msg_asks_power(&holder->msg);
	return class == NECMON_CLASS_POLL && !!(req->flags & NECMON_REQ_PROMPT) == prompt_turn &&
	       !!(holder->flags & NECMON_REQ_PROMPT) != prompt_turn;
}

static void offer(struct necmon_bus *bus, struct candidate *lanes, struct necmon_request *req,
		  enum necmon_class class)
{
	struct candidate *lane = &lanes[lane_of[class]];
	unsigned int target = necmon_request_id(req);
	bool held = false;

	if (req->paused || !may_use_line(bus, class))
		return;
	if (target || !(req->traits & NECMON_READS)) {
		for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
			if (!is_busy(bus, id))
				continue;
			offer_try(bus, lanes,
				  (struct candidate){ req, id, !necmon_peer_may_try(bus, req) });
			held = true;
		}
	}
	if (!held && takes_lane(bus, class, lane->req, req) && is_unambiguous(bus, req))
		*lane = (struct candidate){ req, target, .jumps = lane->req };
}

/* The read does not try a busy display for the write: it may be one that always draws NULL. */
static void offer_write(struct necmon_bus *bus, struct candidate *lanes,
			struct necmon_request *write)
{
	struct necmon_request *read = passed_too_often(bus, write);

	if (read && is_busy(bus, necmon_request_id(read)))
		offer_try(bus, lanes, (struct candidate){ write, necmon_request_id(read), true });
	else
		offer(bus, lanes, read ?: write, NECMON_CLASS_WRITE);
}

/* Return: the lane, or NECMON_LANES if none is ready. */
static enum necmon_lane choose(const struct necmon_schedule *schedule,
			       const struct candidate *lanes)
{
	const struct necmon_request *write = lanes[NECMON_LANE_WRITE].req;
	enum necmon_lane chosen = NECMON_LANES;
	int most_overdue = -1;

	if (write && write->seq < schedule->delayed_seq)
		return NECMON_LANE_WRITE;
	for (enum necmon_lane lane = 0; lane < NECMON_LANES; lane++) {
		int overdue = schedule->passed[lane] - patience[lane];

		if (!lanes[lane].req)
			continue;
		if (chosen == NECMON_LANES)
			chosen = lane;
		if (lane != NECMON_LANE_WRITE && overdue > most_overdue) {
			most_overdue = overdue;
			chosen = lane;
		}
	}
	return chosen;
}

static struct necmon_request *take_turn(struct necmon_bus *bus, enum necmon_lane lane,
					const struct candidate *chosen)
{
	struct necmon_schedule *schedule = &bus->schedule;
	struct necmon_request *req = chosen->req;

	if (lane == NECMON_LANE_POLL)
		schedule->was_prompt = req->flags & NECMON_REQ_PROMPT;
	if (lane == NECMON_LANE_READ)
		schedule->was_jump = chosen->jumps;
	if (chosen->knock) {
		req = memset(&schedule->knock, 0, sizeof(*req));
		necmon_peer_knock(bus, chosen->id, chosen->req, &req->msg);
		req->class = NECMON_CLASS_POLL;
		req->traits = NECMON_READS;
	}
	schedule->lane = lane;
	schedule->started_at = bus->now;
	schedule->was_try = necmon_peer_is_busy(bus, chosen->id);
	schedule->was_new_slow = req->traits & NECMON_SLOW && !req->sent_at;
	return req;
}

struct necmon_request *necmon_schedule_next(struct necmon_bus *bus)
{
	struct necmon_schedule *schedule = &bus->schedule;
	DECLARE_BITMAP(writes, NECMON_ID_MAX + 1) = {};
	struct candidate lanes[NECMON_LANES] = {};
	struct necmon_request *req, *next;
	enum necmon_lane chosen;

	list_for_each_entry_safe(req, next, &bus->queue.waiting, node) {
		if (necmon_queue_fail_if_offline(bus, req))
			continue;
		if (req->class != NECMON_CLASS_WRITE)
			offer(bus, lanes, req, req->class);
		else if (!is_behind_a_write(writes, req))
			offer_write(bus, lanes, req);
	}
	/* A callback that is due may queue something more urgent. */
	if (!list_empty(&bus->queue.finished))
		return NULL;

	chosen = choose(schedule, lanes);
	if (chosen == NECMON_LANES || !necmon_bus_due(bus, necmon_overdue_room_at(bus, 0))) {
		schedule->wanted_at = 0;
		return NULL;
	}
	if (!necmon_schedule_may_send(bus))
		return NULL;

	for (enum necmon_lane lane = 0; lane < NECMON_LANES; lane++) {
		if (lanes[lane].req && lane != chosen)
			schedule->passed[lane]++;
		else
			schedule->passed[lane] = 0;
	}
	return take_turn(bus, chosen, &lanes[chosen]);
}

void necmon_schedule_done(struct necmon_bus *bus)
{
	struct necmon_schedule *schedule = &bus->schedule;
	ktime_t free_at = max(bus->now, after_interval(bus, max(bus->spoke_at, bus->heard_at)));

	count_passes(bus, &bus->exchange.main);
	schedule->wanted_at = 0;
	if (schedule->lane != NECMON_LANE_WRITE)
		schedule->delayed_seq = bus->queue.next_seq;
	if (schedule->lane == NECMON_LANE_POLL)
		schedule->poll_at = free_at + (free_at - schedule->started_at) * (POLL_SHARE - 1);
}
