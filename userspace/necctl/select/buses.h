/* SPDX-License-Identifier: GPL-2.0 */
/* From -b to buses. Every function here reports its own failures. */
#ifndef NECCTL_BUSES_H
#define NECCTL_BUSES_H

#include "lib/bus.h"

/**
 * buses_match_name() - whether a user means a bus
 * @bus: the bus
 * @name: its number, its name, its port's name or address, or a path to the device of either
 *
 * Return: true if so.
 */
bool buses_match_name(const struct bus *bus, const char *name);

/* Name some buses, as "necmon0 (ttyS1), necmon1 (ttyUSB0)". */
struct text buses_format(const struct bus *buses, int count);

/**
 * buses_find() - find the bus that a user named, or all
 * @name: as for -b, or NULL
 * @buses: set to an array that the caller frees
 *
 * Return: how many, at least 1; or a negative errno.
 */
int buses_find(const char *name, struct bus **buses);

/**
 * buses_find_one() - find the bus that a user named, or the only one
 * @name: as for -b, or NULL
 * @bus: where to
 *
 * Return: 0 or a negative errno.
 */
int buses_find_one(const char *name, struct bus *bus);

#endif
