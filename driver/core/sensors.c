// SPDX-License-Identifier: GPL-2.0
#include "core/sensors.h"

#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "compat.h"
#include "core/query.h"
#include "core/sync.h"

/*
 * How far beyond cache_ms a reading is served. This covers a minute between scrapes, a display that
 * is busy for as long as it may be, and twice the 4.6 s that a display's readings take to refresh.
 */
#define STALE_MS	     180000
#define STALE_PER_DISPLAY_MS 10000
/* While a job fills the line, a refresh gets one turn in nine, and so takes up to 30 s a display. */
#define PENDING_PER_DISPLAY_MS 40000

#define WAIT_MIN_MS 1000U

#define FANS 3

/* Builds the request for a reading. It must be sent with @index as its selection. */
static void necmon_reading_msg(unsigned int index, u8 dest, struct necmon_msg *msg)
{
	if (index == NECMON_READING_FANS)
		necmon_msg_command(msg, dest, NECMON_WIRE_DIAGNOSIS);
	else
		necmon_msg_get(msg, dest, NECMON_OP_TEMPERATURE);
}

static u16 necmon_reading_decode(unsigned int index, const struct necmon_msg *reply)
{
	struct necmon_diagnosis diagnosis;
	u16 faults = 0;

	if (index != NECMON_READING_FANS)
		return necmon_reply_param(reply).value;
	necmon_reply_diagnosis(reply, &diagnosis);
	for (unsigned int fan = 0; fan < FANS; fan++)
		faults |= necmon_diagnosis_has(&diagnosis, NECMON_FAULT_FAN1 + fan) << fan;
	return faults;
}

void necmon_readings_observe(struct necmon_reading *readings, const struct necmon_request *req)
{
	unsigned int index = req->selection;

	/* A raw read goes out even if its selection failed, so its sensor is not certain. */
	if (necmon_msg_wire(&req->msg) == NECMON_WIRE_DIAGNOSIS)
		index = NECMON_READING_FANS;
	else if (req->msg.type != NECMON_GET || req->flags & NECMON_REQ_RAW || !index ||
		 index > NECMON_SENSORS_MAX ||
		 necmon_msg_opcode(&req->msg) != NECMON_OP_TEMPERATURE)
		return;
	readings[index] = (struct necmon_reading){
		.stamp = ktime_get_boottime(),
		.value = necmon_reading_decode(index, &req->reply),
	};
}

static bool necmon_is_refusal(int err)
{
	return err == -EOPNOTSUPP || err == -EHOSTDOWN || err == -ERANGE;
}

/* A refusal replaces the last value. After any other failure that value is still served. */
static void necmon_reading_failed(struct necmon_bus *bus, unsigned int id, unsigned int index,
				  int err)
{
	struct necmon_monitor *monitor = bus->monitors[id];

	if (!monitor)
		return;
	monitor->readings[index].wanted = false;
	if (necmon_is_refusal(err))
		monitor->readings[index] = (struct necmon_reading){ ktime_get_boottime(), err };
}

/*
 * Finds the next reading that is to be refreshed, round robin from the one after @index of display
 * @id.
 * Return: false if there is none.
 */
static bool necmon_next_stale_reading(struct necmon_bus *bus, unsigned int *id, unsigned int *index)
{
	for (unsigned int i = 0; i < NECMON_ID_MAX * NECMON_READINGS; i++) {
		*index = (*index + 1) % NECMON_READINGS;
		if (!*index)
			*id = *id % NECMON_ID_MAX + 1;
		if (bus->monitors[*id] && bus->monitors[*id]->readings[*index].wanted)
			return true;
	}
	return false;
}

static void necmon_refresh_done(struct necmon_query *query, int err);

