/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Queries for front ends that wait for the answer. The chain is unlocked. Each returns 0, an error
 * of &necmon_query.done, -EAGAIN, -ENOMEM or -ERESTARTSYS; or -EBUSY if @wait, a time in jiffies or
 * %MAX_SCHEDULE_TIMEOUT, has run out.
 */
#ifndef NECMON_SYNC_H
#define NECMON_SYNC_H

#include <linux/sched.h>

#include "core/bus.h"

/* Before the chain is used; and after necmon_bus_stop(). */
void necmon_sync_init(struct necmon_bus *bus);
void necmon_sync_stop(struct necmon_bus *bus);

/**
 * necmon_sync_read() - ask a display, or the cache
 * @bus: the chain
 * @msg: a request that changes nothing; on success, the reply
 * @selection: what to select for it, or 0
 * @wait: how long at most
 *
 * Return: see above.
 */
int necmon_sync_read(struct necmon_bus *bus, struct necmon_msg *msg, u16 selection, long wait);

/**
 * necmon_sync_write() - change a control
 * @bus: the chain
 * @dest: the address byte of a display, a group or all
 * @control: the control
 * @value: from necmon_control_parse()
 * @wait: how long at most
 *
 * Return: see above.
 */
int necmon_sync_write(struct necmon_bus *bus, u8 dest, const struct necmon_control *control,
		      u16 value, long wait);

/**
 * necmon_sync_status() - say what was last seen of a display; never touches the line
 * @bus: the chain
 * @id: the display
 * @status: where to
 *
 * Return: 0 or -ENODEV.
 */
int necmon_sync_status(struct necmon_bus *bus, unsigned int id, struct necmon_status *status);

#endif
