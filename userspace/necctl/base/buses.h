/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The buses that -b names, and their scans. A bus that cannot be found is reported here, and returned
 * as a negative errno.
 */
#ifndef NECCTL_BUSES_H
#define NECCTL_BUSES_H

#include "base/ipc.h"

/* @name may be the bus's number or name, its port or address, or a path to either device. */
bool buses_match_name(const struct bus *bus, const char *name);

/* As "necmon0 (ttyS1), necmon1 (ttyUSB0)". */
const char *buses_format(const struct bus *buses, int count);

/*
 * Finds the named bus, or all if @name is NULL. Returns how many, at least 1, and sets *@buses to
 * an array that the caller frees.
 */
int buses_find(const char *name, struct bus **buses);

/* Finds the named bus, or the only one if @name is NULL. */
int buses_find_one(const char *name, struct bus *bus);

/* How long the scan takes for an ID that nobody has. */
#define SCAN_PROBE_MS 640

/*
 * Waits until the scan of @bus, or of each for ANY_BUS, is done with @ids, or with all if NULL.
 * Tells the user unless the wait is short. Returns 0 or -EINTR.
 */
int scan_wait(int bus, const struct ids *ids);

/* Shows the progress of the scan of @bus, which is done with what matters after so many @probes. */
void scan_show(const struct bus *bus, unsigned int probes);

/* Waits for a scan that the user has asked for. Returns 0 or a negative errno. */
int scan_finish(int number);

/* Whether the scan will reach @id within a few seconds. */
bool scan_is_near(int bus, unsigned int id);

/* Whether the scan is not done with @id yet. */
bool scan_will_reach(int bus, unsigned int id);

/* Tells the user if @bus, or any for ANY_BUS, is still being scanned. */
void scan_warn(int bus);

#endif
