/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's events, from its netlink multicast group. */
#ifndef NECMON_LIB_EVENT_H
#define NECMON_LIB_EVENT_H

#include "lib/bus.h"
#include "lib/monitor.h"
#include "uapi/necmon.h"

/**
 * struct event - a notification
 * @command: one of the NECMON_CMD_*_NTF
 * @change: an &enum necmon_event, or -1
 * @monitor: whom it concerns; for a bus the ID is 0
 * @tty: for a bus, its port
 * @address: for a LAN bus, its address, if the driver has been told yet
 * @input: the value on the line, or -1
 * @diagnosis: as in sysfs; empty if unknown
 */
struct event {
	int command;
	int change;
	struct monitor monitor;
	char tty[64];
	char address[ADDRESS_SIZE];
	int input;
	char diagnosis[NECMON_DIAGNOSIS_SIZE];
};

/**
 * event_subscribe() - start to collect events
 *
 * Return: a descriptor that is readable while one is waiting, or a negative errno.
 */
int event_subscribe(void);

/**
 * event_receive() - wait for the next event
 * @event: where to
 *
 * Return: 0; -ENOMSG if it was not the driver's; -ENOBUFS if some were lost; or another errno.
 */
int event_receive(struct event *event);

#endif
