/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The holder: the process that keeps a port open, because a line discipline lasts only that long.
 * It also runs the relay of a LAN bus.
 */
#ifndef NECCTL_HOLDER_H
#define NECCTL_HOLDER_H

#include "base/ipc.h"
#include "bus/relay.h"

/*
 * @tty: the open port, or -1
 * @events: from event_subscribe(), which must be called before the port is attached
 * @ready_pipe: with --foreground, a pipe that closes once the displays have been listed; else -1
 */
struct holder {
	int tty;
	int events;
	int ready_pipe;
	struct bus bus;
	struct relay relay;
};

/* Opens /dev/null on any closed standard stream, so that no later file gets its number. */
void holder_reserve_stdio(void);

/* Restores the ordinary line discipline. Returns 0 or a negative errno. */
int holder_release(int tty);

/* Leaves the terminal and the working directory, and closes every file that is not @holder's. */
void holder_daemonize(const struct holder *holder);

/*
 * Returns when the port is detached or gone. On a signal it disarms the watchdog and detaches the
 * port first. Returns 0, or the error of a failure to disarm, which it has reported.
 */
int holder_run(struct holder *holder);

#endif
