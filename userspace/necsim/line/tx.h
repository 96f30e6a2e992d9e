/* SPDX-License-Identifier: GPL-2.0 */
/* Queues the bytes for the host, and writes them to the port at the pace of a real line. */
#ifndef NECSIM_LINE_TX_H
#define NECSIM_LINE_TX_H

#include "codec/portable.h"

/*
 * The bytes begin no earlier than @start, and after all that was queued for that time or before.
 * They are written in one piece, at the time when the last would arrive on a real line.
 */
void tx_queue(int64_t start, const u8 *bytes, size_t count);

/* Return: when more will be due, or %NEVER if the queue is empty. */
int64_t tx_send_due(void);

/* Return: when bytes were last written to the port, or 0. */
int64_t tx_last_time(void);

/* Empties the queue, and counts its bytes as lost. */
void tx_discard(void);

#endif
