// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/port.h"
#include "interrupt.h"
#include "report.h"
#include "targets.h"

#define SCAN_LOOKAHEAD 10U
#define SCAN_CHECK_MS  100

/* Return: the N of "N" or "necmonN", or -1. */
static int bus_number(const char *name)
{
	long long number;

	name = text_behind(name, "necmon") ?: name;
	number = text_digits(&name, INT_MAX);
	return *name ? -1 : (int)number;
}

bool targets_bus_is_called(const struct bus *bus, const char *name)
{
	char path[PATH_MAX], real[PATH_MAX];
	struct stat file;

	if (bus_number(name) == bus->number || !strcmp(name, bus->tty))
		return true;
	port_path(name, path);
	if (!realpath(path, real) || stat(real, &file) || !S_ISCHR(file.st_mode))
		return false;
	return file.st_rdev == bus->device ||
	       (text_behind(real, "/dev/necmon") && bus_number(basename(real)) == bus->number);
}

static struct text list_buses(const struct bus *buses, int count)
{
	struct text list = {};

	for (int i = 0; i < count; i++)
		text_join(&list, ", ", "necmon%d (%s)", buses[i].number, buses[i].tty);
	return list;
}

int targets_buses(const char *name, struct bus **buses)
{
	int count = ipc_buses(buses);

	if (count < 0)
		return check(NULL, count, NULL);
	if (!count)
		return fail(-ENODEV, "no port is attached; try 'sudo necctl attach /dev/ttyUSB0'");
	if (!name)
		return count;
	for (int i = 0; i < count; i++) {
		if (targets_bus_is_called(&(*buses)[i], name)) {
			(*buses)[0] = (*buses)[i];
			return 1;
		}
	}
	report_error(NULL, -ENODEV, "%s is not attached; there is %s", name,
		     list_buses(*buses, count).s);
	free(*buses);
	*buses = NULL;
	return -ENODEV;
}

int targets_bus(const char *name, struct bus *bus)
{
	struct bus *buses;
	int err = 0, count = targets_buses(name, &buses);

	if (count < 1)
		err = count ?: -ENODEV;
	else if (count > 1)
		err = fail_usage("say which bus with -b: %s", list_buses(buses, count).s);
	else
		*bus = buses[0];
	free(buses);
	return err;
}

static struct text list_displays(const struct targets *targets)
{
	struct text list = {};

	for (int i = 0; i < targets->count; i++) {
		const struct display *display = &targets->displays[i];

		if (strlen(list.s) > sizeof(list.s) / 2) {
			text_add(&list, " and %d more", targets->count - i);
			break;
		}
		text_join(&list, ", ", "%u (%s %s)", display->id, report_label(display).s,
			  *display->model ? display->model : "unknown model");
	}
	return list;
}

/* Drop the displays that @wanted turns down. */
static void keep(struct targets *targets, const struct selector *selector,
		 bool (*wanted)(const struct display *display, const struct selector *selector))
{
	int count = 0;

	for (int i = 0; i < targets->count; i++) {
		if (wanted(&targets->displays[i], selector))
			targets->displays[count++] = targets->displays[i];
	}
	targets->count = count;
}

bool targets_match(const struct display *display, const struct selector *selector)
{
	if (selector->kind == SELECT_IDS)
		return ids_has(&selector->ids, display->id);
	if (selector->kind == SELECT_SERIAL)
		return !strcasecmp(display->serial, selector->serial);
	return selector->kind != SELECT_GROUP;
}

static bool is_member(const struct display *display, const struct selector *selector)
{
	struct necmon_param groups;
	int err;

	report_progress("%s: asking for its groups", report_label(display).s);
	err = ipc_get(display, OP_GROUPS, 0, NECMON_F_REPEATABLE, &groups);
	if (err != -EOPNOTSUPP)
		report_errno(display, err, "cannot tell whether it is in the group");
	return !err && groups.value & BIT(selector->group - 1);
}

static bool spans_buses(const struct targets *targets)
{
	return targets->count &&
	       targets->displays->bus != targets->displays[targets->count - 1].bus;
}

/* Return: whether any is still absent. */
static bool fill_in(const struct targets *chosen, const struct targets *listed)
{
	bool absent = false;

	for (int i = 0; i < chosen->count; i++) {
		for (int j = 0; j < listed->count; j++) {
			if (listed->displays[j].id == chosen->displays[i].id)
				chosen->displays[i] = listed->displays[j];
		}
		absent = absent || chosen->displays[i].absent;
	}
	return absent;
}

static bool is_expected(const struct targets *chosen, const struct bus *bus)
{
	struct ids next = bus->scan;

	next.count = MIN(next.count, SCAN_LOOKAHEAD);
	for (int i = 0; i < chosen->count; i++) {
		unsigned int id = chosen->displays[i].id;

		if (chosen->displays[i].absent &&
		    (ids_has(&next, id) || ids_has(&bus->pending, id)))
			return true;
	}
	return false;
}

/* Right after attach, a display that the scan is about to reach is worth waiting for. */
static void await_scan(const struct targets *chosen, struct bus *bus)
{
	while (!ipc_bus(bus->number, bus)) {
		struct targets listed;

		listed.count = ipc_displays(bus->number, &listed.displays);
		fill_in(chosen, &listed);
		free(listed.displays);
		if (!is_expected(chosen, bus))
			return;
		report_progress("%s: waiting for the scan", bus->tty);
		if (interrupt_poll(NULL, 0, SCAN_CHECK_MS))
			return;
	}
}

