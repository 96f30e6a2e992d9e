// SPDX-License-Identifier: GPL-2.0
/* What makes a bus run: its lock, its timer and the bytes that come in. */
#include "transport/transport.h"

#include "codec/match.h"
#include "compat.h"
#include "trace.h"

/* No sender pauses this long within a frame, a USB adapter's batching included. */
#define PAUSE_MS 50

static bool is_doubled(const struct necmon_bus *bus, const struct necmon_msg *msg)
{
	return bus->answered_at &&
	       bus->now < ktime_add_ms(bus->answered_at, bus->tunables[NECMON_TIMEOUT_MS]) &&
	       necmon_reply_match(&bus->answered, msg) != NECMON_MATCH_NONE;
}

static void take_frame(struct necmon_bus *bus, const struct necmon_msg *msg)
{
	unsigned int id = necmon_addr_id(msg->source);
	enum necmon_stat fate = NECMON_STAT_RX_STRAY;

	trace_necmon_frame_received(bus->number, msg);
	if (msg->source == NECMON_ADDR_HOST) {
		bus->stats[NECMON_STAT_RX_ECHOES]++;
		return;
	}
	bus->stats[NECMON_STAT_RX_FRAMES]++;
	if (necmon_exchange_offer(bus, msg))
		return;

	if (necmon_overdue_fits(bus, msg)) {
		fate = NECMON_STAT_RX_LATE;
		if (id)
			necmon_peer_alive(bus, id);
	} else if (is_doubled(bus, msg) && !bus->peers[id].doubled_replies++) {
		necmon_bus_warn(bus, "a doubled reply from ID %u; do two displays share it?\n", id);
	}
	bus->stats[fate]++;
	if (id)
		bus->observer->stray(bus, msg);
}

static void take_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct necmon_bus *bus = container_of(parser, struct necmon_bus, parser);

	if (token == NECMON_TOKEN_FRAME) {
		take_frame(bus, &parser->msg);
		return;
	}
	trace_necmon_discard(bus->number, token, size);
	if (token == NECMON_TOKEN_NOISE) {
		bus->stats[NECMON_STAT_RX_NOISE_BYTES] += size;
		return;
	}
	bus->stats[NECMON_STAT_RX_ERRORS]++;
	if (token == NECMON_TOKEN_BAD_CHECK)
		bus->stats[NECMON_STAT_RX_BAD_CHECK]++;
	else
		bus->stats[NECMON_STAT_RX_BAD_LENGTH]++;
	necmon_exchange_damaged(bus, parser->msg.source);
}

void necmon_bus_receive(struct necmon_bus *bus, const u8 *bytes, size_t count)
{
	if (bus->dead)
		return;
	necmon_bus_kick(bus);
	bus->heard_at = bus->now;
	bus->parser_idle = false;
	necmon_parser_feed(&bus->parser, bytes, count);
}

void necmon_bus_kick(struct necmon_bus *bus)
{
	lockdep_assert_held(&bus->lock);
	bus->kicked = true;
	bus->now = bus->line->clock();
}

static void run_once(struct necmon_bus *bus)
{
	necmon_queue_deliver(bus);
	bus->kicked = false;
	bus->wake_at = KTIME_MAX;
	if (bus->dead || bus->paused)
		return;

	if (bus->parser.len && !bus->parser_idle &&
	    necmon_bus_due(bus, ktime_add_ms(bus->heard_at, PAUSE_MS))) {
		bus->parser_idle = true;
		necmon_parser_pause(&bus->parser);
	}
	if (bus->stalled)
		queue_work(system_freezable_wq, &bus->work);
	else
		necmon_exchange_advance(bus);
}

/* An ordinary timer would stretch each packet interval by up to 5%. */
static void arm_timer(struct necmon_bus *bus)
{
	ktime_t delay;

	if (bus->wake_at == KTIME_MAX) {
		hrtimer_try_to_cancel(&bus->timer);
		return;
	}
	/* The time may have passed meanwhile, and a negative delay would mean "never". */
	delay = max_t(ktime_t, bus->wake_at - bus->line->clock(), 0);
	hrtimer_start(&bus->timer, delay, HRTIMER_MODE_REL);
}

void necmon_bus_unlock(struct necmon_bus *bus)
{
	if (bus->kicked) {
		while (bus->kicked)
			run_once(bus);
		arm_timer(bus);
	}
	mutex_unlock(&bus->lock);
}

static void bus_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, work);

	necmon_bus_lock(bus);
	if (bus->stalled && !bus->dead && !bus->paused) {
		bool discarded;

		/* A pty's flush takes the lock that its receive path holds around ours. */
		mutex_unlock(&bus->lock);
		discarded = bus->line->discard(bus);
		necmon_bus_lock(bus);
		bus->discarded = discarded;
		bus->stalled = false;
	}
	necmon_bus_kick(bus);
	necmon_bus_unlock(bus);
}

void necmon_bus_wake(struct necmon_bus *bus)
{
	queue_work(system_freezable_wq, &bus->work);
}

static enum hrtimer_restart bus_timer(struct hrtimer *timer)
{
	necmon_bus_wake(container_of(timer, struct necmon_bus, timer));
	return HRTIMER_NORESTART;
}

void necmon_bus_init(struct necmon_bus *bus, const struct necmon_observer *observer)
{
	mutex_init(&bus->lock);
	hrtimer_setup(&bus->timer, bus_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_WORK(&bus->work, bus_work);
	INIT_LIST_HEAD(&bus->queue.waiting);
	INIT_LIST_HEAD(&bus->queue.finished);
	bus->observer = observer;
	bus->parser.sink = take_token;
	bus->wake_at = KTIME_MAX;
	/* Whoever had the line before us may have only just stopped. */
	bus->spoke_at = bus->line->clock();
}

void necmon_bus_stop(struct necmon_bus *bus)
{
	necmon_bus_lock(bus);
	bus->dead = true;
	necmon_queue_abort(bus, 0);
	necmon_bus_unlock(bus);

	hrtimer_cancel(&bus->timer);
	cancel_work_sync(&bus->work);
}
