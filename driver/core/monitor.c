// SPDX-License-Identifier: GPL-2.0
#include "core/monitor.h"

#include <linux/slab.h>

#include "compat.h"
#include "core/bus.h"
#include "core/models.h"

/* The maximum in every manual. It is assumed for a display that reports none. */
#define BACKLIGHT_USUAL_MAX 100

struct necmon_monitor *necmon_monitor_new(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = kzalloc_obj(*monitor, GFP_KERNEL);

	if (!monitor)
		return NULL;
	monitor->bus = bus;
	monitor->id = id;
	strscpy(monitor->status.label, bus->labels[id], sizeof(monitor->status.label));
	monitor->groups = NECMON_UNKNOWN;
	for (unsigned int i = 0; i < NECMON_POLLED_COUNT; i++)
		monitor->status.polled[i] = NECMON_UNKNOWN;
	monitor->status.sensors = NECMON_UNKNOWN;
	monitor->status.backlight = NECMON_UNKNOWN;
	monitor->status.backlight_max = NECMON_UNKNOWN;
	INIT_KFIFO(monitor->events);
	return monitor;
}

static void necmon_monitor_push_event(struct necmon_monitor *monitor, int type)
{
	struct necmon_monitor_event event = { type, monitor->status };

	necmon_bus_assert_locked(monitor->bus);
	if (monitor->stage != NECMON_STAGE_REGISTERED)
		return;
	if (type == NECMON_EVENT_NONE) {
		monitor->status_dirty = true;
	} else {
		if (kfifo_is_full(&monitor->events)) {
			kfifo_skip(&monitor->events);
			monitor->bus->transport.stats[NECMON_STAT_LOST_EVENTS]++;
		}
		kfifo_in(&monitor->events, &event, 1);
	}
	necmon_bus_queue_hotplug(monitor->bus);
}

void necmon_monitor_notify(struct necmon_monitor *monitor)
{
	necmon_monitor_push_event(monitor, NECMON_EVENT_NONE);
}

bool necmon_monitor_pop_event(struct necmon_monitor *monitor, struct necmon_monitor_event *event)
{
	necmon_bus_assert_locked(monitor->bus);
	if (kfifo_out(&monitor->events, event, 1))
		return true;
	if (!monitor->status_dirty)
		return false;
	monitor->status_dirty = false;
	event->type = NECMON_EVENT_NONE;
	event->status = monitor->status;
	return true;
}

void necmon_monitor_drop_values(struct necmon_monitor *monitor)
{
	necmon_bus_assert_locked(monitor->bus);
	necmon_cache_drop(&monitor->cache);
	memset(monitor->readings, 0, sizeof(monitor->readings));
}

static void necmon_monitor_update(struct necmon_monitor *monitor, int *field, int value, int event)
{
	if (*field == value)
		return;
	*field = value;
	/* Other settings may have changed with it: many depend on the power mode or the input. */
	if (event == NECMON_EVENT_POWER)
		necmon_monitor_drop_values(monitor);
	else if (event != NECMON_EVENT_NONE)
		necmon_cache_drop(&monitor->cache);
	necmon_monitor_push_event(monitor, event);
}

/*
 * Many displays are silent while off. So one that was answering until it was told "off" counts as
 * off. After "on", silence is a fault again.
 */
void necmon_monitor_set_online(struct necmon_monitor *monitor, bool online)
{
	monitor->status.online = online;
	monitor->wanted |= online;
	if (!online && monitor->bus->transport.links[monitor->id].told_off)
		monitor->status.polled[NECMON_POLLED_POWER] = NECMON_POWER_OFF;
	else if (!online && monitor->told_on && necmon_monitor_is_down(monitor))
		monitor->status.polled[NECMON_POLLED_POWER] = NECMON_UNKNOWN;
	necmon_monitor_drop_values(monitor);
	necmon_monitor_push_event(monitor, NECMON_EVENT_ONLINE);
}

