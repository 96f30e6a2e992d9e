/* SPDX-License-Identifier: GPL-2.0 */
/* Running the transport: its lock, its timer, and the bytes that it receives. */
#ifndef NECMON_TRANSPORT_H
#define NECMON_TRANSPORT_H

#include "transport/state.h"

/* @tp is zeroed, except for its back end, number, tunables and pace.is_auto. */
void necmon_transport_init(struct necmon_transport *tp, const struct necmon_observer *observer);

/*
 * Ends all requests, present and future, with -ENODEV. It takes the bus lock, and may be called
 * more than once. Before @tp is freed, it must be called after the last necmon_transport_wake().
 */
void necmon_transport_stop(struct necmon_transport *tp);

static inline void necmon_transport_lock(struct necmon_transport *tp)
{
	mutex_lock(&tp->lock);
}

/* If it is dirty, this first sends what can be sent and calls the callbacks that are due. */
void necmon_transport_run_and_unlock(struct necmon_transport *tp);

/* The bytes may be cut anywhere. */
void necmon_transport_rx(struct necmon_transport *tp, const u8 *bytes, size_t count);

/* While it is suspended, the transport keeps off the port. */
void necmon_transport_suspend(struct necmon_transport *tp, bool suspended);

/* Queues a run of the transport. It may be called from any context. */
void necmon_transport_wake(struct necmon_transport *tp);

#endif
