/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A monitor: the driver's record of one display. It learns from all traffic, whoever caused it, and
 * queues an event for each change. It sends nothing itself.
 */
#ifndef NECMON_MONITOR_H
#define NECMON_MONITOR_H

#include <linux/kfifo.h>
#include <linux/slab.h>

#include "core/cache.h"
#include "core/poll.h"
#include "core/polled.h"
#include "core/sensors.h"
#include "uapi/necmon.h"

#define NECMON_UNKNOWN (-1)

/* A display as last seen. Each int may be NECMON_UNKNOWN. */
struct necmon_status {
	char model[NECMON_TEXT_SIZE]; /* printable ASCII; empty if unknown */
	char serial[NECMON_TEXT_SIZE]; /* likewise */
	char label[NECMON_LABEL_SIZE]; /* that of its ID; empty for none */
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

#define NECMON_EVENTS_MAX 8

struct necmon_bus;

enum necmon_stage {
	NECMON_STAGE_NEW, /* its identity is being read */
	NECMON_STAGE_IDENTIFIED, /* it waits for the hotplug work */
	NECMON_STAGE_REGISTERED, /* it has a device, and users may address it */
};

/* A pointer to one is valid only while the bus lock is held. Others name it by its ID. */
struct necmon_monitor {
	struct necmon_bus *bus;
	unsigned int id;
	enum necmon_stage stage;
	bool wanted; /* its display has answered, or a user has added it */
	bool told_on; /* "on" was sent, and it has not been seen on since */
	int groups; /* the mask that it last told, or NECMON_UNKNOWN */
	bool status_dirty; /* a NECMON_EVENT_NONE is due; these take no room in the fifo */
	unsigned int written; /* a bit for each polled value that was set and not yet read back */
	struct necmon_status status;
	struct necmon_maxima maxima;
	struct necmon_support support;
	DECLARE_KFIFO(events, struct necmon_monitor_event, NECMON_EVENTS_MAX);
	struct necmon_cache cache;
	struct necmon_reading readings[NECMON_READINGS]; /* a write does not drop these */
	struct necmon_poll poll;
};

/* Return: a monitor that knows nothing yet, to be freed with kfree(); or NULL. */
struct necmon_monitor *necmon_monitor_new(struct necmon_bus *bus, unsigned int id);

/* Return: the power mode as last seen, or %NECMON_UNKNOWN. */
static inline int necmon_monitor_power(const struct necmon_monitor *monitor)
{
	return monitor->status.polled[NECMON_POLLED_POWER];
}

/* Whether the display is known to be in standby, suspend or off. */
static inline bool necmon_monitor_is_down(const struct necmon_monitor *monitor)
{
	int power = necmon_monitor_power(monitor);

	return power != NECMON_UNKNOWN && power != NECMON_POWER_ON;
}

/* Drops its cache and its sensors' readings. */
void necmon_monitor_drop_values(struct necmon_monitor *monitor);

/* A request is about to be sent to this display, or has been broadcast. */
void necmon_monitor_observe_request(struct necmon_monitor *monitor,
				    const struct necmon_request *req);

/* A request to this display has succeeded. */
void necmon_monitor_observe_reply(struct necmon_monitor *monitor, const struct necmon_request *req);

void necmon_monitor_set_online(struct necmon_monitor *monitor, bool online);

/* Return: whether it has changed. */
bool necmon_monitor_set_identity(struct necmon_monitor *monitor, const char *model,
				 const char *serial);

void necmon_monitor_set_label(struct necmon_monitor *monitor, const char *label);

void necmon_monitor_set_sensors(struct necmon_monitor *monitor, unsigned int count);

/* Has the front ends look at it again, without an event that users see. */
void necmon_monitor_notify(struct necmon_monitor *monitor);

/* Takes the oldest event. Return: false if there is none. */
bool necmon_monitor_pop_event(struct necmon_monitor *monitor, struct necmon_monitor_event *event);

#endif
