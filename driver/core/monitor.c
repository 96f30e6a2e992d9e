// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "compat.h"
#include "core/bus.h"

#define RECENT_ANSWER_MS 120000
/* What every manual gives; for a display that tells none. */
#define BACKLIGHT_USUAL_MAX 100

struct necmon_monitor *necmon_monitor_new(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = kzalloc_obj(*monitor, GFP_KERNEL);

	if (!monitor)
		return NULL;
	monitor->bus = bus;
	monitor->id = id;
	monitor->status.power = NECMON_UNKNOWN;
	monitor->status.input = NECMON_UNKNOWN;
	monitor->status.sensors = NECMON_UNKNOWN;
	monitor->status.backlight = NECMON_UNKNOWN;
	monitor->status.backlight_max = NECMON_UNKNOWN;
	INIT_KFIFO(monitor->news);
	return monitor;
}

static void announce(struct necmon_monitor *monitor, int event)
{
	struct necmon_monitor_event news = { event, monitor->status };

	if (monitor->stage != NECMON_STAGE_REGISTERED)
		return;
	if (event == NECMON_EVENT_NONE) {
		monitor->changed_quietly = true;
	} else {
		if (kfifo_is_full(&monitor->news)) {
			kfifo_skip(&monitor->news);
			monitor->bus->transport.stats[NECMON_STAT_LOST_EVENTS]++;
		}
		kfifo_in(&monitor->news, &news, 1);
	}
	necmon_hotplug_wake(monitor->bus);
}

bool necmon_monitor_pop_event(struct necmon_monitor *monitor, struct necmon_monitor_event *news)
{
	if (kfifo_out(&monitor->news, news, 1))
		return true;
	if (!monitor->changed_quietly)
		return false;
	monitor->changed_quietly = false;
	news->event = NECMON_EVENT_NONE;
	news->status = monitor->status;
	return true;
}

void necmon_monitor_drop_values(struct necmon_monitor *monitor)
{
	necmon_cache_drop(&monitor->cache);
	memset(monitor->readings, 0, sizeof(monitor->readings));
}

/* Return: true if that is a change. */
static bool update(struct necmon_monitor *monitor, int *field, int value, int event)
{
	if (*field == value)
		return false;
	*field = value;
	/* Many settings go with the power mode and the input. */
	if (event == NECMON_EVENT_POWER)
		necmon_monitor_drop_values(monitor);
	else if (event != NECMON_EVENT_NONE)
		necmon_cache_drop(&monitor->cache);
	announce(monitor, event);
	return true;
}

void necmon_monitor_set_online(struct necmon_monitor *monitor, bool online)
{
	monitor->status.online = online;
	if (!online && monitor->off_unconfirmed)
		monitor->status.power = NECMON_POWER_OFF;
	necmon_monitor_drop_values(monitor);
	announce(monitor, NECMON_EVENT_ONLINE);
	if (online) {
		monitor->wanted = true;
		necmon_poll_identify(monitor);
	}
}

void necmon_monitor_set_identity(struct necmon_monitor *monitor, const char *model,
				 const char *serial)
{
	struct necmon_status *status = &monitor->status;

	if (!strcmp(status->model, model) && !strcmp(status->serial, serial))
		return;
	strscpy(status->model, model, sizeof(status->model));
	strscpy(status->serial, serial, sizeof(status->serial));
	memset(monitor->maxima, 0, sizeof(monitor->maxima));
	necmon_monitor_drop_values(monitor);
	announce(monitor, NECMON_EVENT_IDENTITY);
}

void necmon_monitor_set_sensors(struct necmon_monitor *monitor, unsigned int count)
{
	update(monitor, &monitor->status.sensors, min_t(unsigned int, count, NECMON_SENSORS_MAX),
	       NECMON_EVENT_NONE);
}

static void see_power(struct necmon_monitor *monitor, int power)
{
	if (update(monitor, &monitor->status.power, power, NECMON_EVENT_POWER) &&
	    power == NECMON_POWER_ON)
		necmon_poll_retry(monitor);
}

/* The first value seen is no change, unless we have just made it. */
static void see_input(struct necmon_monitor *monitor, int input)
{
	bool is_news = monitor->status.input != NECMON_UNKNOWN || monitor->input_written;

	monitor->input_written = false;
	update(monitor, &monitor->status.input, input,
	       is_news ? NECMON_EVENT_INPUT : NECMON_EVENT_NONE);
}

/* A fault is news even if it is the first thing seen. */
static void see_diagnosis(struct necmon_monitor *monitor, const struct necmon_msg *reply)
{
	struct necmon_status *status = &monitor->status;
	struct necmon_diagnosis seen;
	bool is_news;

	necmon_reply_diagnosis(reply, &seen);
	is_news = memcmp(&seen, &status->diagnosis, sizeof(seen));
	if (status->diagnosed && !is_news)
		return;
	status->diagnosis = seen;
	status->diagnosed = true;
	announce(monitor, is_news ? NECMON_EVENT_DIAGNOSIS : NECMON_EVENT_NONE);
}

