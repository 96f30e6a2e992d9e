/* SPDX-License-Identifier: GPL-2.0 */
/* Ctrl-C and its kin: they end every wait, and the program once it has reported what was done. */
#ifndef NECMON_LIB_INTERRUPT_H
#define NECMON_LIB_INTERRUPT_H

#include <poll.h>
#include <stdbool.h>

/** interrupt_catch() - from now on, note SIGINT, SIGTERM and SIGHUP instead of dying of them */
void interrupt_catch(void);

/**
 * interrupt_pending() - whether a signal has asked us to stop
 *
 * Return: true if so.
 */
bool interrupt_pending(void);

/** interrupt_clear() - forget the signal, in a command that has no other way to end */
void interrupt_clear(void);

/** interrupt_reraise() - die of the signal, if there was one, so that a calling shell stops too */
void interrupt_reraise(void);

/**
 * interrupt_poll() - poll(), without missing a signal that came just before
 * @fds: as for poll()
 * @count: as for poll()
 * @timeout_ms: as for poll()
 *
 * Return: how many are ready; or -EINTR if none is and interrupt_pending(); or another negative errno.
 */
int interrupt_poll(struct pollfd *fds, nfds_t count, int timeout_ms);

#endif
