/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display may obey a slow write and be too busy to answer it. A repeat would make it start over,
 * so the request turns into a read of the same value for a while. It keeps its place as a write.
 */
#ifndef NECMON_READBACK_H
#define NECMON_READBACK_H

#include "transport/request.h"

/* Whether a request that draws no readable reply is to be read back. */
bool necmon_readback_applies(const struct necmon_request *req);

/**
 * necmon_readback_begin() - turn a write into its read
 * @req: the write
 * @sent: what went out for it, which after a merge has a later write's value
 */
void necmon_readback_begin(struct necmon_request *req, const struct necmon_request *sent);

/* Turn the read back into the write. */
void necmon_readback_end(struct necmon_request *req);

/**
 * necmon_readback_confirm() - see whether a write took
 * @req: the write, after necmon_readback_end(); if it took, gets the reply that it should have had
 * @answer: the answer to its read
 *
 * Return: true if it took.
 */
bool necmon_readback_confirm(struct necmon_request *req, const struct necmon_msg *answer);

#endif
