/* SPDX-License-Identifier: GPL-2.0 */
/* What each errno means to a user: its exit status, its name in JSON, and what to try. */
#ifndef NECCTL_ERRORS_H
#define NECCTL_ERRORS_H

#include "lib/text.h"

/* The exit status for a negative errno. */
int errors_exit_status(int err);

/* The name of a negative errno, as "EBUSY". */
const char *errors_name(int err);

/**
 * errors_explain() - explain a failure
 * @bus: the number of the bus that it happened on, or %ANY_BUS
 * @err: a negative errno from ipc.h
 *
 * Return: the cause and what to try.
 */
struct text errors_explain(int bus, int err);

#endif
