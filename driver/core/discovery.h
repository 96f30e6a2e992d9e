/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finding displays, and adding and removing their monitors. A scan probes a list of IDs once. After
 * that, each polling round begins a sweep, which probes the IDs that were vacant, unless a user has
 * declared the IDs.
 *
 * If a scan's first probe leaves the bus without a monitor, it asks all displays for their ID, and
 * probes those that answer before the rest. Most chains start at ID 1, and so are never asked.
 */
#ifndef NECMON_DISCOVERY_H
#define NECMON_DISCOVERY_H

#include <linux/bitmap.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/monitor.h"
#include "transport/request.h"

struct necmon_bus;

struct necmon_discovery {
	DECLARE_BITMAP(to_scan, NECMON_IDS); /* IDs that the scan has yet to probe */
	DECLARE_BITMAP(probed, NECMON_IDS); /* IDs where a late reply to a probe finds a display */
	DECLARE_BITMAP(vacant, NECMON_IDS); /* IDs that each sweep probes */
	DECLARE_BITMAP(heard, NECMON_IDS); /* IDs that a frame has come from since the scan began */
	bool asked_all; /* this scan has asked all displays */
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

/*
 * Adds a monitor for an ID that has none. The caller then has it identified.
 * Return: the monitor; or NULL for lack of memory, and then the next sweep probes the ID again.
 */
struct necmon_monitor *necmon_monitor_add(struct necmon_bus *bus, unsigned int id);

/*
 * Call this when a new monitor's identity has been read, or has failed to be. Its device is then
 * added. But if the display never answered, and no user asked for it, the monitor is deleted.
 * Return: false in that case.
 */
bool necmon_monitor_identified(struct necmon_monitor *monitor);

/* Ends the monitor's requests and frees it. Its device is removed later, by the hotplug work. */
void necmon_monitor_del(struct necmon_monitor *monitor);

/* Takes an ID off the scan, and says whether sweeps are to probe it. */
void necmon_discovery_set_vacant(struct necmon_bus *bus, unsigned int id, bool vacant);

/*
 * Adding and removing the devices of monitors, and delivering their events. Removing a device waits
 * for the readers of its sysfs files, who need the bus lock. So one work item for each bus does all
 * of this, in order, and drops the lock around each step.
 */

/**
 * struct necmon_hotplug_ops - the device layer; called without the bus lock
 * @add: register a monitor's device, but send no uevent yet. On error the monitor is deleted, and
 *	the next sweep probes its ID again.
 * @notify: deliver an event. The first is always %NECMON_EVENT_ADDED.
 * @del: remove the monitor's device, if it has one. Its requests have ended.
 */
struct necmon_hotplug_ops {
	int (*add)(struct necmon_bus *bus, unsigned int id, const struct necmon_status *status);
	void (*notify)(struct necmon_bus *bus, unsigned int id,
		       const struct necmon_monitor_event *event);
	void (*del)(struct necmon_bus *bus, unsigned int id);
};

struct necmon_hotplug {
	const struct necmon_hotplug_ops *ops;
	DECLARE_BITMAP(adding, NECMON_IDS); /* monitors that have no device yet */
	DECLARE_BITMAP(deleting, NECMON_IDS); /* devices that have no monitor any more */
	wait_queue_head_t done; /* woken when either set loses an ID */
	struct work_struct work;
};

void necmon_hotplug_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops);

/* Does the remaining work in the caller's context. The transport must have stopped. */
void necmon_hotplug_stop(struct necmon_bus *bus);

/*
 * Waits, without the bus lock, until no device of @ids is still to be added or removed.
 * Return: 0, -ERESTARTSYS, or -ENODEV if the bus has stopped.
 */
int necmon_hotplug_wait(struct necmon_bus *bus, const unsigned long *ids);

#endif
