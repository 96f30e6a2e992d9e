/* SPDX-License-Identifier: GPL-2.0 */
/* A line discipline lasts only while its port is open. The holder is the process that sees to it. */
#ifndef NECCTL_HOLDER_H
#define NECCTL_HOLDER_H

#include "host/bridge.h"
#include "lib/bus.h"

/**
 * struct holder - what it holds
 * @tty: the port, or -1
 * @events: from event_subscribe(), called before the port was attached
 * @ready_pipe: a pipe that ends when attach would have returned, or -1
 * @bus: the bus on the port
 * @bridge: what is behind the port, if that is a pty of ours
 */
struct holder {
	int tty;
	int events;
	int ready_pipe;
	struct bus bus;
	struct bridge bridge;
};

/** holder_reserve_stdio() - see to it that nothing opened from now on becomes a standard stream */
void holder_reserve_stdio(void);

/**
 * holder_release() - give a port its ordinary line discipline back
 * @tty: the port
 *
 * Return: 0 or a negative errno.
 */
int holder_release(int tty);

/**
 * holder_daemonize() - let go of the terminal, the directory and every inherited file
 * @holder: what to keep
 */
void holder_daemonize(const struct holder *holder);

/**
 * holder_run() - hold the port until it is detached or gone, or a signal says to detach it
 * @holder: the holder
 */
void holder_run(struct holder *holder);

#endif
