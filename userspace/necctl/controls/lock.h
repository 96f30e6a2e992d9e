/* SPDX-License-Identifier: GPL-2.0 */
/* The security lock, and a display's PIN, which appears in no argument, message or result. */
#ifndef NECCTL_LOCK_H
#define NECCTL_LOCK_H

#include "controls/command.h"

extern const struct necmon_name lock_states[];

/*
 * Asks for the PIN on the terminal, or reads a line of standard input, and appends it to @payload as
 * @command takes it. The caller wipes that. Returns 0, -EINTR, or -EINVAL, which it has reported.
 */
int lock_add_pin(enum necmon_wire command, struct payload *payload);

#endif
