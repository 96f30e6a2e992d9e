/* SPDX-License-Identifier: GPL-2.0 */
/* A bus's life, and what users can change about it. */
#ifndef NECMON_BUS_H
#define NECMON_BUS_H

#include "core/state.h"

/* @bus is zeroed, except for tracks_backlight and what necmon_transport_init() needs. */
void necmon_bus_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops,
		     const unsigned long *scan_ids);

/*
 * These three take the bus lock. Stopping disarms the watchdog, ends all requests and deletes all
 * monitors, for good.
 */
void necmon_bus_start(struct necmon_bus *bus);
void necmon_bus_stop(struct necmon_bus *bus);
void necmon_bus_suspend(struct necmon_bus *bus, bool suspended);

/* @value must have passed necmon_tunable_check(). An interval makes the pacing fixed. */
void necmon_bus_tune(struct necmon_bus *bus, enum necmon_tunable tunable, u32 value);

/* Adds monitors, which stay even if their displays are silent. Return: 0, -ENODEV or -ENOMEM. */
int necmon_bus_add(struct necmon_bus *bus, const unsigned long *ids);

/* Deletes monitors, and stops looking for displays at their IDs. */
void necmon_bus_remove(struct necmon_bus *bus, const unsigned long *ids);

/* As necmon_bus_add(), but it also deletes all other monitors, and stops looking for any. */
int necmon_bus_declare(struct necmon_bus *bus, const unsigned long *ids);

/*
 * Makes display @id the watchdog, and adds its monitor; 0 is none. It does not wait.
 * Return: as necmon_watchdog_check_id() and necmon_bus_add().
 */
int necmon_bus_set_watchdog(struct necmon_bus *bus, unsigned int id);

/* Fills @ids with the monitors that have no device yet, or that a scan is identifying again. */
void necmon_bus_pending(struct necmon_bus *bus, unsigned long *ids);

/* Fills @ids with the monitors whose displays are busy. */
void necmon_bus_busy(struct necmon_bus *bus, unsigned long *ids);

#endif
