// SPDX-License-Identifier: GPL-2.0
/*
 * Each change makes one event: an event names something that is true and new, nothing changes
 * without one, and in the end all that is true has been announced.
 */
#include "display/opcode.h"
#include "line/bus.h"
#include "simulation.h"

/* How long adding or removing a device may hold up the events. */
#define DEVICE_MS 50
#define DELAY_MS  1000

struct announced announced[NECMON_IDS];

static const char *const event_names[] = { "power", "input", "diagnosis", "online", "identity" };

/* Return: the one code in it, or 0 for "ok". */
static int diagnosis_code(const struct necmon_status *status)
{
	for (int code = 0; code <= U8_MAX; code++) {
		if (status->diagnosis.bits[code / 8] & BIT(code % 8))
			return code;
	}
	return status->diagnosed ? 0 : NONE;
}

static int value_in(const struct necmon_status *status, enum necmon_event type)
{
	switch (type) {
	case NECMON_EVENT_POWER:
		return status->polled[NECMON_POLLED_POWER];
	case NECMON_EVENT_INPUT:
		return status->polled[NECMON_POLLED_INPUT];
	case NECMON_EVENT_DIAGNOSIS:
		return diagnosis_code(status);
	case NECMON_EVENT_ONLINE:
		return status->online;
	default:
		return serial_number(status->serial);
	}
}

static bool differs(const struct necmon_status *a, const struct necmon_status *b,
		    enum necmon_event type)
{
	return value_in(a, type) != value_in(b, type) ||
	       (type == NECMON_EVENT_IDENTITY && strcmp(a->model, b->model));
}

/* A first value is no change. Going offline or online also tells what the power mode may be. */
static void check_no_silent_change(unsigned int id, const struct necmon_monitor_event *event)
{
	const struct necmon_status *before = &announced[id].status;

	for (int type = 0; type <= NECMON_EVENT_IDENTITY; type++) {
		if (type == event->type || value_in(before, type) == NONE ||
		    (type == NECMON_EVENT_POWER && !(before->online && event->status.online)))
			continue;
		check(!differs(before, &event->status, type),
		      "the %s of display %u has changed without an event", event_names[type], id);
	}
}

static void check_event(unsigned int id, const struct necmon_monitor_event *event)
{
	static const enum fact facts[] = { POWER, INPUT, DIAGNOSIS, FACTS, SERIAL };
	const struct necmon_status *before = &announced[id].status;
	int type = event->type, value = value_in(&event->status, type);

	trace("event: the %s of display %u is %d", event_names[type], id, value);
	tallies[TALLY_EVENTS]++;
	check(differs(before, &event->status, type), "the %s of display %u is announced twice",
	      event_names[type], id);
	if (type == NECMON_EVENT_ONLINE) {
		check(value || phase != CALM || !bus_find_display(id),
		      "display %u is called offline, but answers", id);
	} else if (value != NONE && value != value_in(before, type) && id != STRAY_ID) {
		check(history_held(id, facts[type], value, ms_ago(line_reply_age_ms() + DELAY_MS)),
		      "the %s of display %u is announced as %d, which is untrue", event_names[type],
		      id, value);
	}
	if (type == NECMON_EVENT_IDENTITY && announced[id].serial != NONE && value != NONE &&
	    value != announced[id].serial && value == history_now(id, SERIAL))
		check(!event->status.model[0] ||
			      !strcmp(event->status.model, bus_find_display(id)->model->name),
		      "display %u is announced with the model of the one before", id);
}

static int add_device(struct necmon_bus *unused, unsigned int id,
		      const struct necmon_status *status)
{
	check(!announced[id].has_device, "display %u is added twice", id);
	msleep(dice_below(DEVICE_MS));
	if (kmalloc_fails && kmalloc_fails())
		return -ENOMEM;
	trace("display %u is added: %s %s", id, status->model, status->serial);
	announced[id].has_device = true;
	return 0;
}

static void notify(struct necmon_bus *unused, unsigned int id,
		   const struct necmon_monitor_event *event)
{
	check(announced[id].has_device, "display %u has an event, but no device", id);
	if (event->type >= 0)
		check_event(id, event);
	if (event->type != NECMON_EVENT_ADDED)
		check_no_silent_change(id, event);
	announced[id].status = event->status;
	announced[id].serial = serial_number(event->status.serial);
	feeder_device_update(id);
}

static void del_device(struct necmon_bus *unused, unsigned int id)
{
	trace("display %u is removed", id);
	writes_display_is_removed(id);
	feeder_device_remove(id);
	msleep(dice_below(DEVICE_MS));
	announced[id].has_device = false;
}

const struct necmon_hotplug_ops events_ops = { add_device, notify, del_device };

const char *events_missing(unsigned int id)
{
	const struct necmon_status *status = &announced[id].status;
	struct display *display = bus_find_display(id);

	if (!display)
		return announced[id].has_device && status->online ? "absence" : NULL;
	if (!announced[id].has_device || !status->online)
		return "presence";
	if (announced[id].serial != history_now(id, SERIAL) ||
	    strcmp(status->model, display->model->name))
		return "identity";
	if (value_in(status, NECMON_EVENT_POWER) != history_now(id, POWER))
		return "power";
	if (value_in(status, NECMON_EVENT_INPUT) != history_now(id, INPUT))
		return "input";
	if (diagnosis_code(status) != history_now(id, DIAGNOSIS))
		return "diagnosis";
	return status->sensors != display->model->temperature_sensors ? "number of sensors" : NULL;
}
