/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading sensors for callers that should not wait: they get the last value at once, and an old one
 * is refreshed in the background.
 */
#ifndef NECMON_SENSORS_H
#define NECMON_SENSORS_H

#include "core/state.h"

/*
 * Gets one of the %NECMON_READINGS of display @id. It takes the bus lock. Only if no value is
 * recent enough does it wait for the line, and then not for long.
 * Return: as necmon_sync_read().
 */
int necmon_sensor_read(struct necmon_bus *bus, unsigned int id, unsigned int index, u16 *value);

#endif
