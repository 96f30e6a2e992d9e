// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"

struct config config = {
	.baud = 9600,
	.latency = 20,
	.busy_silent = 500,
	.busy_null = 1500,
	.broadcast = BROADCAST_ONE,
};
