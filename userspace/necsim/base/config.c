// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "base/loop.h"

/* A start bit, eight data bits and a stop bit. */
#define BITS_PER_BYTE 10

struct config config = {
	.baud = 9600,
	.latency = 20,
	.busy_silent = 500,
	.busy_null = 1500,
	.broadcast = BROADCAST_ONE,
};

int64_t config_wire_time(size_t count)
{
	return config.baud ? (int64_t)count * BITS_PER_BYTE * NS_PER_S / config.baud : 0;
}
