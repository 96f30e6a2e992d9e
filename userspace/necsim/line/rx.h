/* SPDX-License-Identifier: GPL-2.0 */
/* The wire from the host to the displays. */
#ifndef NECSIM_LINE_RX_H
#define NECSIM_LINE_RX_H

#include "codec/portable.h"

/**
 * rx_feed() - take bytes from the host, and have the chain act on the requests among them
 * @bytes: the bytes
 * @count: how many
 */
void rx_feed(const u8 *bytes, size_t count);

/**
 * rx_check_timeout() - give up on a frame that has been unfinished for too long
 *
 * Return: when to try again, or %NEVER.
 */
int64_t rx_check_timeout(void);

/** rx_flush() - give up on any unfinished frame */
void rx_flush(void);

#endif
