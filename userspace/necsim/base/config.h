/* SPDX-License-Identifier: GPL-2.0 */
/* What holds for the whole chain. */
#ifndef NECSIM_BASE_CONFIG_H
#define NECSIM_BASE_CONFIG_H

#include "codec/portable.h"

enum broadcast {
	BROADCAST_NONE,
	BROADCAST_ONE,
	BROADCAST_ALL,
};

/**
 * enum connection - what becomes of a socket's client
 * @CONNECTION_SERVE: it is served
 * @CONNECTION_FORGOTTEN: its next bytes draw a reset; the client after it is served
 * @CONNECTION_TAKEN: each is closed at once, as if another had the display's one connection
 */
enum connection {
	CONNECTION_SERVE,
	CONNECTION_FORGOTTEN,
	CONNECTION_TAKEN,
};

/**
 * struct config - the chain's behavior
 * @baud: the bit rate that the line keeps to; 0 lets bytes take no time
 * @latency: milliseconds from the end of a request to the start of its reply
 * @interval: milliseconds that the gap before a request must exceed; 0 checks nothing
 * @busy_silent: milliseconds of silence after a slow operation
 * @busy_null: milliseconds of NULL replies after that
 * @broadcast: an &enum broadcast: who answers a frame for a group or for all
 * @connection: an &enum connection
 */
struct config {
	u32 baud;
	u32 latency;
	u32 interval;
	u32 busy_silent;
	u32 busy_null;
	u32 broadcast;
	u32 connection;
};

extern struct config config;

/* Return: the nanoseconds that @count bytes take at the configured bit rate. */
int64_t config_wire_time(size_t count);

#endif
