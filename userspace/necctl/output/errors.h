/* SPDX-License-Identifier: GPL-2.0 */
/* What each negative errno means to a user: its exit status, its name in JSON, and what to try. */
#ifndef NECCTL_ERRORS_H
#define NECCTL_ERRORS_H

#include "lib/text.h"

int errors_exit_status(int err);

/* As "EBUSY". */
const char *errors_name(int err);

/* The cause and what to try. The advice differs for a LAN @bus; ANY_BUS if there is no bus. */
struct text errors_explain(int bus, int err);

#endif
