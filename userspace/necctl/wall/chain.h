/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finding the displays again after their IDs have changed. These wait for the scan, and return 0 or a
 * negative errno. All but rescan_one() report it, and drop the old ID of each display that has moved.
 */
#ifndef NECCTL_CHAIN_H
#define NECCTL_CHAIN_H

#include "base/ipc.h"
#include "base/options.h"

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

/*
 * What the displays of a daisy chain do by themselves, when the first is told to: auto ID and auto
 * tiling. Both change monitor IDs. These report their failure, and return a negative errno.
 */

/*
 * Finds the display to tell: the first of those selected, or of the bus, that may have @command or
 * @other. If the command @renumbers, this is refused without --force on a bus with a watchdog.
 */
int chain_find_first(const struct args *args, enum necmon_wire command, enum necmon_wire other,
		     bool renumbers, struct monitor *first);

/* Sends a command that ends with a notice, and scans the bus. Does not report -EOPNOTSUPP. */
int chain_run(const struct monitor *first, const struct necmon_msg *request, const char *what);

/* Sends @command or @other, whichever the display has. They take no value. */
int chain_send_either(const struct monitor *first, enum necmon_wire command, enum necmon_wire other,
		      const char *what);

/* The arguments that select all displays of @bus. @name is room for its name. */
struct args chain_select_all(int bus);

#endif
