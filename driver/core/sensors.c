// SPDX-License-Identifier: GPL-2.0
#include "core/sensors.h"

#include <linux/slab.h>

#include "compat.h"
#include "core/sync.h"
#include "core/query.h"

/*
 * How far beyond cache_ms a reading is served. This covers a minute between scrapes, a display that
 * is busy for as long as it may be, and twice the 4.6 s that a display's readings take to refresh.
 */
#define STALE_MS	     180000
#define STALE_PER_DISPLAY_MS 10000

#define WAIT_MIN_MS 1000U

static bool is_refusal(int err)
{
	return err == -EOPNOTSUPP || err == -EHOSTDOWN || err == -ERANGE;
}

/* A success has been kept already. After any other failure the last value is still good. */
static void note_failure(struct necmon_chain *chain, unsigned int id, unsigned int index, int err)
{
	struct necmon_monitor *monitor = chain->monitors[id];

	if (!monitor)
		return;
	monitor->readings[index].wanted = false;
	if (is_refusal(err))
		monitor->readings[index] = (struct necmon_reading){ ktime_get_boottime(), err };
}

/*
 * Readings take turns, from the one after @index of display @id; those of busy displays go last.
 * Return: false if none is wanted.
 */
static bool next_wanted(struct necmon_chain *chain, unsigned int *id, unsigned int *index)
{
	const unsigned int round = NECMON_ID_MAX * NECMON_READINGS;

	for (unsigned int i = 0; i < 2 * round; i++) {
		*index = (*index + 1) % NECMON_READINGS;
		if (!*index)
			*id = *id % NECMON_ID_MAX + 1;
		if (chain->monitors[*id] && chain->monitors[*id]->readings[*index].wanted &&
		    (i >= round || !necmon_peer_is_busy(&chain->bus, *id)))
			return true;
	}
	return false;
}

static void refreshed(struct necmon_query *query, int err);

static void refresh_next(struct necmon_chain *chain, unsigned int id, unsigned int index)
{
	struct necmon_query *query = chain->refresh;

	while (next_wanted(chain, &id, &index)) {
		int err;

		memset(query, 0, sizeof(*query));
		necmon_reading_msg(index, NECMON_ADDR_ID(id), &query->msg);
		query->selection = index;
		query->flags = NECMON_REQ_REPEATABLE;
		query->fresh = true;
		query->background = true;
		query->done = refreshed;
		err = necmon_query_start(chain, query);
		if (err == NECMON_QUERY_PENDING)
			return;
		note_failure(chain, id, index, err);
	}
	kfree(query);
	chain->refresh = NULL;
}

static void refreshed(struct necmon_query *query, int err)
{
	unsigned int id = necmon_addr_id(query->msg.dest);

	if (err)
		note_failure(query->chain, id, query->selection, err);
	refresh_next(query->chain, id, query->selection);
}

/* Without memory, the next reader tries again. */
static void want(struct necmon_monitor *monitor, unsigned int index)
{
	struct necmon_chain *chain = monitor->chain;

	monitor->readings[index].wanted = true;
	necmon_bus_kick(&chain->bus);
	if (!chain->refresh)
		chain->refresh = kzalloc_obj(*chain->refresh, GFP_KERNEL);
	else if (necmon_peer_is_busy(&chain->bus, necmon_addr_id(chain->refresh->msg.dest)) &&
		 !necmon_peer_is_busy(&chain->bus, monitor->id))
		necmon_query_cancel(chain->refresh);
	else
		return;
	if (chain->refresh)
		refresh_next(chain, monitor->id, index);
}

/* Return: as necmon_sensor_read(), or -ENOENT if the display has to be asked. */
static int recall(struct necmon_monitor *monitor, unsigned int index, u16 *value)
{
	const struct necmon_reading reading = monitor->readings[index];
	s64 age_ms = ktime_ms_delta(ktime_get_boottime(), reading.stamp);
	struct necmon_chain *chain = monitor->chain;
	u32 cache_ms = chain->bus.tunables[NECMON_CACHE_MS];

	if (!monitor->status.online || monitor->status.power == NECMON_POWER_OFF) {
		necmon_survey_probe(monitor);
		return monitor->status.online ? -EHOSTDOWN : -ETIMEDOUT;
	}
	if (!cache_ms || !reading.stamp ||
	    age_ms >= cache_ms + STALE_MS + chain->monitor_count * STALE_PER_DISPLAY_MS)
		return -ENOENT;
	if (age_ms >= cache_ms)
		want(monitor, index);
	chain->bus.stats[NECMON_STAT_CACHE_HITS]++;
	*value = reading.value;
	return reading.err;
}

int necmon_sensor_read(struct necmon_chain *chain, unsigned int id, unsigned int index, u16 *value)
{
	const u32 *tunables = chain->bus.tunables;
	struct necmon_monitor *monitor;
	struct necmon_msg msg;
	u32 wait_ms;
	int err;

	necmon_bus_lock(&chain->bus);
	monitor = necmon_chain_monitor(chain, id);
	err = monitor && !chain->bus.dead ? recall(monitor, index, value) : -ENODEV;
	/* Enough for an exchange that has begun, and then a selector and its read. */
	wait_ms = max(2 * tunables[NECMON_TIMEOUT_MS] + 3 * tunables[NECMON_INTERVAL_MS],
		      WAIT_MIN_MS);
	necmon_bus_unlock(&chain->bus);
	if (err != -ENOENT)
		return err;

	necmon_reading_msg(index, NECMON_ADDR_ID(id), &msg);
	err = necmon_read(chain, &msg, index, msecs_to_jiffies(wait_ms));
	if (!err) {
		*value = necmon_reading_decode(index, &msg);
		return 0;
	}

	necmon_bus_lock(&chain->bus);
	note_failure(chain, id, index, err);
	monitor = necmon_chain_monitor(chain, id);
	if (err == -EBUSY && monitor && tunables[NECMON_CACHE_MS])
		want(monitor, index);
	necmon_bus_unlock(&chain->bus);
	return err;
}
