/* SPDX-License-Identifier: GPL-2.0 */
/* The event loop: descriptors to read, one timer, and the signals that end the program. */
#ifndef NECSIM_BASE_LOOP_H
#define NECSIM_BASE_LOOP_H

#include <stdint.h>

#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S  INT64_C(1000000000)
#define NEVER	  INT64_MAX

/*
 * Each slot watches one descriptor. Ready ones are served in this order, so a control command
 * sees the effect of the bytes that reached the port before it.
 */
enum loop_slot {
	LOOP_PORT,
	LOOP_STDIN,
	LOOP_FIRST_CLIENT,
	LOOP_LISTENER = LOOP_FIRST_CLIENT + 16,
	LOOP_SLOTS,
};

/* Return: CLOCK_MONOTONIC in nanoseconds. Every int64_t time in necsim is on this scale. */
int64_t loop_now(void);

/* Has @ready called whenever @fd is readable, in place of what @slot watched. -1 empties it. */
void loop_watch(int slot, int fd, void (*ready)(int slot));

/* Makes SIGINT, SIGTERM and SIGHUP end loop_run(), so that the program can clean up. */
void loop_catch_signals(void);

/*
 * Runs until loop_stop() or a signal. @tick is called before each wait. It does what is due, and
 * returns the time at which the wait must end, or %NEVER.
 */
void loop_run(int64_t (*tick)(void));

void loop_stop(void);

#endif
