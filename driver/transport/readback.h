/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading back a slow write. A display may obey one and then be too busy to reply, and a repeat
 * would make it start over. So the request is turned into a read of the same value, and is repeated
 * only if that shows another. Meanwhile it keeps its place among the writes.
 */
#ifndef NECMON_READBACK_H
#define NECMON_READBACK_H

#include "transport/request.h"

/* Whether a request that got no readable reply is to be read back. */
bool necmon_readback_applies(const struct necmon_request *req);

/* Turns @req into a read. It looks for the value in @sent: after a merge, a later write's. */
void necmon_readback_begin(struct necmon_request *req, const struct necmon_request *sent);

/* Turns the read back into the write. */
void necmon_readback_end(struct necmon_request *req);

/*
 * Call this after necmon_readback_end(), with the reply to the read. Return: true if the display
 * has the value; then @req gets the reply that the write should have had.
 */
bool necmon_readback_confirm(struct necmon_request *req, const struct necmon_msg *answer);

#endif
