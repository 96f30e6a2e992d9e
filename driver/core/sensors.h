/* SPDX-License-Identifier: GPL-2.0 */
/* Readings for those who must not wait: the last value at once, and a refresh in the background. */
#ifndef NECMON_SENSORS_H
#define NECMON_SENSORS_H

#include "core/bus.h"

/**
 * necmon_sensor_read() - get a reading; only if none is young enough does it wait, and not for long
 * @bus: the chain, unlocked
 * @id: the display
 * @index: which of its %NECMON_READINGS
 * @value: where to
 *
 * Return: as necmon_sync_read().
 */
int necmon_sensor_read(struct necmon_bus *bus, unsigned int id, unsigned int index, u16 *value);

#endif
