/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tells the front ends of displays that come, change and go. That means devices and uevents, which
 * wait for sysfs readers, so it is done by a work item, one thing at a time, with the bus unlocked.
 */
#ifndef NECMON_HOTPLUG_H
#define NECMON_HOTPLUG_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/ids.h"
#include "core/monitor.h"

/**
 * struct necmon_hotplug_ops - the front ends
 * @publish: create a display's devices, silently; on error it is forgotten, and sought again
 * @announce: something has happened to a published display; first of all %NECMON_EVENT_ADDED
 * @retract: remove a display's devices, if it has any; its requests have ended
 */
struct necmon_hotplug_ops {
	int (*publish)(struct necmon_bus *bus, unsigned int id, const struct necmon_status *status);
	void (*announce)(struct necmon_bus *bus, unsigned int id,
			 const struct necmon_monitor_event *news);
	void (*retract)(struct necmon_bus *bus, unsigned int id);
};

/**
 * struct necmon_hotplug - the state of the front ends
 * @ops: the front ends
 * @adding: displays whose devices do not exist yet
 * @deleting: IDs whose old devices still exist
 * @settled: woken when either loses an ID
 * @work: does it all
 */
struct necmon_hotplug {
	const struct necmon_hotplug_ops *ops;
	DECLARE_BITMAP(adding, NECMON_IDS);
	DECLARE_BITMAP(deleting, NECMON_IDS);
	wait_queue_head_t settled;
	struct work_struct work;
};

/**
 * necmon_hotplug_init() - set up a publisher
 * @bus: its chain
 * @ops: the front ends
 */
void necmon_hotplug_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops);

/**
 * necmon_hotplug_wake() - say that there is something to tell
 * @bus: the chain, locked
 */
void necmon_hotplug_wake(struct necmon_bus *bus);

/**
 * necmon_hotplug_finish() - tell what is left to tell, and stop
 * @bus: the chain, unlocked, whose bus has stopped
 */
void necmon_hotplug_finish(struct necmon_bus *bus);

/**
 * necmon_hotplug_wait() - wait until the front ends are up to date on some IDs
 * @bus: the chain, unlocked
 * @ids: the IDs
 *
 * Return: 0, -ERESTARTSYS, or -ENODEV if the bus has stopped.
 */
int necmon_hotplug_wait(struct necmon_bus *bus, const unsigned long *ids);

#endif
