/* SPDX-License-Identifier: GPL-2.0 */
/* What each negative errno means to a user: its exit status, its name in JSON, and what to try. */
#ifndef NECCTL_ERRORS_H
#define NECCTL_ERRORS_H

#include "base/monitor.h"
#include "base/text.h"

int errors_exit_status(int err);

/* As "EBUSY". */
const char *errors_name(int err);

/* The cause and what to try. @monitor may be NULL, or have only its bus set. */
struct text errors_explain(const struct monitor *monitor, int err);

#endif
