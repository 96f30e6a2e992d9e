/* SPDX-License-Identifier: GPL-2.0 */
/* A chain: a bus and the displays on it. The bus's lock guards all of it. */
#ifndef NECMON_BUS_H
#define NECMON_BUS_H

#include "core/discovery.h"
#include "core/monitor.h"
#include "core/hotplug.h"
#include "transport/transport.h"

/**
 * struct necmon_bus - a chain
 * @transport: its bus
 * @tracks_backlight: keep each display's backlight level in its status
 * @monitor_count: how many of @monitors there are
 * @monitors: by ID
 * @discovery: the search for more
 * @hotplug: the way up
 * @poll_work: begins each polling round
 * @polled_at: when it last did, in jiffies
 * @interrupted: queries whose wait a signal has ended, oldest first; see access.c
 * @interrupted_expiry: cancels those that nobody comes back for
 * @refresh: the query that brings readings up to date, or NULL; see sensors.c
 */
struct necmon_bus {
	struct necmon_transport transport;
	bool tracks_backlight;
	unsigned int monitor_count;
	struct necmon_monitor *monitors[NECMON_IDS];
	struct necmon_discovery discovery;
	struct necmon_hotplug hotplug;
	struct delayed_work poll_work;
	u64 polled_at;
	struct list_head interrupted;
	struct delayed_work interrupted_expiry;
	struct necmon_query *refresh;
};

/**
 * necmon_bus_init() - set up a chain
 * @bus: zeroed, but for @bus->tracks_backlight and what necmon_transport_init() needs
 * @ops: the front ends
 * @scan: the IDs to probe
 */
void necmon_bus_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops,
		     const unsigned long *scan);

/**
 * necmon_bus_start() - begin scanning and polling
 * @bus: the chain, unlocked
 */
void necmon_bus_start(struct necmon_bus *bus);

/**
 * necmon_bus_stop() - end all requests and retract all displays, for good
 * @bus: the chain, unlocked
 */
void necmon_bus_stop(struct necmon_bus *bus);

/**
 * necmon_bus_suspend() - keep off the line while the system sleeps
 * @bus: the chain, unlocked
 * @paused: whether it is going to sleep or waking
 */
void necmon_bus_suspend(struct necmon_bus *bus, bool paused);

/* The rest want the bus locked. */

/**
 * necmon_bus_tune() - change a tunable
 * @bus: the chain
 * @tunable: the tunable
 * @value: a value that necmon_tunable_check() accepts
 */
void necmon_bus_tune(struct necmon_bus *bus, enum necmon_tunable tunable, u32 value);

/**
 * necmon_bus_add() - register displays, even if they turn out to be silent
 * @bus: the chain
 * @ids: their IDs
 *
 * Return: 0, -ENODEV or -ENOMEM.
 */
int necmon_bus_add(struct necmon_bus *bus, const unsigned long *ids);

/**
 * necmon_bus_remove() - forget displays, and stop looking for them
 * @bus: the chain
 * @ids: their IDs
 */
void necmon_bus_remove(struct necmon_bus *bus, const unsigned long *ids);

/**
 * necmon_bus_declare() - register some displays, forget all others and stop looking for any
 * @bus: the chain
 * @ids: their IDs
 *
 * Return: as necmon_bus_add().
 */
int necmon_bus_declare(struct necmon_bus *bus, const unsigned long *ids);

/**
 * necmon_bus_pending() - the displays that a scan is not done with
 * @bus: the chain
 * @ids: gets those that have no files yet, and those whose identity is being read again
 */
void necmon_bus_pending(struct necmon_bus *bus, unsigned long *ids);

/**
 * necmon_bus_monitor() - find a display that users may address
 * @bus: the chain
 * @id: its ID, or 0
 *
 * Return: the display, or NULL.
 */
static inline struct necmon_monitor *necmon_bus_monitor(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = bus->monitors[id];

	return monitor && monitor->stage == NECMON_STAGE_REGISTERED ? monitor : NULL;
}

/**
 * necmon_monitor_add() - put a new display on the chain, to be identified; for the model's use
 * @bus: the chain
 * @id: an ID that has none
 *
 * Return: the display; or NULL for lack of memory, and then polling looks for it.
 */
struct necmon_monitor *necmon_monitor_add(struct necmon_bus *bus, unsigned int id);

/**
 * necmon_monitor_identified() - say that a new display has told what it will; for the model's use
 * @monitor: the display
 *
 * Return: false if there is no such display after all; it has been freed.
 */
bool necmon_monitor_identified(struct necmon_monitor *monitor);

/**
 * necmon_monitor_del() - end a display's requests and free it; for the model's use
 * @bus: the chain
 * @id: an ID that has a display
 */
void necmon_monitor_del(struct necmon_bus *bus, unsigned int id);

#endif
