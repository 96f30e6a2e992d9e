/* SPDX-License-Identifier: GPL-2.0 */
/* Queries for callers that sleep until the result is in. They take the bus lock. */
#ifndef NECMON_SYNC_H
#define NECMON_SYNC_H

#include <linux/sched.h>

#include "core/bus.h"

void necmon_sync_init(struct necmon_bus *bus);

/* Frees the queries that signals have left behind. The transport must have stopped. */
void necmon_sync_stop(struct necmon_bus *bus);

/**
 * necmon_sync_read() - read from a display, or from the cache
 * @bus: the bus
 * @msg: a request that changes nothing; on success it is replaced by the reply
 * @selection: what to select for it, or 0
 * @wait: how long to wait at most, in jiffies; or %MAX_SCHEDULE_TIMEOUT
 *
 * Return: 0, an error of &necmon_query.done, -EAGAIN, -ENOMEM or -ERESTARTSYS; or -EBUSY if @wait
 * has run out.
 */
int necmon_sync_read(struct necmon_bus *bus, struct necmon_msg *msg, u16 selection, long wait);

/* Writes a value from necmon_control_parse() to the address byte @dest. Otherwise as above. */
int necmon_sync_write(struct necmon_bus *bus, u8 dest, const struct necmon_control *control,
		      u16 value, long wait);

/* Copies a monitor's status, and sends nothing. Return: 0 or -ENODEV. */
int necmon_sync_status(struct necmon_bus *bus, unsigned int id, struct necmon_status *status);

#endif
