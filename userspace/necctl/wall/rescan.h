/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finding the displays again after their IDs have changed. These wait for the scan, and return 0 or a
 * negative errno. All but rescan_one() report it, and drop the old ID of each display that has moved.
 */
#ifndef NECCTL_RESCAN_H
#define NECCTL_RESCAN_H

#include "base/monitor.h"

/* A bus before a command that ends with a notice. @known is how many displays it listed. */
struct rescan_before {
	int bus;
	unsigned int known;
	bool was_scanning;
};

struct rescan_before rescan_prepare(int number);

/* The driver has begun this scan. @count is how many displays the notice reports, or 0. */
int rescan_after_notice(const struct rescan_before *before, unsigned int count);

/* Looks for displays at their old IDs, and at @count IDs from @base. */
int rescan_range(int bus, unsigned int base, unsigned int count);

int rescan_one(const struct monitor *monitor);

#endif