static void see_backlight(struct necmon_monitor *monitor, int level)
{
	if (monitor->bus->tracks_backlight && level <= monitor->status.backlight_max)
		update(monitor, &monitor->status.backlight, level, NECMON_EVENT_NONE);
}

/* The reply to a set is only an echo. */
static void read_input_back(struct necmon_monitor *monitor)
{
	monitor->input_written = true;
	necmon_poll_request(monitor, NECMON_POLL_INPUT);
}

u16 necmon_monitor_maximum(const struct necmon_monitor *monitor, int opcode)
{
	const struct necmon_control *control = necmon_control_by_opcode(opcode);

	if (!control || control->flags & NECMON_CTL_MAX_VARIES)
		return 0;
	return monitor->maxima[control - necmon_controls];
}

static void see_parameter(struct necmon_monitor *monitor, const struct necmon_request *req)
{
	struct necmon_param param = necmon_reply_param(&req->reply);
	int opcode = necmon_msg_opcode(&req->msg);
	const struct necmon_control *control = necmon_control_by_opcode(opcode);
	bool is_get = req->msg.type == NECMON_GET;
	bool has_max = necmon_param_has_max(param);

	if (control)
		monitor->maxima[control - necmon_controls] = has_max ? param.max : 0;

	if (opcode == NECMON_OP_INPUT && is_get) {
		see_input(monitor, param.value);
	} else if (opcode == NECMON_OP_INPUT) {
		read_input_back(monitor);
	} else if (opcode == NECMON_OP_POWER && is_get) {
		see_power(monitor, param.value);
	} else if (opcode == NECMON_OP_SENSOR) {
		/* Without a maximum, all we know is that it has the one that is selected. */
		if (has_max || is_get)
			necmon_monitor_set_sensors(monitor, max(param.max, param.value));
	} else if (opcode == NECMON_OP_BACKLIGHT && monitor->bus->tracks_backlight) {
		if (has_max || is_get)
			update(monitor, &monitor->status.backlight_max,
			       has_max ? param.max : max(param.value, (u16)BACKLIGHT_USUAL_MAX),
			       NECMON_EVENT_NONE);
		see_backlight(monitor, param.value);
	}
}

void necmon_monitor_observe_reply(struct necmon_monitor *monitor, const struct necmon_request *req)
{
	const struct necmon_msg *msg = &req->msg;

	monitor->off_unconfirmed = false;
	if (msg->type != NECMON_COMMAND) {
		see_parameter(monitor, req);
	} else if (necmon_msg_wire(msg) == NECMON_WIRE_POWER_STATUS) {
		see_power(monitor, necmon_reply_param(&req->reply).value);
	} else if (necmon_msg_wire(msg) == NECMON_WIRE_DIAGNOSIS) {
		see_diagnosis(monitor, &req->reply);
	} else if (necmon_msg_wire(msg) == NECMON_WIRE_POWER_CONTROL) {
		/* A display that is switched off may never tell us more than this. */
		int power = necmon_msg_arg(msg, 0, 4);

		if (power == NECMON_POWER_ON || power == NECMON_POWER_OFF)
			see_power(monitor, power);
	}

	necmon_readings_observe(monitor->readings, req);
	/* A raw client's selection is not checked. */
	if (req->traits & NECMON_READS)
		necmon_cache_put(&monitor->cache, msg,
				 req->flags & NECMON_REQ_RAW ? 0 : req->selection, &req->reply, 0);
}

/* Many displays are silent while off. That is believed only of one that answered until then. */
static void see_power_broadcast(struct necmon_monitor *monitor, const struct necmon_request *req)
{
	const struct necmon_transport *tp = &monitor->bus->transport;
	const struct necmon_link *link = &tp->links[monitor->id];
	bool is_off = req->traits & NECMON_SILENCES;

	if (!is_off)
		monitor->off_unconfirmed = false;
	else if (!link->silences && tp->now < ktime_add_ms(link->tried_at, RECENT_ANSWER_MS))
		monitor->off_unconfirmed = true;
	if (!is_off && !monitor->status.online && req->msg.dest == NECMON_ADDR_ALL)
		monitor->status.power = NECMON_UNKNOWN;
	necmon_poll_request(monitor, NECMON_POLL_POWER);
}

void necmon_monitor_observe_request(struct necmon_monitor *monitor,
				    const struct necmon_request *req)
{
	int opcode = necmon_msg_opcode(&req->msg);

	if (req->traits & (NECMON_READS | NECMON_SELECTS))
		return;
	/* No manual says which other settings a write may change. */
	necmon_cache_drop(&monitor->cache);
	if (necmon_request_id(req))
		return;

	/* A broadcast is not acknowledged. */
	if (opcode == NECMON_OP_INPUT)
		read_input_back(monitor);
	else if (necmon_msg_wire(&req->msg) == NECMON_WIRE_POWER_CONTROL)
		see_power_broadcast(monitor, req);
	else if (opcode == NECMON_OP_BACKLIGHT && monitor->bus->tracks_backlight)
		necmon_poll_request(monitor, NECMON_POLL_BACKLIGHT);
}
