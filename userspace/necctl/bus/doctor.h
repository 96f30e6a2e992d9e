/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of doctor. Each check runs in a task of its job, and reports through finding(). */
#ifndef NECCTL_DOCTOR_H
#define NECCTL_DOCTOR_H

#include "base/ipc.h"

enum level {
	OK,
	WARNING,
	PROBLEM
};

/* A problem also sets the exit status. */
__printf(3, 4) void finding(enum level level, const char *subject, const char *format, ...);

/* The start of a command for @monitor, as "necctl -m lobby" or "necctl -b 0 -m 3". */
const char *necctl_for(const struct monitor *monitor);

/* Names each reason why the screen may be black, and each fault. Returns whether it answers. */
bool check_screen(const struct monitor *monitor);

/* Does nothing unless @monitor is its bus's watchdog. */
void check_compute_module(const struct monitor *monitor);

#endif
