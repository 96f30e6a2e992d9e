// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "base/loop.h"

/* A start bit, eight data bits and a stop bit. */
#define BITS_PER_BYTE 10

struct config config = {
	.baud = 9600,
	.latency.ms = 20,
	.busy_silent.ms = 500,
	.busy_null.ms = 1500,
	.broadcast = BROADCAST_ONE,
};

u32 config_time_for(const struct config_time *time, u32 own)
{
	return own && !time->given && !config.unpaced ? own : time->ms;
}

int64_t config_wire_time(size_t count)
{
	return config.baud ? (int64_t)count * BITS_PER_BYTE * NS_PER_S / config.baud : 0;
}
