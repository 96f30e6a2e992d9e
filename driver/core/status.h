/* SPDX-License-Identifier: GPL-2.0 */
/* What the model tells front ends about a display. */
#ifndef NECMON_STATUS_H
#define NECMON_STATUS_H

#include <linux/slab.h>

#include "codec/reply.h"
#include "uapi/necmon.h"

#define NECMON_UNKNOWN	   (-1)
#define NECMON_SENSORS_MAX 8

/* Besides an &enum necmon_event, news is that a display has appeared, or nothing to announce. */
#define NECMON_EVENT_ADDED (-1)
#define NECMON_EVENT_NONE  (-2)

/**
 * struct necmon_status - a display as last seen; each number may be %NECMON_UNKNOWN
 * @model: printable ASCII; empty if unknown
 * @serial: likewise
 * @online: it answers
 * @diagnosed: @diagnosis is known
 * @diagnosis: its self diagnosis
 * @power: the power mode, as on the line
 * @input: the input, as on the line
 * @sensors: how many temperature sensors it has, %NECMON_SENSORS_MAX at most
 * @backlight: the level last read or asked for, on a chain that tracks it
 * @backlight_max: its maximum
 * @doubled_replies: as in &struct necmon_link; filled in only for a listing
 */
struct necmon_status {
	char model[NECMON_TEXT_SIZE];
	char serial[NECMON_TEXT_SIZE];
	bool online;
	bool diagnosed;
	struct necmon_diagnosis diagnosis;
	int power;
	int input;
	int sensors;
	int backlight;
	int backlight_max;
	u32 doubled_replies;
};

/**
 * necmon_status_diagnosis() - spell a display's diagnosis
 * @status: the display
 *
 * Return: the text, to be freed with kfree(), or NULL.
 */
static inline char *necmon_status_diagnosis(const struct necmon_status *status)
{
	char *text = kmalloc(NECMON_DIAGNOSIS_SIZE, GFP_KERNEL);

	if (text)
		necmon_diagnosis_format(&status->diagnosis, text, NECMON_DIAGNOSIS_SIZE);
	return text;
}

#endif
