/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that hold for the whole bus, which the control command "config" changes. */
#ifndef NECSIM_BASE_CONFIG_H
#define NECSIM_BASE_CONFIG_H

#include "codec/portable.h"

/* Which displays reply to a frame for a group or for all. */
enum broadcast {
	BROADCAST_NONE,
	BROADCAST_ONE, /* the lowest monitor ID that has a reply */
	BROADCAST_ALL,
};

/* What happens to a client, if the port is a socket. */
enum connection {
	CONNECTION_SERVE,
	CONNECTION_FORGOTTEN, /* its next bytes draw a reset; the client after it is served */
	CONNECTION_TAKEN, /* each is closed at once, as if another held the only connection */
};

/* A time for which a model may have a value of its own. */
struct config_time {
	u32 ms;
	bool given; /* by the user, so that it holds for every model */
};

struct config {
	u32 baud; /* 0 lets bytes take no time */
	struct config_time latency; /* from the end of a request to the start of its reply */
	struct config_time interval; /* the gap before a request must be longer; 0 checks nothing */
	struct config_time busy_silent; /* the silence after a slow operation */
	struct config_time busy_null; /* the time of NULL replies after that */
	u32 broadcast; /* an enum broadcast */
	u32 connection; /* an enum connection */
	bool unpaced;
};

extern struct config config;

/* Return: the milliseconds that hold for a model whose own are @own, or 0 if it has none. */
u32 config_time_for(const struct config_time *time, u32 own);

/* Return: the nanoseconds that @count bytes take at the configured bit rate. */
int64_t config_wire_time(size_t count);

#endif
