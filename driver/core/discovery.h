/* SPDX-License-Identifier: GPL-2.0 */
/* Looking for displays: the scan, and polling's sweep of the IDs that it found empty. */
#ifndef NECMON_DISCOVERY_H
#define NECMON_DISCOVERY_H

#include <linux/workqueue.h>

#include "core/ids.h"
#include "transport/request.h"

struct necmon_chain;

/**
 * struct necmon_discovery - the search on one chain
 * @to_scan: IDs that the scan has yet to probe
 * @probed: IDs whose late reply would count
 * @sought: IDs that each sweep probes
 * @declared: a user has named all displays, so a scan leaves nothing to sweep
 * @sweep_at: the next ID of the sweep; 0 between sweeps
 * @run: probes that the sweep has sent without giving up its place in the queue
 * @probe: the one probe that the bus has
 * @start: begins the first scan
 */
struct necmon_discovery {
	DECLARE_BITMAP(to_scan, NECMON_IDS);
	DECLARE_BITMAP(probed, NECMON_IDS);
	DECLARE_BITMAP(sought, NECMON_IDS);
	bool declared;
	unsigned int sweep_at;
	unsigned int run;
	struct necmon_request probe;
	struct delayed_work start;
};

/**
 * necmon_discovery_init() - set up the search
 * @chain: the chain
 * @ids: what its first scan is to probe
 */
void necmon_discovery_init(struct necmon_chain *chain, const unsigned long *ids);

/* The rest want the bus locked. */

/**
 * necmon_discovery_start() - begin the first scan, in a moment
 * @chain: the chain
 */
void necmon_discovery_start(struct necmon_chain *chain);

/**
 * necmon_discovery_scan() - replace the IDs that are still to be probed
 * @chain: the chain
 * @ids: the IDs
 */
void necmon_discovery_scan(struct necmon_chain *chain, const unsigned long *ids);

/**
 * necmon_discovery_sweep() - begin a sweep unless one is going on, or abandon it
 * @chain: the chain
 * @on: which
 */
void necmon_discovery_sweep(struct necmon_chain *chain, bool on);

/**
 * necmon_discovery_seek() - have polling look for an ID, or stop all looking for it
 * @chain: the chain
 * @id: the ID
 * @seek: which
 */
void necmon_discovery_seek(struct necmon_chain *chain, unsigned int id, bool seek);

/**
 * necmon_discovery_stray() - consider a frame that nobody waited for
 * @chain: the chain
 * @msg: the frame, from an ID that has no display
 */
void necmon_discovery_stray(struct necmon_chain *chain, const struct necmon_msg *msg);

#endif
