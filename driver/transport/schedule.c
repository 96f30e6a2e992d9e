// SPDX-License-Identifier: GPL-2.0
#include <linux/bitmap.h>

#include "transport/bus.h"

/* Polling gets one part in this many of the line's time. */
#define POLL_SHARE 4

/* With a long timeout, a scan's silent probes would fill the table, and stop everybody. */
#define OVERDUE_KEPT_FOR_USERS 4

/* A lane that has been passed over this often goes ahead of those above it. */
static const unsigned int patience[NECMON_LANES] = {
	[NECMON_LANE_READ] = 4,
	[NECMON_LANE_BUSY] = 1,
	[NECMON_LANE_SCAN] = 8,
	[NECMON_LANE_POLL] = 8,
};

static const enum necmon_lane lane_of[NECMON_CLASSES] = {
	[NECMON_CLASS_WRITE] = NECMON_LANE_WRITE,
	[NECMON_CLASS_READ] = NECMON_LANE_READ,
	[NECMON_CLASS_SCAN] = NECMON_LANE_SCAN,
	[NECMON_CLASS_POLL] = NECMON_LANE_POLL,
};

/* What a lane would send: @req, or on its behalf a knock at display @id. */
struct candidate {
	struct necmon_request *req;
	unsigned int id;
	bool knock;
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

/*
 * Each slow write leaves its display busy, so between two of them one read has to go first. Not
 * until it has settled: a read that always draws NULL would hold the write for as long as it may.
 */
static struct necmon_request *let_a_read_in(struct necmon_bus *bus, struct necmon_request *write)
{
	u64 passed_seq = bus->peers[necmon_request_id(write)].passed_seq;
	struct necmon_request *req;

	if (!(write->traits & NECMON_SLOW) || necmon_peer_is_busy(bus, necmon_request_id(write)))
		return write;
	list_for_each_entry(req, &bus->queue.waiting, node) {
		if (req->seq >= passed_seq)
			break;
		if (req->class == NECMON_CLASS_READ && req->msg.dest == write->msg.dest)
			return req;
	}
	return write;
}

static bool is_unambiguous(struct necmon_bus *bus, const struct necmon_request *req)
{
	struct necmon_msg *select = &bus->schedule.scratch;

	/* Nobody listens to the replies to an ordinary broadcast. */
	if (!necmon_request_id(req) && !(req->flags & NECMON_REQ_RAW))
		return true;
	if (!necmon_bus_due(bus, necmon_overdue_clear_at(bus, &req->msg, req->selection)))
		return false;
	return !necmon_exchange_selector(bus, req, select) ||
	       necmon_bus_due(bus, necmon_overdue_clear_at(bus, select, 0));
}

static bool is_busy(struct necmon_bus *bus, unsigned int id)
{
	return !necmon_bus_due(bus, bus->peers[id].busy_until);
}

/* Busy displays take turns, and each tries its writes first. */
static bool is_better_try(const struct necmon_bus *bus, const struct candidate *new,
			  const struct candidate *old)
{
	if (!old->req)
		return true;
	if (new->id == old->id)
		return new->req->class < old->req->class;
	return bus->peers[new->id].tried_at < bus->peers[old->id].tried_at;
}

static void offer_try(struct necmon_bus *bus, struct candidate *lanes, struct necmon_request *req,
		      unsigned int id)
{
	unsigned int lane = max_t(unsigned int, lane_of[req->class], NECMON_LANE_BUSY);
	struct candidate try = { req, id, !necmon_request_id(req) || !necmon_peer_may_try(req) };
	struct necmon_msg *knock = &bus->schedule.scratch;

	if (!is_better_try(bus, &try, &lanes[lane]) ||
	    !necmon_bus_due(bus,
			    ktime_add_ms(bus->peers[id].tried_at, bus->tunables[NECMON_SETTLE_MS])))
		return;
	if (try.knock) {
		necmon_peer_knock(bus, id, knock);
		if (!necmon_bus_due(bus, necmon_overdue_clear_at(bus, knock, 0)))
			return;
	} else if (!is_unambiguous(bus, req)) {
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

/* The oldest request has a lane; but prompt ones get every other turn of polling's. */
static bool takes_lane(const struct necmon_bus *bus, const struct candidate *lane,
		       const struct necmon_request *req)
{
	bool prompt_turn = !bus->schedule.was_prompt;

	return !lane->req || (req->class == NECMON_CLASS_POLL &&
			      !!(req->flags & NECMON_REQ_PROMPT) == prompt_turn &&
			      !!(lane->req->flags & NECMON_REQ_PROMPT) != prompt_turn);
}

static void offer(struct necmon_bus *bus, struct candidate *lanes, struct necmon_request *req,
		  enum necmon_class class)
{
	struct candidate *lane = &lanes[lane_of[class]];
	unsigned int target = necmon_request_id(req);
	bool held = false;

	if (!may_use_line(bus, class))
		return;
	if (target || !(req->traits & NECMON_READS)) {
		for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
			if (is_busy(bus, id)) {
				offer_try(bus, lanes, req, id);
				held = true;
			}
		}
	}
	if (!held && takes_lane(bus, lane, req) && is_unambiguous(bus, req))
		*lane = (struct candidate){ req, target };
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

static struct necmon_request *build_knock(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_request *knock = &bus->schedule.knock;

	memset(knock, 0, sizeof(*knock));
	necmon_peer_knock(bus, id, &knock->msg);
	knock->traits = NECMON_READS;
	return knock;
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
			offer(bus, lanes, let_a_read_in(bus, req), NECMON_CLASS_WRITE);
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
	if (chosen == NECMON_LANE_POLL)
		schedule->was_prompt = lanes[chosen].req->flags & NECMON_REQ_PROMPT;
	schedule->lane = chosen;
	schedule->started_at = bus->now;
	return lanes[chosen].knock ? build_knock(bus, lanes[chosen].id) : lanes[chosen].req;
}

void necmon_schedule_done(struct necmon_bus *bus)
{
	struct necmon_schedule *schedule = &bus->schedule;
	ktime_t free_at = max(bus->now, after_interval(bus, max(bus->spoke_at, bus->heard_at)));

	schedule->wanted_at = 0;
	if (schedule->lane != NECMON_LANE_WRITE)
		schedule->delayed_seq = bus->queue.next_seq;
	if (schedule->lane == NECMON_LANE_POLL)
		schedule->poll_at = free_at + (free_at - schedule->started_at) * (POLL_SHARE - 1);
}
