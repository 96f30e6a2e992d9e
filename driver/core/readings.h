/* SPDX-License-Identifier: GPL-2.0 */
/* The last reading of each of a display's sensors, whoever asked for it. */
#ifndef NECMON_READINGS_H
#define NECMON_READINGS_H

#include "core/status.h"
#include "transport/request.h"

/* Reading 0 has a bit for each fan that is faulty; the others are temperatures, as on the line. */
#define NECMON_READING_FANS 0
#define NECMON_READINGS	    (NECMON_SENSORS_MAX + 1)

/**
 * struct necmon_reading - a value, or the refusal to tell it
 * @stamp: when it came, on a clock that runs during suspend; 0 if there is none
 * @err: 0, or the error for the refusal
 * @value: the value
 * @wanted: a reader has found it old
 */
struct necmon_reading {
	ktime_t stamp;
	int err;
	u16 value;
	bool wanted;
};

/* Build the request for a reading. Its selection is @index. */
void necmon_reading_msg(unsigned int index, u8 dest, struct necmon_msg *msg);

/* The value in the answer to that request. */
u16 necmon_reading_decode(unsigned int index, const struct necmon_msg *reply);

/* Keep the answer to a request that has succeeded, if it is one of a display's @readings. */
void necmon_readings_observe(struct necmon_reading *readings, const struct necmon_request *req);

#endif
