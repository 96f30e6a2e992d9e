/* SPDX-License-Identifier: GPL-2.0 */
/* The checks of "doctor" on displays. @listed holds those of all buses, as the driver lists them. */
#ifndef NECCTL_DOCTOR_DISPLAYS_H
#define NECCTL_DOCTOR_DISPLAYS_H

#include "base/targets.h"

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
