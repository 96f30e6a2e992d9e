/* SPDX-License-Identifier: GPL-2.0 */
/* The wire from the displays to the host. */
#ifndef NECSIM_LINE_TX_H
#define NECSIM_LINE_TX_H

#include "codec/portable.h"

/**
 * tx_queue() - queue bytes; they are handed over together when the last would have arrived
 * @start: when they may begin. They go behind whatever may begin no later.
 * @bytes: the bytes
 * @count: how many
 */
void tx_queue(int64_t start, const u8 *bytes, size_t count);

/**
 * tx_send_due() - send what is due
 *
 * Return: when more will be, or %NEVER.
 */
int64_t tx_send_due(void);

/**
 * tx_last_time() - when bytes were last handed to the host
 *
 * Return: the time, or 0.
 */
int64_t tx_last_time(void);

/** tx_discard() - forget what is queued */
void tx_discard(void);

#endif
