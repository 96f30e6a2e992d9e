/* SPDX-License-Identifier: GPL-2.0 */
/* The record of a display, as the driver reports it. It is also the address of a request. */
#ifndef NECMON_LIB_MONITOR_H
#define NECMON_LIB_MONITOR_H

#include "core/models.h"
#include "base/text.h"

/*
 * @bus: the number of its bus
 * @id: its monitor ID; 0 for a broadcast
 * @group: for a broadcast, 1 to 10 for a group, or 0 for all
 * @absent: a user named it, but the driver does not list it
 * @power: its power mode when last seen, as on the line; or -1
 * @input: likewise
 * @power_told: the mode that the last power command asked for, or -1
 * @diagnosis: when last seen, as in sysfs; empty if unknown
 * @doubled_replies: how often its ID replied twice to one request
 * @sensors: how many temperature sensors it has; -1 if that is not known yet
 * @model, @serial: printable ASCII; empty if unknown
 */
struct monitor {
	int bus;
	unsigned int id;
	unsigned int group;
	bool absent;
	bool online;
	int power;
	int input;
	int power_told;
	u32 doubled_replies;
	int sensors;
	char model[NECMON_TEXT_SIZE];
	char serial[NECMON_TEXT_SIZE];
	char diagnosis[NECMON_DIAGNOSIS_SIZE];
};

/* An enum necmon_generation, or 0 if the name of its model does not tell. */
static inline unsigned int monitor_generation(const struct monitor *monitor)
{
	return necmon_model_find(monitor->model).generation;
}

/* The name as in sysfs, "necmon0-3"; for a broadcast, "necmon0" or "necmon0, group A". */
static inline struct text monitor_name(const struct monitor *monitor)
{
	struct text label = {};

	text_add(&label, "necmon%d", monitor->bus);
	if (monitor->id)
		text_add(&label, "-%u", monitor->id);
	else if (monitor->group)
		text_add(&label, ", group %c", 'A' + monitor->group - 1);
	return label;
}

#endif
