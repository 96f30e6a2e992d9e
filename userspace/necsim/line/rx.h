/* SPDX-License-Identifier: GPL-2.0 */
/* The wire from the host to the displays. */
#ifndef NECSIM_LINE_RX_H
#define NECSIM_LINE_RX_H

#include "codec/portable.h"

/**
 * receive() - take bytes from the host, and have the chain act on the requests among them
 * @bytes: the bytes
 * @count: how many
 */
void receive(const u8 *bytes, size_t count);

/**
 * receive_expire() - give up on a frame that has been unfinished for too long
 *
 * Return: when to try again, or %NEVER.
 */
int64_t receive_expire(void);

/** receive_flush() - give up on any unfinished frame */
void receive_flush(void);

#endif
