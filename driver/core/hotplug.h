/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Adding and removing the devices of monitors, and delivering their events. Removing a device waits
 * for the readers of its sysfs files, who need the bus lock. So one work item for each bus does all
 * of this, in order, and drops the lock around each step.
 */
#ifndef NECMON_HOTPLUG_H
#define NECMON_HOTPLUG_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/ids.h"
#include "core/monitor.h"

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
