/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The core: the displays on a bus, and the steps around a user's request. The bus lock, which is in
 * the transport, guards all of it.
 */
#ifndef NECMON_BUS_H
#define NECMON_BUS_H

#include <linux/bitmap.h>

#include "codec/frame.h"
#include "core/discovery.h"
#include "core/monitor.h"
#include "transport/transport.h"

/**
 * struct necmon_watchdog_hooks - what the core tells the watchdog, which is a layer above it
 * @traffic: a request of the queue is about to be sent, or has been answered
 * @display_up: display @id has come online, or has been switched on
 * @urgent_done: the urgent request has had its try, with @err as for &necmon_request.done
 * @stopping: the transport is about to stop. Only this is called without the bus lock.
 */
struct necmon_watchdog_hooks {
	void (*traffic)(struct necmon_bus *bus, const struct necmon_request *req);
	void (*display_up)(struct necmon_bus *bus, unsigned int id);
	void (*urgent_done)(struct necmon_bus *bus, const struct necmon_request *req, int err);
	void (*stopping)(struct necmon_bus *bus);
};

/* One serial line with its displays. */
struct necmon_bus {
	struct necmon_transport transport;
	bool tracks_backlight; /* keep each display's backlight level, for the backlight class */
	unsigned int monitor_count;
	struct necmon_monitor *monitors[NECMON_IDS]; /* by monitor ID */
	char labels[NECMON_IDS][NECMON_LABEL_SIZE]; /* likewise; they outlast the monitors */
	struct necmon_discovery discovery;
	struct necmon_hotplug hotplug;
	struct necmon_watchdog *watchdog; /* this and the next are set by necmon_watchdog_init() */
	const struct necmon_watchdog_hooks *watchdog_hooks;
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

/* Room for any set formatted with "%*pbl". */
#define NECMON_IDS_SIZE 256

/* Parses a line such as "1-9,12", or an empty one. Return: 0, or -EINVAL with @ids undefined. */
int necmon_ids_parse(const char *text, unsigned long *ids);

/*
 * @bus is zeroed, except for tracks_backlight and what necmon_transport_init() needs. Call
 * necmon_watchdog_init() next.
 */
void necmon_bus_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops,
		     const unsigned long *scan_ids);

/*
 * These three take the bus lock. Stopping disarms the watchdog, ends all requests and deletes all
 * monitors, for good.
 */
void necmon_bus_start(struct necmon_bus *bus);
void necmon_bus_stop(struct necmon_bus *bus);
void necmon_bus_suspend(struct necmon_bus *bus, bool suspended);

/* @value must have passed necmon_tunable_check(). An interval makes the pacing fixed. */
void necmon_bus_tune(struct necmon_bus *bus, enum necmon_tunable tunable, u32 value);

/* Only for necmon_labels_set(), which checks @label and knows that it is a change. */
void necmon_bus_set_label(struct necmon_bus *bus, unsigned int id, const char *label);

/* Adds monitors, which stay even if their displays are silent. Return: 0, -ENODEV or -ENOMEM. */
int necmon_bus_add(struct necmon_bus *bus, const unsigned long *ids);

/* Deletes monitors, and stops looking for displays at their IDs. */
void necmon_bus_remove(struct necmon_bus *bus, const unsigned long *ids);

/* As necmon_bus_add(), but it also deletes all other monitors, and stops looking for any. */
int necmon_bus_declare(struct necmon_bus *bus, const unsigned long *ids);

/* Fills @ids with the monitors that have no device yet, or that a scan is identifying again. */
void necmon_bus_pending(struct necmon_bus *bus, unsigned long *ids);

/* Fills @ids with the monitors whose displays are busy. */
void necmon_bus_busy(struct necmon_bus *bus, unsigned long *ids);

#endif
