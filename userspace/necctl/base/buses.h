/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the buses that -b names. Failures are reported here, and returned as a negative errno. */
#ifndef NECCTL_BUSES_H
#define NECCTL_BUSES_H

#include "base/bus.h"

/* @name may be the bus's number or name, its port or address, or a path to either device. */
bool buses_match_name(const struct bus *bus, const char *name);

/* As "necmon0 (ttyS1), necmon1 (ttyUSB0)". */
struct text buses_format(const struct bus *buses, int count);

/*
 * Finds the named bus, or all if @name is NULL. Returns how many, at least 1, and sets *@buses to
 * an array that the caller frees.
 */
int buses_find(const char *name, struct bus **buses);

/* Finds the named bus, or the only one if @name is NULL. */
int buses_find_one(const char *name, struct bus *bus);

#endif
