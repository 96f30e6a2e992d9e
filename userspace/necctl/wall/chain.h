/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What auto ID and auto tiling share. The displays of a daisy chain do both by themselves when the
 * first is told to, and both change monitor IDs. Unless noted, these report their failure and
 * return a negative errno.
 */
#ifndef NECCTL_CHAIN_H
#define NECCTL_CHAIN_H

#include "base/options.h"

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

/*
 * Looks for displays at their old IDs, and at @count IDs from @base. Drops the old ID of each that
 * has moved.
 */
int chain_rescan(int bus, unsigned int base, unsigned int count);

/* Looks for a display at the ID of @monitor. Reports no failure. */
int chain_probe(const struct monitor *monitor);

/* The arguments that select all displays of @bus. */
struct args chain_select_all(int bus);

#endif
