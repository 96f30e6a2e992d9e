/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The core: the displays on a bus, and the steps around a user's request. The bus lock, which is in
 * the transport, guards all of it.
 *
 * This header holds the state that the core's parts share. Each part calls only those after it:
 * bus.c, sensors.c, sync.c, query.c, confirm.c, watchdog_ops.c, watchdog.c, hotplug.c, discovery.c,
 * poll.c, registry.c, monitor.c, and then the leaves such as cache.c.
 */
#ifndef NECMON_CORE_STATE_H
#define NECMON_CORE_STATE_H

#include "core/discovery.h"
#include "core/hotplug.h"
#include "core/monitor.h"
#include "core/watchdog.h"
#include "transport/transport.h"

/* One serial line with its displays. */
struct necmon_bus {
	struct necmon_transport transport;
	bool tracks_backlight; /* keep each display's backlight level, for the backlight class */
	unsigned int monitor_count;
	struct necmon_monitor *monitors[NECMON_IDS]; /* by monitor ID */
	struct necmon_discovery discovery;
	struct necmon_hotplug hotplug;
	struct necmon_watchdog watchdog;
	struct delayed_work poll_work; /* begins each polling round */
	u64 polled_at; /* when the last round began, in jiffies */
	struct list_head interrupted; /* waits that a signal has ended, oldest first; see sync.c */
	struct delayed_work interrupted_expiry;
	struct necmon_query *refresh; /* updates the sensors' readings, or NULL; see sensors.c */
};

static inline void necmon_bus_lock(struct necmon_bus *bus)
{
	necmon_transport_lock(&bus->transport);
}

/* Callbacks of requests and queries may run before this returns. */
static inline void necmon_bus_run_and_unlock(struct necmon_bus *bus)
{
	necmon_transport_run_and_unlock(&bus->transport);
}

#define necmon_bus_assert_locked(bus) lockdep_assert_held(&(bus)->transport.lock)

/* Return: the monitor, if users may address it yet; otherwise, and for ID 0, NULL. */
static inline struct necmon_monitor *necmon_bus_monitor(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = bus->monitors[id];

	necmon_bus_assert_locked(bus);
	return monitor && monitor->stage == NECMON_STAGE_REGISTERED ? monitor : NULL;
}

/* Call this when a monitor is to be added or deleted, or has an event. */
static inline void necmon_bus_queue_hotplug(struct necmon_bus *bus)
{
	necmon_bus_assert_locked(bus);
	if (!bus->transport.stopped)
		queue_work(system_freezable_wq, &bus->hotplug.work);
}

#endif
