/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Parses the bytes from the host, logs them, and passes the requests among them to the bus.
 *
 * A pty or a socket delivers a whole request at once. Each byte is given the time at which it
 * would have arrived on a real line, and the reply is timed from that.
 */
#ifndef NECSIM_LINE_RX_H
#define NECSIM_LINE_RX_H

#include "codec/portable.h"

void rx_feed(const u8 *bytes, size_t count);

/* Drops an unfinished frame if it has timed out. Return: when to check again, or %NEVER. */
int64_t rx_check_timeout(void);

/* Drops any unfinished frame. */
void rx_flush(void);

#endif
