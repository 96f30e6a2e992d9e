/* SPDX-License-Identifier: GPL-2.0 */
/* A display: what is known of it, learnt from all traffic, and the changes yet to be announced. */
#ifndef NECMON_MONITOR_H
#define NECMON_MONITOR_H

#include <linux/kfifo.h>

#include "core/cache.h"
#include "core/controls.h"
#include "core/readings.h"
#include "core/status.h"
#include "core/poll.h"

#define NECMON_EVENTS_MAX 8

struct necmon_bus;

/**
 * enum necmon_stage - how far a display is from being usable
 * @NECMON_STAGE_NEW: its identity is being asked for
 * @NECMON_STAGE_IDENTIFIED: the front ends are yet to hear of it
 * @NECMON_STAGE_REGISTERED: they have, and users may send it requests
 */
enum necmon_stage {
	NECMON_STAGE_NEW,
	NECMON_STAGE_IDENTIFIED,
	NECMON_STAGE_REGISTERED,
};

/**
 * struct necmon_monitor_event - a change
 * @event: an &enum necmon_event, %NECMON_EVENT_ADDED or %NECMON_EVENT_NONE
 * @status: the display just after it
 */
struct necmon_monitor_event {
	int event;
	struct necmon_status status;
};

/**
 * struct necmon_monitor - a display; no pointer to one outlives the bus lock
 * @bus: its chain
 * @id: its monitor ID
 * @stage: how far it is
 * @wanted: it has answered, or a user has asked for it; otherwise it may be an illusion
 * @input_written: a set of the input awaits its reading back
 * @off_unconfirmed: power off was broadcast, and it has not answered since
 * @changed_quietly: @status has changed in a way that is no event
 * @status: as last seen
 * @maxima: by row of the controls table; 0 if unknown
 * @news: changes yet to be announced
 * @cache: its latest answers
 * @readings: those of its sensors, which outlast the cache
 * @poll: its background work
 */
struct necmon_monitor {
	struct necmon_bus *bus;
	unsigned int id;
	enum necmon_stage stage;
	bool wanted;
	bool input_written;
	bool off_unconfirmed;
	bool changed_quietly;
	struct necmon_status status;
	u16 maxima[NECMON_CONTROLS_MAX];
	DECLARE_KFIFO(news, struct necmon_monitor_event, NECMON_EVENTS_MAX);
	struct necmon_cache cache;
	struct necmon_reading readings[NECMON_READINGS];
	struct necmon_poll poll;
};

/**
 * necmon_monitor_new() - make a display of which nothing is known
 * @bus: its chain
 * @id: its monitor ID
 *
 * Return: the display, to be freed with kfree(), or NULL.
 */
struct necmon_monitor *necmon_monitor_new(struct necmon_bus *bus, unsigned int id);

/**
 * necmon_monitor_is_down() - whether a display is known not to be on
 * @monitor: the display
 *
 * Return: true if so.
 */
static inline bool necmon_monitor_is_down(const struct necmon_monitor *monitor)
{
	return monitor->status.power != NECMON_UNKNOWN && monitor->status.power != NECMON_POWER_ON;
}

/**
 * necmon_monitor_maximum() - the remembered maximum of a parameter
 * @monitor: the display
 * @opcode: the parameter
 *
 * Return: the maximum, or 0 if it has to be asked for.
 */
u16 necmon_monitor_maximum(const struct necmon_monitor *monitor, int opcode);

/* Forget a display's cache and its readings. */
void necmon_monitor_drop_values(struct necmon_monitor *monitor);

/**
 * necmon_monitor_observe_request() - note a request that may reach the display
 * @monitor: the display
 * @req: the request
 */
void necmon_monitor_observe_request(struct necmon_monitor *monitor,
				    const struct necmon_request *req);

/**
 * necmon_monitor_observe_reply() - learn from a request that has succeeded
 * @monitor: the display
 * @req: the request, with its reply
 */
void necmon_monitor_observe_reply(struct necmon_monitor *monitor, const struct necmon_request *req);

/**
 * necmon_monitor_set_online() - note that it has begun or ceased to answer
 * @monitor: the display
 * @online: which
 */
void necmon_monitor_set_online(struct necmon_monitor *monitor, bool online);

/**
 * necmon_monitor_set_identity() - note who it is
 * @monitor: the display
 * @model: its model name
 * @serial: its serial number
 */
void necmon_monitor_set_identity(struct necmon_monitor *monitor, const char *model,
				 const char *serial);

/**
 * necmon_monitor_set_sensors() - note how many temperature sensors it has
 * @monitor: the display
 * @count: how many it says
 */
void necmon_monitor_set_sensors(struct necmon_monitor *monitor, unsigned int count);

/**
 * necmon_monitor_pop_event() - fetch the oldest change that is yet to be announced
 * @monitor: the display
 * @news: where to
 *
 * Return: false if there is none.
 */
bool necmon_monitor_pop_event(struct necmon_monitor *monitor, struct necmon_monitor_event *news);

#endif
