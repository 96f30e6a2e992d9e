/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Looking for displays. A scan probes a list of IDs once. After that, each polling round begins a
 * sweep, which probes the IDs that were vacant.
 */
#ifndef NECMON_DISCOVERY_H
#define NECMON_DISCOVERY_H

#include <linux/workqueue.h>

#include "core/ids.h"
#include "transport/request.h"

struct necmon_bus;

struct necmon_discovery {
	DECLARE_BITMAP(to_scan, NECMON_IDS); /* IDs that the scan has yet to probe */
	DECLARE_BITMAP(probed, NECMON_IDS); /* IDs where a late reply to a probe finds a display */
	DECLARE_BITMAP(vacant, NECMON_IDS); /* IDs that each sweep probes */
	bool declared; /* a user has listed all displays, so a scan leaves nothing to sweep */
	unsigned int sweep_at; /* the next ID of the sweep; 0 between sweeps */
	unsigned int run; /* probes that the sweep has sent without losing its place in the queue */
	struct necmon_request probe; /* only one is queued at a time */
	struct delayed_work start;
};

void necmon_discovery_init(struct necmon_bus *bus, const unsigned long *scan_ids);

/* Begins the first scan, after a short delay. */
void necmon_discovery_start(struct necmon_bus *bus);

/* Replaces the list of IDs that are still to be scanned. */
void necmon_discovery_scan(struct necmon_bus *bus, const unsigned long *ids);

/* Identifies every known display again, and adds the other IDs up to @count to the scan. */
void necmon_discovery_renumbered(struct necmon_bus *bus, unsigned int count);

/* Does nothing if the last sweep is still going on. */
void necmon_discovery_begin_sweep(struct necmon_bus *bus);
void necmon_discovery_cancel_sweep(struct necmon_bus *bus);

/* Handles an unexpected frame from an ID that has no monitor; it may be a late reply to a probe. */
void necmon_discovery_stray(struct necmon_bus *bus, const struct necmon_msg *msg);

#endif
