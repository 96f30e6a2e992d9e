/* SPDX-License-Identifier: GPL-2.0 */
/* Getting a display's PIN from the user. It appears in no argument, message or result. */
#ifndef NECCTL_LOCK_H
#define NECCTL_LOCK_H

#include "controls/command.h"

/*
 * Asks on the terminal, or reads a line of standard input. @digits gets their values, and the caller
 * wipes it. Returns 0, -EINTR, or -EINVAL, which it has reported.
 */
int pin_ask(u8 digits[PIN_DIGITS]);

#endif
