/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Waiting, and the signals that interrupt it. SIGINT, SIGTERM and SIGHUP end every wait, but the
 * program only after it has reported what it has done.
 */
#ifndef NECCTL_INTERRUPT_H
#define NECCTL_INTERRUPT_H

#include <poll.h>
#include <stdbool.h>
#include <time.h>

static inline long long monotonic_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

void interrupt_catch(void);

bool interrupt_pending(void);

/* Forgets the signal. For a subcommand whose normal way to end is a signal. */
void interrupt_clear(void);

/* Sets the signal aside, so that something can be put back, until interrupt_resume(). */
int interrupt_suspend(void);
void interrupt_resume(int suspended);

/* Ignores them from now on. */
void interrupt_ignore(void);

/* If a signal was caught, dies of it, so that a calling shell stops too. */
void interrupt_reraise(void);

/*
 * poll() that does not miss a signal which came just before it. Returns the number of ready
 * descriptors, -EINTR if there is none and a signal is pending, or another negative errno.
 */
int interrupt_poll(struct pollfd *fds, nfds_t count, int timeout_ms);

#endif
