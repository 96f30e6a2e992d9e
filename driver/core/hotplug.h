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
 * struct necmon_publisher_ops - the front ends
 * @publish: create a display's devices, silently; on error it is forgotten, and sought again
 * @announce: something has happened to a published display; first of all %NECMON_NEWS_ADDED
 * @retract: remove a display's devices, if it has any; its requests have ended
 */
struct necmon_publisher_ops {
	int (*publish)(struct necmon_chain *chain, unsigned int id,
		       const struct necmon_status *status);
	void (*announce)(struct necmon_chain *chain, unsigned int id,
			 const struct necmon_news *news);
	void (*retract)(struct necmon_chain *chain, unsigned int id);
};

/**
 * struct necmon_publisher - the state of the front ends
 * @ops: the front ends
 * @arriving: displays whose devices do not exist yet
 * @leaving: IDs whose old devices still exist
 * @settled: woken when either loses an ID
 * @work: does it all
 */
struct necmon_publisher {
	const struct necmon_publisher_ops *ops;
	DECLARE_BITMAP(arriving, NECMON_IDS);
	DECLARE_BITMAP(leaving, NECMON_IDS);
	wait_queue_head_t settled;
	struct work_struct work;
};

/**
 * necmon_publisher_init() - set up a publisher
 * @chain: its chain
 * @ops: the front ends
 */
void necmon_publisher_init(struct necmon_chain *chain, const struct necmon_publisher_ops *ops);

/**
 * necmon_publisher_wake() - say that there is something to tell
 * @chain: the chain, locked
 */
void necmon_publisher_wake(struct necmon_chain *chain);

/**
 * necmon_publisher_finish() - tell what is left to tell, and stop
 * @chain: the chain, unlocked, whose bus has stopped
 */
void necmon_publisher_finish(struct necmon_chain *chain);

/**
 * necmon_publisher_wait() - wait until the front ends are up to date on some IDs
 * @chain: the chain, unlocked
 * @ids: the IDs
 *
 * Return: 0, -ERESTARTSYS, or -ENODEV if the bus has stopped.
 */
int necmon_publisher_wait(struct necmon_chain *chain, const unsigned long *ids);

#endif