static int select_ids(const struct args *args, struct targets *targets)
{
	const struct ids *ids = &args->selector.ids;
	struct targets chosen = { .count = (int)ids->count };
	struct bus bus = {};
	int err;

	keep(targets, &args->selector, targets_match);
	if (spans_buses(targets))
		return fail_usage("say which bus with -b: there are %s", list_displays(targets).s);
	if (targets->count) {
		bus.number = targets->displays->bus;
	} else {
		err = targets_bus(args->option[OPT_BUS], &bus);
		if (err)
			return err;
	}
	chosen.displays = calloc(ids->count, sizeof(*chosen.displays));
	if (!chosen.displays)
		return check(NULL, -ENOMEM, NULL);
	for (int i = 0; i < chosen.count; i++)
		chosen.displays[i] = (struct display){ bus.number, ids->id[i], .absent = true };
	if (fill_in(&chosen, targets))
		await_scan(&chosen, &bus);
	free(targets->displays);
	*targets = chosen;
	return 0;
}

static int select_serial(const struct selector *selector, struct targets *targets)
{
	keep(targets, selector, targets_match);
	if (!targets->count)
		return fail(-ENODEV, "no display has the serial number %s; see 'necctl list'",
			    selector->serial);
	if (targets->count > 1)
		return fail_usage("the serial number %s is ambiguous; select by ID among %s",
				  selector->serial, list_displays(targets).s);
	return 0;
}

static int select_group(const struct selector *selector, struct targets *targets)
{
	keep(targets, selector, is_member);
	if (interrupted())
		return -EINTR;
	if (!targets->count)
		return fail(-ENODEV, "no display is in group %c; 'necctl set groups' puts it there",
			    'A' + selector->group - 1);
	return 0;
}

static int explain_none(const struct args *args, unsigned int flags)
{
	struct bus *buses;
	int count = targets_buses(args->option[OPT_BUS], &buses);

	for (int i = 0; i < count; i++) {
		bool looking = buses[i].scan.count || buses[i].pending.count;

		report_note("no display has answered on %s%s", list_buses(&buses[i], 1).s,
			    looking ? " yet; the scan goes on" : "; try 'necctl doctor'");
	}
	free(buses);
	if (count < 0 || flags & TARGETS_MAY_BE_NONE)
		return count < 0 ? count : 0;
	report_status(-ENODEV);
	return -ENODEV;
}

/* For people only: a script knows what it has attached. */
static void mention_scans(int number)
{
	struct bus *buses = NULL;
	int count = isatty(STDERR_FILENO) ? ipc_buses(&buses) : 0;

	for (int i = 0; i < count; i++) {
		if ((number == ANY_BUS || number == buses[i].number) &&
		    (buses[i].scan.count || buses[i].pending.count))
			report_note("%s is still being scanned, so more displays may appear",
				    buses[i].tty);
	}
	free(buses);
}

static int select_displays(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct selector *selector = &args->selector;

	if (selector->kind == SELECT_IDS)
		return select_ids(args, targets);
	if (!targets->count)
		return explain_none(args, flags);
	if (selector->kind == SELECT_SERIAL)
		return select_serial(selector, targets);
	if (selector->kind == SELECT_NOTHING && !(flags & TARGETS_DEFAULT_ALL) &&
	    targets->count > 1)
		return fail_usage("say which display with -m, or -m all: there are %s",
				  list_displays(targets).s);
	if (flags & TARGETS_ONE_BUS && spans_buses(targets))
		return fail_usage("this works on one bus at a time; say which with -b");
	return selector->kind == SELECT_GROUP ? select_group(selector, targets) : 0;
}

int targets_find(const struct args *args, unsigned int flags, struct targets *targets)
{
	const char *name = args->option[OPT_BUS];
	struct bus bus = { .number = ANY_BUS };
	int err = name ? targets_bus(name, &bus) : 0;

	*targets = (struct targets){};
	if (err)
		return err;
	targets->count = ipc_displays(bus.number, &targets->displays);
	if (targets->count < 0)
		err = check(NULL, targets->count, NULL);
	else
		err = select_displays(args, flags, targets);
	if (err) {
		free(targets->displays);
		*targets = (struct targets){};
	}
	if (targets->count && flags & TARGETS_DEFAULT_ALL && args->selector.kind == SELECT_NOTHING)
		mention_scans(bus.number);
	return err;
}

void targets_visit(const struct targets *targets,
		   int (*visit)(const struct display *display, const void *context),
		   const void *context)
{
	for (int i = 0; i < targets->count && !interrupted(); i++) {
		const struct display *display = &targets->displays[i];

		if (targets->count > 1)
			report_progress("%s (%d of %d)", report_label(display).s, i + 1,
					targets->count);
		report_display(display);
		if (display->absent)
			report_errno(display, -ENODEV, NULL);
		else if (visit(display, context) == -EINTR)
			report_error(display, -EINTR, "interrupted");
	}
}

int targets_each(const struct args *args, unsigned int flags,
		 int (*visit)(const struct display *display, const void *context),
		 const void *context)
{
	struct targets targets;
	int err = targets_find(args, flags, &targets);

	targets_visit(&targets, visit, context);
	free(targets.displays);
	return err;
}

bool targets_are_broadcast(const struct args *args)
{
	return args->selector.kind == SELECT_ALL || args->selector.kind == SELECT_GROUP;
}

int targets_each_address(const struct args *args,
			 int (*visit)(const struct display *display, const void *context),
			 const void *context)
{
	struct bus *buses;
	int count, err = 0;

	if (!targets_are_broadcast(args))
		return targets_each(args, 0, visit, context);
	count = targets_buses(args->option[OPT_BUS], &buses);
	for (int i = 0; i < count; i++) {
		struct display everyone = { .bus = buses[i].number, .group = args->selector.group };

		err = visit(&everyone, context) ?: err;
	}
	free(buses);
	return count < 0 ? count : err;
}