static void necmon_refresh_next(struct necmon_bus *bus, unsigned int id, unsigned int index)
{
	struct necmon_query *query = bus->refresh;

	while (necmon_next_stale_reading(bus, &id, &index)) {
		int err;

		memset(query, 0, sizeof(*query));
		necmon_reading_msg(index, NECMON_ADDR_ID(id), &query->msg);
		query->selection = index;
		query->flags = NECMON_REQ_REPEATABLE;
		query->fresh = true;
		query->background = true;
		query->done = necmon_refresh_done;
		err = necmon_query_start(bus, query);
		if (err == NECMON_QUERY_PENDING)
			return;
		necmon_reading_failed(bus, id, index, err);
	}
	kfree(query);
	bus->refresh = NULL;
}

static void necmon_refresh_done(struct necmon_query *query, int err)
{
	unsigned int id = necmon_addr_id(query->msg.dest);

	if (err)
		necmon_reading_failed(query->bus, id, query->selection, err);
	necmon_refresh_next(query->bus, id, query->selection);
}

/* One refresh runs at a time. If there is no memory, the next reader tries again. */
static void necmon_refresh_request(struct necmon_monitor *monitor, unsigned int index)
{
	struct necmon_bus *bus = monitor->bus;

	monitor->readings[index].wanted = true;
	if (bus->refresh)
		return;
	bus->refresh = kzalloc_obj(*bus->refresh, GFP_KERNEL);
	if (bus->refresh)
		necmon_refresh_next(bus, monitor->id, index);
}

/* Return: as necmon_sensor_read(), or -ENOENT if the display has to be asked. */
static int necmon_last_reading(struct necmon_monitor *monitor, unsigned int index, u16 *value)
{
	const struct necmon_reading reading = monitor->readings[index];
	s64 age_ms = ktime_ms_delta(ktime_get_boottime(), reading.stamp);
	struct necmon_bus *bus = monitor->bus;
	u32 cache_ms = bus->transport.tunables[NECMON_CACHE_MS];
	u32 per_display_ms = reading.wanted ? PENDING_PER_DISPLAY_MS : STALE_PER_DISPLAY_MS;

	if (!monitor->status.online || necmon_monitor_power(monitor) == NECMON_POWER_OFF) {
		necmon_poll_probe(monitor);
		return monitor->status.online ? -EHOSTDOWN : -ETIMEDOUT;
	}
	if (!cache_ms || !reading.stamp ||
	    age_ms >= cache_ms + STALE_MS + bus->monitor_count * per_display_ms)
		return -ENOENT;
	if (age_ms >= cache_ms)
		necmon_refresh_request(monitor, index);
	bus->transport.stats[NECMON_STAT_CACHE_HITS]++;
	*value = reading.value;
	return reading.err;
}

int necmon_sensor_read(struct necmon_bus *bus, unsigned int id, unsigned int index, u16 *value)
{
	const u32 *tunables = bus->transport.tunables;
	struct necmon_monitor *monitor;
	struct necmon_msg msg;
	u32 wait_ms;
	int err;

	necmon_bus_lock(bus);
	monitor = necmon_bus_monitor(bus, id);
	err = monitor && !bus->transport.stopped ? necmon_last_reading(monitor, index, value) :
						   -ENODEV;
	/* Enough for an exchange that has begun, and then a selector and its read. */
	wait_ms = max(2 * tunables[NECMON_TIMEOUT_MS] + 3 * tunables[NECMON_INTERVAL_MS],
		      WAIT_MIN_MS);
	necmon_bus_run_and_unlock(bus);
	if (err != -ENOENT)
		return err;

	necmon_reading_msg(index, NECMON_ADDR_ID(id), &msg);
	err = necmon_sync_read(bus, &msg, index, msecs_to_jiffies(wait_ms));
	if (!err) {
		*value = necmon_reading_decode(index, &msg);
		return 0;
	}

	necmon_bus_lock(bus);
	necmon_reading_failed(bus, id, index, err);
	monitor = necmon_bus_monitor(bus, id);
	if (err == -EBUSY && monitor && tunables[NECMON_CACHE_MS])
		necmon_refresh_request(monitor, index);
	necmon_bus_run_and_unlock(bus);
	return err;
}
