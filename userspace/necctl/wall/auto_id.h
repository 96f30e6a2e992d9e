/* SPDX-License-Identifier: GPL-2.0 */
/* Auto ID, in the form that the display has. These report their failure, and return a negative errno. */
#ifndef NECCTL_AUTO_ID_H
#define NECCTL_AUTO_ID_H

#include "base/ipc.h"

/* Numbers the chain from 1. */
int numbering_run(const struct monitor *first);

/* Assigns the IDs and IP addresses that the display's auto_id_plan says. */
int numbering_run_plan(const struct monitor *first);

int numbering_reset(const struct monitor *first);

#endif
