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

/* Before the chain is used; and after necmon_chain_stop(). */
void necmon_access_init(struct necmon_chain *chain);
void necmon_access_stop(struct necmon_chain *chain);

/**
 * necmon_read() - ask a display, or the cache
 * @chain: the chain
 * @msg: a request that changes nothing; on success, the reply
 * @selection: what to select for it, or 0
 * @wait: how long at most
 *
 * Return: see above.
 */
int necmon_read(struct necmon_chain *chain, struct necmon_msg *msg, u16 selection, long wait);

/**
 * necmon_write() - change a control
 * @chain: the chain
 * @dest: the address byte of a display, a group or all
 * @control: the control
 * @value: from necmon_control_parse()
 * @wait: how long at most
 *
 * Return: see above.
 */
int necmon_write(struct necmon_chain *chain, u8 dest, const struct necmon_control *control,
		 u16 value, long wait);

/**
 * necmon_status() - say what was last seen of a display; never touches the line
 * @chain: the chain
 * @id: the display
 * @status: where to
 *
 * Return: 0 or -ENODEV.
 */
int necmon_status(struct necmon_chain *chain, unsigned int id, struct necmon_status *status);

#endif
