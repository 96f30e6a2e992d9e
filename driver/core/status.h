/* SPDX-License-Identifier: GPL-2.0 */
/* What the core tells the layers above about a monitor. */
#ifndef NECMON_STATUS_H
#define NECMON_STATUS_H

#include <linux/slab.h>

#include "core/polled.h"
#include "uapi/necmon.h"

#define NECMON_UNKNOWN	   (-1)
#define NECMON_SENSORS_MAX 8

/* A display as last seen. Each int may be NECMON_UNKNOWN. */
struct necmon_status {
	char model[NECMON_TEXT_SIZE]; /* printable ASCII; empty if unknown */
	char serial[NECMON_TEXT_SIZE]; /* likewise */
	bool online;
	bool diagnosed; /* the diagnosis is known */
	struct necmon_diagnosis diagnosis;
	int polled[NECMON_POLLED_COUNT]; /* as on the line */
	int sensors; /* how many temperature sensors it has, NECMON_SENSORS_MAX at most */
	int backlight; /* the level last read or written, on a bus that tracks it */
	int backlight_max;
	u16 power_told; /* the mode that the last power command asked for, or 0 */
	u32 doubled_replies; /* from its link; filled in only for netlink's monitor-get */
};

/*
 * Two types of event that are not in uapi's enum necmon_event: the monitor is new; and its status
 * has changed in a way that users are not told of.
 */
#define NECMON_EVENT_ADDED (-1)
#define NECMON_EVENT_NONE  (-2)

struct necmon_monitor_event {
	int type;
	struct necmon_status status; /* just after it */
};

/* Return: the diagnosis as text, to be freed with kfree(); or NULL for lack of memory. */
static inline char *necmon_status_diagnosis(const struct necmon_status *status)
{
	char *text = kmalloc(NECMON_DIAGNOSIS_SIZE, GFP_KERNEL);

	if (text)
		necmon_diagnosis_format(&status->diagnosis, text, NECMON_DIAGNOSIS_SIZE);
	return text;
}

#endif
