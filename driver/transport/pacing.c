// SPDX-License-Identifier: GPL-2.0
#include "transport/state.h"

/* The manuals that ask for no interval ask for these waits after a slow operation instead. */
#define AFTER_POWER_MS	    15000
#define AFTER_OTHER_SLOW_MS 10000

static u32 necmon_pacing_auto_ms(const struct necmon_transport *tp)
{
	u32 interval = NECMON_NEC_INTERVAL_MS;

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		const struct necmon_link *link = &tp->links[id];

		if (!link->has_monitor)
			continue;
		if (!link->no_interval || (link->online && !link->identified))
			return NECMON_NEC_INTERVAL_MS;
		interval = 0;
	}
	return interval;
}

static void necmon_pacing_update(struct necmon_transport *tp)
{
	WRITE_ONCE(tp->tunables[NECMON_INTERVAL_MS],
		   tp->pace.is_auto ? necmon_pacing_auto_ms(tp) : tp->pace.fixed_ms);
}

void necmon_pacing_init(struct necmon_transport *tp)
{
	tp->pace.fixed_ms = tp->tunables[NECMON_INTERVAL_MS];
	necmon_pacing_update(tp);
}

static void necmon_pacing_changed(struct necmon_transport *tp)
{
	necmon_pacing_update(tp);
	necmon_transport_mark_dirty(tp);
}

void necmon_pacing_set_auto(struct necmon_transport *tp, bool is_auto)
{
	WRITE_ONCE(tp->pace.is_auto, is_auto);
	necmon_pacing_changed(tp);
}

void necmon_pacing_set_interval(struct necmon_transport *tp, u32 interval_ms)
{
	tp->pace.fixed_ms = interval_ms;
	necmon_pacing_set_auto(tp, false);
}

void necmon_pacing_set_model(struct necmon_transport *tp, unsigned int id, bool no_interval)
{
	tp->links[id].no_interval = no_interval;
	tp->links[id].identified = true;
	necmon_pacing_changed(tp);
}

void necmon_pacing_doubt_model(struct necmon_transport *tp, unsigned int id)
{
	tp->links[id].identified = false;
	necmon_pacing_changed(tp);
}

static bool necmon_goes_to_unknown(const struct necmon_transport *tp,
				   const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	const struct necmon_link *link = &tp->links[id];

	return id && (req->flags & NECMON_REQ_PROBE || !link->has_monitor || !link->online);
}

u32 necmon_pacing_interval_ms(const struct necmon_transport *tp, const struct necmon_request *req)
{
	if (tp->pace.is_auto && (tp->pace.was_to_unknown || necmon_goes_to_unknown(tp, req)))
		return NECMON_NEC_INTERVAL_MS;
	return tp->tunables[NECMON_INTERVAL_MS];
}

void necmon_pacing_tx_start(struct necmon_transport *tp, const struct necmon_request *req)
{
	tp->pace.was_to_unknown = necmon_goes_to_unknown(tp, req);
}

/* A raw client keeps to the manual by itself, and would take a long wait for a dead display. */
ktime_t necmon_pacing_settled_at(const struct necmon_transport *tp, unsigned int id,
				 const struct necmon_request *req)
{
	const struct necmon_link *link = &tp->links[id];
	ktime_t at = ktime_add_ms(link->tried_at, tp->tunables[NECMON_SETTLE_MS]);
	u32 wait_ms = link->state == NECMON_LINK_SETTLING ? AFTER_OTHER_SLOW_MS : AFTER_POWER_MS;

	if (!tp->pace.is_auto || !link->no_interval || !link->was_told ||
	    req->flags & NECMON_REQ_RAW)
		return at;
	return max(at, ktime_add_ms(link->since + tp->clock_step, wait_ms));
}

/* With no interval, all tries would be over before a display that said "not now" had recovered. */
ktime_t necmon_pacing_retry_at(const struct necmon_transport *tp, const struct necmon_request *req)
{
	if (!tp->pace.is_auto || req->error != -EBUSY)
		return 0;
	return ktime_add_ms(req->sent_at, req->failures * NECMON_NEC_INTERVAL_MS);
}
