/* SPDX-License-Identifier: GPL-2.0 */
/* One thing that "doctor" has found. */
#ifndef NECCTL_DOCTOR_H
#define NECCTL_DOCTOR_H

#include "base/ipc.h"
#include "base/targets.h"
#include "base/text.h"

enum level {
	OK,
	WARNING,
	PROBLEM
};

/* Reports it. A problem also sets the exit status. */
void finding_add(enum level level, const char *subject, const char *message);

/* The checks of "doctor" on the display that holds this computer. */

/* From a task, for a display that answers. It does nothing unless that is its bus's watchdog. */
void compute_module_check(const struct monitor *monitor);

/* The checks of "doctor" on displays. @listed holds those of all buses, as the driver lists them. */

/*
 * Runs a job that finds out which displays on @bus, or on ANY_BUS, are online, among those that
 * share a serial number. The driver may not have noticed yet that a renumbered display has left its
 * old ID.
 */
void displays_refresh_twins(const struct targets *listed, int bus);

/* From a task. */
void displays_check(const struct targets *listed, const struct monitor *monitor);

/* Reports the displays on @bus that have sent doubled replies since they were @listed. */
void displays_check_doubled(const struct targets *listed, int bus);

#endif
