/* SPDX-License-Identifier: GPL-2.0 */
/* Which monitor IDs of a bus have a monitor, and which are to be searched for one. */
#ifndef NECMON_REGISTRY_H
#define NECMON_REGISTRY_H

#include "core/state.h"

/*
 * Adds a monitor for an ID that has none. The caller then has it identified.
 * Return: the monitor; or NULL for lack of memory, and then the next sweep probes the ID again.
 */
struct necmon_monitor *necmon_registry_add(struct necmon_bus *bus, unsigned int id);

/*
 * Call this when a new monitor's identity has been read, or has failed to be. Its device is then
 * added. But if the display never answered, and no user asked for it, the monitor is deleted.
 * Return: false in that case.
 */
bool necmon_registry_confirm(struct necmon_monitor *monitor);

/* Ends the monitor's requests and frees it. Its device is removed later, by the hotplug work. */
void necmon_registry_del(struct necmon_monitor *monitor);

/* Takes an ID off the scan, and says whether sweeps are to probe it. */
void necmon_registry_set_vacant(struct necmon_bus *bus, unsigned int id, bool vacant);

#endif
