/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that the driver polls for changes. necctl compiles this too. */
#ifndef NECMON_POLLED_H
#define NECMON_POLLED_H

#include "core/controls.h"

/*
 * Each is read in every polling round and after each write, and makes an event when it changes.
 * Except for the power mode, it must be a parameter, and is polled only while the display is on.
 */
enum necmon_polled {
	NECMON_POLLED_POWER,
	NECMON_POLLED_INPUT,
	NECMON_POLLED_COUNT
};

/* The netlink attribute and the &enum necmon_event of each. */
extern const u16 necmon_polled_attrs[NECMON_POLLED_COUNT];
extern const int necmon_polled_events[NECMON_POLLED_COUNT];

const struct necmon_control *necmon_polled_control(enum necmon_polled polled);

/* Return: the &enum necmon_polled of a parameter, or -1. */
int necmon_polled_by_opcode(int opcode);

#endif
