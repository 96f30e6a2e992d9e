/* SPDX-License-Identifier: GPL-2.0 */
/* Looking for displays: the scan, and polling's sweep of the IDs that it found empty. */
#ifndef NECMON_DISCOVERY_H
#define NECMON_DISCOVERY_H

#include <linux/workqueue.h>

#include "core/ids.h"
#include "transport/request.h"

struct necmon_bus;

/**
 * struct necmon_discovery - the search on one chain
 * @to_scan: IDs that the scan has yet to probe
 * @probed: IDs whose late reply would count
 * @vacant: IDs that each sweep probes
 * @declared: a user has named all displays, so a scan leaves nothing to sweep
 * @sweep_at: the next ID of the sweep; 0 between sweeps
 * @run: probes that the sweep has sent without giving up its place in the queue
 * @probe: the one probe that the bus has
 * @start: begins the first scan
 */
struct necmon_discovery {
	DECLARE_BITMAP(to_scan, NECMON_IDS);
	DECLARE_BITMAP(probed, NECMON_IDS);
	DECLARE_BITMAP(vacant, NECMON_IDS);
	bool declared;
	unsigned int sweep_at;
	unsigned int run;
	struct necmon_request probe;
	struct delayed_work start;
};

/**
 * necmon_discovery_init() - set up the search
 * @bus: the chain
 * @ids: what its first scan is to probe
 */
void necmon_discovery_init(struct necmon_bus *bus, const unsigned long *ids);

/* The rest want the bus locked. */

/**
 * necmon_discovery_start() - begin the first scan, in a moment
 * @bus: the chain
 */
void necmon_discovery_start(struct necmon_bus *bus);

/**
 * necmon_discovery_scan() - replace the IDs that are still to be probed
 * @bus: the chain
 * @ids: the IDs
 */
void necmon_discovery_scan(struct necmon_bus *bus, const unsigned long *ids);

/**
 * necmon_discovery_sweep() - begin a sweep unless one is going on, or abandon it
 * @bus: the chain
 * @on: which
 */
void necmon_discovery_sweep(struct necmon_bus *bus, bool on);

/**
 * necmon_bus_set_vacant() - have polling look for an ID, or stop all looking for it
 * @bus: the chain
 * @id: the ID
 * @seek: which
 */
void necmon_bus_set_vacant(struct necmon_bus *bus, unsigned int id, bool seek);

/**
 * necmon_discovery_stray() - consider a frame that nobody waited for
 * @bus: the chain
 * @msg: the frame, from an ID that has no display
 */
void necmon_discovery_stray(struct necmon_bus *bus, const struct necmon_msg *msg);

#endif
