// SPDX-License-Identifier: GPL-2.0
/* watch: print the driver's events as they come. */
#include <stdlib.h>
#include <time.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/report.h"
#include "base/targets.h"
#include "controls/control.h"
#include "subcommands.h"

#define ADDRESS_WAIT_MS	 500
#define ADDRESS_CHECK_MS 20

static const struct necmon_name kinds[] = { { "attach", NECMON_CMD_BUS_ADD_NTF },
					    { "detach", NECMON_CMD_BUS_DEL_NTF },
					    { "add", NECMON_CMD_MONITOR_ADD_NTF },
					    { "remove", NECMON_CMD_MONITOR_DEL_NTF },
					    {} };

static const struct necmon_name changes[] = {
	{ "diagnosis", NECMON_EVENT_DIAGNOSIS },
	{ "online", NECMON_EVENT_ONLINE },
	{ "identity", NECMON_EVENT_IDENTITY },
	{ "power", NECMON_EVENT_POWER },
	{ "input", NECMON_EVENT_INPUT },
	{ "label", NECMON_EVENT_LABEL },
	{},
};

/* Which events to show. For a group, @members are the displays that were in it at the start. */
struct filter {
	const struct selector *selector;
	int bus;
	struct targets members;
};

static bool filter_matches(const struct filter *filter, const struct monitor *monitor)
{
	if (filter->bus != ANY_BUS && filter->bus != monitor->bus)
		return false;
	return !monitor->id || selector_match(monitor, filter->selector) ||
	       targets_lookup(&filter->members, monitor->bus, monitor->id);
}

static const char *format_polled(const struct event *event, enum necmon_polled i)
{
	struct control control = control_named(necmon_polled_control(i)->name);

	return event->polled[i] < 0 ? "" : value_format(&control, event->polled[i]);
}

static const char *format_detail(const struct event *event)
{
	const struct monitor *monitor = &event->monitor;

	if (!monitor->id)
		return text_format("%s%s", *event->address ? event->address : event->tty,
				   event->serdev);
	for (int i = 0; i < NECMON_POLLED_COUNT; i++) {
		if (event->change == necmon_polled_events[i])
			return format_polled(event, i);
	}
	switch (event->change) {
	case NECMON_EVENT_DIAGNOSIS:
		return monitor->diagnosis;
	case NECMON_EVENT_ONLINE:
		return monitor->online ? "yes" : "no";
	case NECMON_EVENT_LABEL:
		return *monitor->label ? monitor->label : "-";
	default:
		return text_format("%s %s", monitor->model, monitor->serial);
	}
}

/* It ends the line, so that the other columns are the same with and without it. */
static const char *format_label(const struct event *event)
{
	const char *label = event->monitor.label;

	return *label && event->change != NECMON_EVENT_LABEL ? text_format("  (%s)", label) : "";
}

static void put_if_known(struct json_object *object, const char *key, const char *string)
{
	report_string(object, key, *string ? string : NULL);
}

static void print_json(const struct event *event, const char *kind, const char *when)
{
	const struct monitor *monitor = &event->monitor;
	struct json_object *object = json_object_new_object();

	if (!object)
		return;
	json_object_object_add(object, "bus", json_object_new_int(monitor->bus));
	json_object_object_add(object, "id", json_object_new_int((int)monitor->id));
	put_if_known(object, "label", monitor->label);
	put_if_known(object, "time", when);
	put_if_known(object, "event", kind);
	put_if_known(object, "tty", event->tty);
	put_if_known(object, "serdev", event->serdev);
	put_if_known(object, "address", event->address);
	put_if_known(object, "model", monitor->model);
	put_if_known(object, "serial", monitor->serial);
	if (monitor->id)
		json_object_object_add(object, "online", json_object_new_boolean(monitor->online));
	for (int i = 0; i < NECMON_POLLED_COUNT; i++)
		put_if_known(object, necmon_polled_control(i)->name, format_polled(event, i));
	put_if_known(object, "diagnosis", monitor->diagnosis);
	puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE));
	json_object_put(object);
}

static void print_event(const struct event *event)
{
	const char *kind = text_name(kinds, event->command) ?: text_name(changes, event->change);
	time_t seconds = time(NULL);
	char when[32] = "";
	struct tm now;

	if (!kind)
		return;
	if (report_is_json()) {
		strftime(when, sizeof(when), "%FT%TZ", gmtime_r(&seconds, &now));
		print_json(event, kind, when);
	} else {
		strftime(when, sizeof(when), "%F %T", localtime_r(&seconds, &now));
		report_line("%s  %-11s %-10s %s%s", when, monitor_name(&event->monitor), kind,
			    format_detail(event), format_label(event));
	}
}

/* A LAN bus is a pty, and gets its address just after it is attached. Wait for that. */
static void wait_for_address(struct event *event)
{
	long long deadline = monotonic_ms() + ADDRESS_WAIT_MS;
	struct bus bus;

	if (event->command != NECMON_CMD_BUS_ADD_NTF || !text_after(event->tty, "pts"))
		return;
	while (!ipc_get_bus(event->monitor.bus, &bus) && !strcmp(bus.tty, event->tty)) {
		memcpy(event->address, bus.address, sizeof(event->address));
		if (*bus.address || monotonic_ms() > deadline ||
		    interrupt_poll(NULL, 0, ADDRESS_CHECK_MS))
			return;
	}
}

static int print_events(const struct filter *filter)
{
	progress_clear();
	while (!interrupt_pending() && !fflush(stdout)) {
		const void *mark = text_mark();
		struct event event;
		int err = event_receive(&event);

		if (err == -ENOBUFS)
			report_note("some events were lost, because they were not read in time");
		else if (err && err != -EINTR && err != -ENOMSG)
			return fail_if(NULL, err, NULL);
		if (!err && filter_matches(filter, &event.monitor)) {
			wait_for_address(&event);
			print_event(&event);
		}
		text_release(mark);
	}
	interrupt_clear();
	return 0;
}

/* Its port may be attached later, so this is no failure. */
static void warn_unknown_labels(const struct args *args)
{
	struct targets targets;

	targets_find(args, TARGETS_NO_WAIT | TARGETS_QUIET_UNKNOWN, &targets);
	if (targets.unknown.count)
		report_note("warning: so far no display is labelled %s",
			    labels_format(&targets.unknown));
	free(targets.monitors);
}

static int watch(const struct args *args)
{
	struct filter filter = { .selector = &args->selector, .bus = ANY_BUS };
	int err, events = event_subscribe();
	struct bus bus = { .number = ANY_BUS };

	report_discard();
	if (events < 0)
		return fail_if(NULL, events, NULL);
	err = option(args, &opt_bus) ? buses_find_one(option(args, &opt_bus), &bus) : 0;
	filter.bus = bus.number;
	if (!err && args->selector.kind == SELECT_GROUP)
		err = targets_find(args, 0, &filter.members);
	if (!err && args->selector.kind == SELECT_LABELS)
		warn_unknown_labels(args);
	if (!err)
		err = print_events(&filter);
	free(filter.members.monitors);
	return err;
}

const struct subcommand cmd_watch = {
	.name = "watch",
	.summary = "print events as they happen",
	.help = "Print a line whenever a port or a display comes or goes, or a display's power,\n"
		"input, diagnosis, identity or label changes, until Ctrl-C. What a remote control\n"
		"does is seen at the next poll, every 30 seconds by default. With --json each\n"
		"line is an object.",
	.options = OPTIONS(&opt_bus, &opt_monitor),
	.run = watch,
};
