/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's events, from its netlink multicast group. */
#ifndef NECMON_LIB_EVENT_H
#define NECMON_LIB_EVENT_H

#include "core/polled.h"
#include "base/bus.h"
#include "base/monitor.h"
#include "uapi/necmon.h"

/*
 * @command: one of NECMON_CMD_*_NTF
 * @change: an enum necmon_event, or -1
 * @monitor: the display; for an event about a bus, its ID is 0
 * @tty, @serdev: for a bus, as in struct bus
 * @address: for a LAN bus, its address, if the driver knows it yet
 * @polled: each polled value as on the line, or -1
 */
struct event {
	int command;
	int change;
	struct monitor monitor;
	char tty[64];
	char serdev[64];
	char address[ADDRESS_SIZE];
	int polled[NECMON_POLLED_COUNT];
};

/* Returns a descriptor that is readable while an event is waiting, or a negative errno. */
int event_subscribe(void);

/*
 * Waits for the next event. Returns 0, -ENOMSG for a message that is not the driver's, -ENOBUFS if
 * events were lost, -ENOPKG if the module was unloaded, or another negative errno.
 */
int event_receive(struct event *event);

#endif