bool necmon_monitor_set_identity(struct necmon_monitor *monitor, const char *model,
				 const char *serial)
{
	struct necmon_status *status = &monitor->status;

	if (!strcmp(status->model, model) && !strcmp(status->serial, serial))
		return false;
	strscpy(status->model, model, sizeof(status->model));
	strscpy(status->serial, serial, sizeof(status->serial));
	memset(&monitor->maxima, 0, sizeof(monitor->maxima));
	memset(&monitor->support, 0, sizeof(monitor->support));
	monitor->groups = NECMON_UNKNOWN;
	necmon_monitor_drop_values(monitor);
	necmon_monitor_push_event(monitor, NECMON_EVENT_IDENTITY);
	return true;
}

void necmon_monitor_set_label(struct necmon_monitor *monitor, const char *label)
{
	strscpy(monitor->status.label, label, sizeof(monitor->status.label));
	necmon_monitor_push_event(monitor, NECMON_EVENT_LABEL);
}

void necmon_monitor_set_sensors(struct necmon_monitor *monitor, unsigned int count)
{
	necmon_monitor_update(monitor, &monitor->status.sensors,
			      min_t(unsigned int, count, NECMON_SENSORS_MAX), NECMON_EVENT_NONE);
}

/* The first value seen is not an event, unless it is the power mode or has just been written. */
static void necmon_monitor_set_polled(struct necmon_monitor *monitor, enum necmon_polled polled,
				      int value)
{
	int *field = &monitor->status.polled[polled];
	bool is_event = *field != NECMON_UNKNOWN || polled == NECMON_POLLED_POWER ||
			monitor->written & BIT(polled);

	monitor->written &= ~BIT(polled);
	if (polled == NECMON_POLLED_POWER && value == NECMON_POWER_ON)
		monitor->told_on = false;
	necmon_monitor_update(monitor, field, value,
			      is_event ? necmon_polled_events[polled] : NECMON_EVENT_NONE);
}

/* The first diagnosis seen is an event only if it holds a fault. */
static void necmon_monitor_set_diagnosis(struct necmon_monitor *monitor,
					 const struct necmon_msg *reply)
{
	struct necmon_status *status = &monitor->status;
	struct necmon_diagnosis seen;
	bool changed;

	necmon_reply_diagnosis(reply, &seen);
	changed = memcmp(&seen, &status->diagnosis, sizeof(seen));
	if (status->diagnosed && !changed)
		return;
	status->diagnosis = seen;
	status->diagnosed = true;
	necmon_monitor_push_event(monitor, changed ? NECMON_EVENT_DIAGNOSIS : NECMON_EVENT_NONE);
}

static void necmon_monitor_set_backlight(struct necmon_monitor *monitor, struct necmon_param param,
					 bool is_get)
{
	struct necmon_status *status = &monitor->status;
	bool has_max = necmon_param_has_max(param);

	if (has_max || is_get)
		necmon_monitor_update(monitor, &status->backlight_max,
				      has_max ? param.max :
						max(param.value, (u16)BACKLIGHT_USUAL_MAX),
				      NECMON_EVENT_NONE);
	if (param.value <= status->backlight_max)
		necmon_monitor_update(monitor, &status->backlight, param.value, NECMON_EVENT_NONE);
}

static void necmon_monitor_observe_parameter(struct necmon_monitor *monitor,
					     const struct necmon_request *req)
{
	struct necmon_param param = necmon_reply_param(&req->reply);
	int opcode = necmon_msg_opcode(&req->msg);
	int polled = opcode == NECMON_OP_POWER ? NECMON_POLLED_POWER :
						 necmon_polled_by_opcode(opcode);
	bool is_get = req->msg.type == NECMON_GET;
	bool has_max = necmon_param_has_max(param);

	necmon_maxima_store(&monitor->maxima, opcode, param);
	/* The reply to a set only echoes the request, whether or not the display took the value. */
	if (polled >= 0 && is_get)
		necmon_monitor_set_polled(monitor, polled, param.value);
	if (opcode == NECMON_OP_GROUPS && is_get)
		monitor->groups = param.value;
	/* The selector's maximum is the number of sensors; failing that, its value is. */
	if (opcode == NECMON_OP_SENSOR && (has_max || is_get))
		necmon_monitor_set_sensors(monitor, max(param.max, param.value));
	if (opcode == NECMON_OP_BACKLIGHT && monitor->bus->tracks_backlight)
		necmon_monitor_set_backlight(monitor, param, is_get);
}

