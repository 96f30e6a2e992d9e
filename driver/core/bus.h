/* SPDX-License-Identifier: GPL-2.0 */
/* A chain: a bus and the displays on it. The bus's lock guards all of it. */
#ifndef NECMON_BUS_H
#define NECMON_BUS_H

#include "core/discovery.h"
#include "core/monitor.h"
#include "core/hotplug.h"
#include "transport/transport.h"

/**
 * struct necmon_chain - a chain
 * @bus: its bus
 * @tracks_backlight: keep each display's backlight level in its status
 * @monitor_count: how many of @monitors there are
 * @monitors: by ID
 * @discovery: the search for more
 * @publisher: the way up
 * @poll: begins each polling round
 * @polled_at: when it last did, in jiffies
 * @parked: queries whose wait a signal has ended, oldest first; see access.c
 * @parked_expiry: cancels those that nobody comes back for
 * @refresh: the query that brings readings up to date, or NULL; see sensors.c
 */
struct necmon_chain {
	struct necmon_bus bus;
	bool tracks_backlight;
	unsigned int monitor_count;
	struct necmon_monitor *monitors[NECMON_IDS];
	struct necmon_discovery discovery;
	struct necmon_publisher publisher;
	struct delayed_work poll;
	u64 polled_at;
	struct list_head parked;
	struct delayed_work parked_expiry;
	struct necmon_query *refresh;
};

/**
 * necmon_chain_init() - set up a chain
 * @chain: zeroed, but for @chain->tracks_backlight and what necmon_bus_init() needs
 * @ops: the front ends
 * @scan: the IDs to probe
 */
void necmon_chain_init(struct necmon_chain *chain, const struct necmon_publisher_ops *ops,
		       const unsigned long *scan);

/**
 * necmon_chain_start() - begin scanning and polling
 * @chain: the chain, unlocked
 */
void necmon_chain_start(struct necmon_chain *chain);

/**
 * necmon_chain_stop() - end all requests and retract all displays, for good
 * @chain: the chain, unlocked
 */
void necmon_chain_stop(struct necmon_chain *chain);

/**
 * necmon_chain_pause() - keep off the line while the system sleeps
 * @chain: the chain, unlocked
 * @paused: whether it is going to sleep or waking
 */
void necmon_chain_pause(struct necmon_chain *chain, bool paused);

/* The rest want the bus locked. */

/**
 * necmon_chain_tune() - change a tunable
 * @chain: the chain
 * @tunable: the tunable
 * @value: a value that necmon_tunable_check() accepts
 */
void necmon_chain_tune(struct necmon_chain *chain, enum necmon_tunable tunable, u32 value);

/**
 * necmon_chain_add() - register displays, even if they turn out to be silent
 * @chain: the chain
 * @ids: their IDs
 *
 * Return: 0, -ENODEV or -ENOMEM.
 */
int necmon_chain_add(struct necmon_chain *chain, const unsigned long *ids);

/**
 * necmon_chain_remove() - forget displays, and stop looking for them
 * @chain: the chain
 * @ids: their IDs
 */
void necmon_chain_remove(struct necmon_chain *chain, const unsigned long *ids);

/**
 * necmon_chain_declare() - register some displays, forget all others and stop looking for any
 * @chain: the chain
 * @ids: their IDs
 *
 * Return: as necmon_chain_add().
 */
int necmon_chain_declare(struct necmon_chain *chain, const unsigned long *ids);

/**
 * necmon_chain_pending() - the displays that a scan is not done with
 * @chain: the chain
 * @ids: gets those that have no files yet, and those whose identity is being read again
 */
void necmon_chain_pending(struct necmon_chain *chain, unsigned long *ids);

/**
 * necmon_chain_monitor() - find a display that users may address
 * @chain: the chain
 * @id: its ID, or 0
 *
 * Return: the display, or NULL.
 */
static inline struct necmon_monitor *necmon_chain_monitor(struct necmon_chain *chain,
							  unsigned int id)
{
	struct necmon_monitor *monitor = chain->monitors[id];

	return monitor && monitor->stage == NECMON_STAGE_PUBLISHED ? monitor : NULL;
}

/**
 * necmon_chain_enlist() - put a new display on the chain, to be identified; for the model's use
 * @chain: the chain
 * @id: an ID that has none
 *
 * Return: the display; or NULL for lack of memory, and then polling looks for it.
 */
struct necmon_monitor *necmon_chain_enlist(struct necmon_chain *chain, unsigned int id);

/**
 * necmon_chain_identified() - say that a new display has told what it will; for the model's use
 * @monitor: the display
 *
 * Return: false if there is no such display after all; it has been freed.
 */
bool necmon_chain_identified(struct necmon_monitor *monitor);

/**
 * necmon_chain_forget() - end a display's requests and free it; for the model's use
 * @chain: the chain
 * @id: an ID that has a display
 */
void necmon_chain_forget(struct necmon_chain *chain, unsigned int id);

#endif
