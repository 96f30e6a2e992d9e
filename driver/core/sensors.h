/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The last reading of each of a display's sensors, whoever asked for it. A reader gets that value at
 * once, and an old one is refreshed in the background.
 */
#ifndef NECMON_SENSORS_H
#define NECMON_SENSORS_H

#include "transport/request.h"

#define NECMON_SENSORS_MAX 8

struct necmon_bus;

/* Reading 0 has a bit for each faulty fan. The others are temperatures, as on the line. */
#define NECMON_READING_FANS 0
#define NECMON_READINGS	    (NECMON_SENSORS_MAX + 1)

struct necmon_reading {
	ktime_t stamp; /* by ktime_get_boottime(), which counts suspend; 0 if there is none */
	int err; /* 0, or the error if the display refused */
	u16 value;
	bool wanted; /* a reader has found it old, so it is to be refreshed */
};

/* Stores the reply to a successful request, if it is one of a monitor's @readings. */
void necmon_readings_observe(struct necmon_reading *readings, const struct necmon_request *req);

/*
 * Gets one of the %NECMON_READINGS of display @id. It takes the bus lock. Only if no value is
 * recent enough does it wait for the line, and then not for long.
 * Return: as necmon_sync_read().
 */
int necmon_sensor_read(struct necmon_bus *bus, unsigned int id, unsigned int index, u16 *value);

#endif
