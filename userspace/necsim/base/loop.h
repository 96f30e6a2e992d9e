/* SPDX-License-Identifier: GPL-2.0 */
/* The event loop: descriptors to read, one timer, and the signals that end the program. */
#ifndef NECSIM_BASE_LOOP_H
#define NECSIM_BASE_LOOP_H

#include <stdint.h>

#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S  INT64_C(1000000000)
#define NEVER	  INT64_MAX

/* Ready descriptors are served in this order, so a command sees what the line did before it. */
enum loop_slot {
	LOOP_PORT,
	LOOP_STDIN,
	LOOP_FIRST_CLIENT,
	LOOP_LISTENER = LOOP_FIRST_CLIENT + 16,
	LOOP_SLOTS,
};

/**
 * loop_now() - read the monotonic clock
 *
 * Return: nanoseconds.
 */
int64_t loop_now(void);

/**
 * loop_watch() - wait for input on a descriptor
 * @slot: an &enum loop_slot; whatever it held is forgotten
 * @fd: the descriptor, or -1 for none
 * @ready: called with @slot when reading @fd would not block
 */
void loop_watch(int slot, int fd, void (*ready)(int slot));

/** loop_catch_signals() - make SIGINT, SIGTERM and SIGHUP end loop_run(), not the program */
void loop_catch_signals(void);

/**
 * loop_run() - serve events until loop_stop() or a signal
 * @tick: does what is due, and returns the time at which it must be called again, or %NEVER
 */
void loop_run(int64_t (*tick)(void));

/** loop_stop() - make loop_run() return */
void loop_stop(void);

#endif
