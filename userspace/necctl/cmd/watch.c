// SPDX-License-Identifier: GPL-2.0
/* watch: the driver's events, as they come. */
#include <stdlib.h>
#include <time.h>

#include "cli/subcommand.h"
#include "lib/interrupt.h"
#include "output/report.h"
#include "select/targets.h"

#define ADDRESS_WAIT_MS	 500
#define ADDRESS_CHECK_MS 20

static const struct necmon_name kinds[] = { { "attach", NECMON_CMD_BUS_ADD_NTF },
					    { "detach", NECMON_CMD_BUS_DEL_NTF },
					    { "add", NECMON_CMD_MONITOR_ADD_NTF },
					    { "remove", NECMON_CMD_MONITOR_DEL_NTF },
					    {} };

static const struct necmon_name changes[] = {
	{ "power", NECMON_EVENT_POWER },	 { "input", NECMON_EVENT_INPUT },
	{ "diagnosis", NECMON_EVENT_DIAGNOSIS }, { "online", NECMON_EVENT_ONLINE },
	{ "identity", NECMON_EVENT_IDENTITY },	 {}
};

/**
 * struct filter - which events to show
 * @selector: from -m
 * @bus: from -b, or %ANY_BUS
 * @members: for a group, who was in it at the start
 */
struct filter {
	const struct selector *selector;
	int bus;
	struct targets members;
};

static bool passes(const struct filter *filter, const struct display *display)
{
	if (filter->bus != ANY_BUS && filter->bus != display->bus)
		return false;
	for (int i = 0; i < filter->members.count; i++) {
		const struct display *member = &filter->members.displays[i];

		if (member->bus == display->bus && member->id == display->id)
			return true;
	}
	return !display->id || targets_match(display, filter->selector);
}

static struct text spell(const char *name, int value)
{
	struct control control = control_named(name);

	return value < 0 ? (struct text){} : control_spell(&control, value);
}

static struct text detail_of(const struct event *event)
{
	const struct display *display = &event->display;

	if (!display->id)
		return text_of("%s", *event->address ? event->address : event->tty);
	switch (event->change) {
	case NECMON_EVENT_POWER:
		return spell("power_mode", display->power);
	case NECMON_EVENT_INPUT:
		return spell("input", event->input);
	case NECMON_EVENT_DIAGNOSIS:
		return text_of("%s", event->diagnosis);
	case NECMON_EVENT_ONLINE:
		return text_of("%s", display->online ? "yes" : "no");
	default:
		return text_of("%s %s", display->model, display->serial);
	}
}

static void put_known(struct json_object *object, const char *key, const char *string)
{
	report_string(object, key, *string ? string : NULL);
}

static void print_json(const struct event *event, const char *kind, const char *when)
{
	const struct display *display = &event->display;
	struct json_object *object = json_object_new_object();

	if (!object)
		return;
	json_object_object_add(object, "bus", json_object_new_int(display->bus));
	json_object_object_add(object, "id", json_object_new_int((int)display->id));
	put_known(object, "time", when);
	put_known(object, "event", kind);
	put_known(object, "tty", event->tty);
	put_known(object, "address", event->address);
	put_known(object, "model", display->model);
	put_known(object, "serial", display->serial);
	if (display->id)
		json_object_object_add(object, "online", json_object_new_boolean(display->online));
	put_known(object, "power_mode", spell("power_mode", display->power).s);
	put_known(object, "input", spell("input", event->input).s);
	put_known(object, "diagnosis", event->diagnosis);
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
		report_line("%s  %-11s %-10s %s", when, report_label(&event->display).s, kind,
			    detail_of(event).s);
	}
}

/* A LAN bus is a pty that gets its address just after it is attached. */
static void await_address(struct event *event)
{
	long long deadline = now_ms() + ADDRESS_WAIT_MS;
	struct bus bus;

	if (event->command != NECMON_CMD_BUS_ADD_NTF || !text_behind(event->tty, "pts"))
		return;
	while (!ipc_bus(event->display.bus, &bus) && !strcmp(bus.tty, event->tty)) {
		memcpy(event->address, bus.address, sizeof(event->address));
		if (*bus.address || now_ms() > deadline ||
		    interrupt_poll(NULL, 0, ADDRESS_CHECK_MS))
			return;
	}
}

static int follow(const struct filter *filter)
{
	report_progress(NULL);
	while (!interrupted() && !fflush(stdout)) {
		struct event event;
		int err = ipc_event(&event);

		if (err == -ENOBUFS)
			report_note("some events were lost, because they were not read in time");
		else if (err && err != -EINTR && err != -ENOMSG)
			return check(NULL, err, NULL);
		if (!err && passes(filter, &event.display)) {
			await_address(&event);
			print_event(&event);
		}
	}
	interrupt_forgive();
	return 0;
}

static int watch(const struct args *args)
{
	struct filter filter = { .selector = &args->selector, .bus = ANY_BUS };
	int err, events = ipc_subscribe();
	struct bus bus = { .number = ANY_BUS };

	report_discard();
	if (events < 0)
		return check(NULL, events, NULL);
	err = args->option[OPT_BUS] ? buses_find_one(args->option[OPT_BUS], &bus) : 0;
	filter.bus = bus.number;
	if (!err && args->selector.kind == SELECT_GROUP)
		err = targets_find(args, 0, &filter.members);
	if (!err)
		err = follow(&filter);
	free(filter.members.displays);
	return err;
}

const struct command watch_command = {
	.name = "watch",
	.summary = "print events as they happen",
	.help = "Print a line whenever a port or a display comes or goes, or a display's power,\n"
		"input, diagnosis or identity changes, until Ctrl-C. What a remote control does\n"
		"is seen at the next poll, every 30 seconds by default. With --json each line is\n"
		"an object.",
	.options = TAKES_DISPLAY,
	.run = watch,
};
