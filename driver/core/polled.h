/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that the driver polls for changes: one row for each. necctl compiles this too. */
#ifndef NECMON_POLLED_H
#define NECMON_POLLED_H

#include "core/controls.h"

/*
 * X(NAME, name, control), where control is the name of a row in controls.c. Except for the power
 * mode, that must be a parameter, and it is polled only while the display is on.
 *
 * A row gives the index NECMON_POLLED_NAME into a status, a read in each polling round and after
 * each write, the uevent variable NECMON_NAME, and on a change a uevent with NECMON_EVENT=name and
 * a wake-up of the control's sysfs file. Netlink reports it as NECMON_A_NAME and NECMON_EVENT_NAME,
 * which get their numbers in uapi/.
 */
#define NECMON_POLLED_TABLE(X)        \
	X(POWER, power, "power_mode") \
	X(INPUT, input, "input")

#define NECMON_POLLED_ENUM(NAME, ...) NECMON_POLLED_##NAME,

enum necmon_polled {
	NECMON_POLLED_TABLE(NECMON_POLLED_ENUM) NECMON_POLLED_COUNT
};

/* The netlink attribute and the &enum necmon_event of each. */
extern const u16 necmon_polled_attrs[NECMON_POLLED_COUNT];
extern const int necmon_polled_events[NECMON_POLLED_COUNT];

const struct necmon_control *necmon_polled_control(enum necmon_polled polled);

/* Return: the &enum necmon_polled of a parameter, or -1. */
int necmon_polled_by_opcode(int opcode);

#endif
