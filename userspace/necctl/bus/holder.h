/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The holder: the process that keeps a port open, because a line discipline lasts only that long.
 * It also runs the relay of a LAN bus, and disarms the watchdog before it lets go.
 */
#ifndef NECCTL_HOLDER_H
#define NECCTL_HOLDER_H

#include "base/ipc.h"
#include "bus/relay.h"

/*
 * @tty: the open port, or -1
 * @events: from event_subscribe()
 * @ready_pipe: with --foreground, a pipe that closes once the displays have been listed; else -1
 */
struct holder {
	int tty;
	int events;
	int ready_pipe;
	struct bus bus;
	struct relay relay;
};

/* Restores the ordinary line discipline. Returns 0 or a negative errno. */
int holder_release(int tty);

/*
 * Returns when the port is detached or gone. On a signal it disarms the watchdog and detaches the
 * port first. Returns 0, or the error of a failure to disarm, which it has reported.
 */
int holder_run(struct holder *holder);

/* Disarms the watchdog of @bus, and reads that back. Returns 0, or an error that it has reported. */
int watchdog_disarm(const struct bus *bus);

/* Returns the name of @monitor's watchdog device, as "watchdog1"; empty if it has none. */
const char *watchdog_device(const struct monitor *monitor);

#endif