static void necmon_monitor_observe_model(struct necmon_monitor *monitor,
					 const struct necmon_msg *reply)
{
	char model[NECMON_TEXT_SIZE];

	necmon_reply_text(reply, model);
	necmon_pacing_set_model(&monitor->bus->transport, monitor->id,
				necmon_model_find(model).no_interval);
}

void necmon_monitor_observe_reply(struct necmon_monitor *monitor, const struct necmon_request *req)
{
	const struct necmon_msg *msg = &req->msg;
	enum necmon_wire command = necmon_msg_wire(msg);

	necmon_bus_assert_locked(monitor->bus);
	if (msg->type != NECMON_COMMAND) {
		necmon_monitor_observe_parameter(monitor, req);
	} else if (command == NECMON_WIRE_POWER_STATUS) {
		necmon_monitor_set_polled(monitor, NECMON_POLLED_POWER,
					  necmon_reply_param(&req->reply).value);
	} else if (command == NECMON_WIRE_DIAGNOSIS) {
		necmon_monitor_set_diagnosis(monitor, &req->reply);
	} else if (command == NECMON_WIRE_MODEL) {
		necmon_monitor_observe_model(monitor, &req->reply);
	} else if (command == NECMON_WIRE_POWER_CONTROL) {
		/* Believe the acknowledgment, since a display that is off may never reply again. */
		int power = necmon_msg_arg(msg, 0, 4);

		if ((power == NECMON_POWER_ON || power == NECMON_POWER_OFF) &&
		    necmon_reply_power_echo(&req->reply) == power)
			necmon_monitor_set_polled(monitor, NECMON_POLLED_POWER, power);
	}

	necmon_support_answered(&monitor->support, msg);
	necmon_readings_observe(monitor->readings, req);
	/* A raw read goes out even if its selection failed, so it is not cached under that. */
	if (req->traits & NECMON_READS)
		necmon_cache_put(&monitor->cache, msg,
				 req->flags & NECMON_REQ_RAW ? 0 : req->selection, &req->reply, 0);
}

static bool necmon_monitor_is_addressed(const struct necmon_monitor *monitor, u8 dest)
{
	return necmon_addr_id(dest) || dest == NECMON_ADDR_ALL ||
	       monitor->groups & BIT(dest - NECMON_ADDR_GROUP(1));
}

static void necmon_monitor_observe_power_command(struct necmon_monitor *monitor,
						 const struct necmon_request *req)
{
	monitor->status.power_told = req->traits & NECMON_SILENCES ? NECMON_POWER_OFF :
								     NECMON_POWER_ON;
	monitor->told_on = !(req->traits & NECMON_SILENCES);
	if (monitor->told_on && !monitor->status.online && necmon_monitor_is_down(monitor))
		necmon_monitor_update(monitor, &monitor->status.polled[NECMON_POLLED_POWER],
				      NECMON_UNKNOWN, NECMON_EVENT_POWER);
}

void necmon_monitor_observe_request(struct necmon_monitor *monitor,
				    const struct necmon_request *req)
{
	necmon_bus_assert_locked(monitor->bus);
	if (req->traits & (NECMON_READS | NECMON_SELECTS))
		return;
	/* No manual says which other settings a write may change. */
	necmon_cache_drop(&monitor->cache);
	if (necmon_msg_opcode(&req->msg) == NECMON_OP_GROUPS)
		monitor->groups = NECMON_UNKNOWN;
	if (necmon_msg_wire(&req->msg) == NECMON_WIRE_POWER_CONTROL &&
	    necmon_monitor_is_addressed(monitor, req->msg.dest))
		necmon_monitor_observe_power_command(monitor, req);
}
