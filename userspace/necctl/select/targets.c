// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/interrupt.h"
#include "monitor/control_io.h"
#include "output/report.h"
#include "select/scan_wait.h"
#include "select/targets.h"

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

static void drop(struct targets *targets, int index)
{
	struct display *display = &targets->displays[index];

	memmove(display, display + 1, (--targets->count - index) * sizeof(*display));
}

bool targets_match(const struct display *display, const struct selector *selector)
{
	if (selector->kind == SELECT_IDS)
		return ids_has(&selector->ids, display->id);
	if (selector->kind == SELECT_SERIAL)
		return !strcasecmp(display->serial, selector->serial);
	return selector->kind != SELECT_GROUP;
}

static void keep_matching(struct targets *targets, const struct selector *selector)
{
	for (int i = targets->count - 1; i >= 0; i--) {
		if (!targets_match(&targets->displays[i], selector))
			drop(targets, i);
	}
}

const struct display *targets_moved_to(const struct targets *listed, const struct display *display)
{
	const struct display *found = NULL;

	for (int i = 0; i < listed->count && !display->online && *display->serial; i++) {
		const struct display *other = &listed->displays[i];

		if (!other->online || strcmp(other->serial, display->serial) != 0 ||
		    strcmp(other->model, display->model) != 0)
			continue;
		if (found)
			return NULL;
		found = other;
	}
	return found;
}

static void drop_moved(struct targets *targets, bool mention)
{
	for (int i = targets->count - 1; i >= 0; i--) {
		const struct display *old = &targets->displays[i];
		const struct display *now = targets_moved_to(targets, old);

		if (now && mention)
			report_note(
				"%s is left out, because it has moved to %s; see 'necctl doctor'",
				report_label(old).s, report_label(now).s);
		if (now)
			drop(targets, i);
	}
}

void targets_mention_offline(const struct display *everyone)
{
	struct targets listed;
	struct ids offline = {};

	listed.count = ipc_displays(ANY_BUS, &listed.displays);
	for (int i = 0; i < listed.count; i++) {
		const struct display *display = &listed.displays[i];

		if (display->bus == everyone->bus && !display->online &&
		    display->power != NECMON_POWER_OFF && !targets_moved_to(&listed, display))
			ids_add(&offline, display->id);
	}
	free(listed.displays);
	if (offline.count)
		report_note("warning: %s: %s %s %s offline, and may have missed it",
			    report_label(everyone).s, offline.count > 1 ? "displays" : "display",
			    ids_spell(&offline).s, offline.count > 1 ? "are" : "is");
}

/* Return: 1 if it is, 0 if not, or a negative errno. */
static int is_member(const struct display *display, unsigned int group)
{
	struct necmon_param groups;
	int err;

	report_progress("%s: asking for its groups", report_label(display).s);
	err = ipc_get(display, OP_GROUPS, 0, NECMON_F_REPEATABLE, &groups);
	if (err == -EOPNOTSUPP)
		return 0;
	return check(display, err, "cannot tell whether it is in the group") ?:
		       !!(groups.value & BIT(group - 1));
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

/* A command for one display waits only if its turn in the scan is near. */
static int await_absent(const struct targets *chosen, int bus, unsigned int flags)
{
	bool waits_long = !(flags & TARGETS_NO_WAIT) && (chosen->count > 1 || flags & TARGETS_WAIT);

	for (;;) {
		struct ids expected = {};
		struct targets listed;

		for (int i = 0; i < chosen->count; i++) {
			unsigned int id = chosen->displays[i].id;

			if (chosen->displays[i].absent &&
			    (waits_long ? scans_will_reach(bus, id) : scans_is_near(bus, id)))
				ids_add(&expected, id);
		}
		if (expected.count && scans_await(bus, &expected))
			return -EINTR;
		listed.count = ipc_displays(bus, &listed.displays);
		fill_in(chosen, &listed);
		free(listed.displays);
		if (!expected.count)
			return 0;
	}
}

static int select_ids(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct ids *ids = &args->selector.ids;
	struct targets chosen = { .count = (int)ids->count };
	struct bus bus = {};
	int err = 0;

	keep_matching(targets, &args->selector);
	if (spans_buses(targets))
		return fail_usage("say which bus with -b: there are %s", list_displays(targets).s);
	if (targets->count) {
		bus.number = targets->displays->bus;
	} else {
		err = buses_find_one(args->option[OPT_BUS], &bus);
		if (err)
			return err;
	}
	chosen.displays = calloc(ids->count, sizeof(*chosen.displays));
	if (!chosen.displays)
		return check(NULL, -ENOMEM, NULL);
	for (int i = 0; i < chosen.count; i++)
		chosen.displays[i] = (struct display){ bus.number, ids->id[i], .absent = true };
	if (fill_in(&chosen, targets))
		err = await_absent(&chosen, bus.number, flags);
	free(targets->displays);
	*targets = chosen;
	return err;
}

static int select_serial(const struct selector *selector, unsigned int flags,
			 struct targets *targets)
{
	keep_matching(targets, selector);
	drop_moved(targets, false);
	/* The driver may not have noticed yet that a renumbered display has left its old ID. */
	if (targets->count > 1 && !(flags & TARGETS_KEEP_MOVED)) {
		for (int i = 0; i < targets->count; i++)
			access_check_online(&targets->displays[i]);
		drop_moved(targets, false);
	}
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
	for (int i = 0; i < targets->count;) {
		int member = is_member(&targets->displays[i], selector->group);

		if (member < 0)
			ids_add(&targets->undecided, targets->displays[i].id);
		if (member > 0)
			i++;
		else
			drop(targets, i);
	}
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
	int count = buses_find(args->option[OPT_BUS], &buses);

	for (int i = 0; i < count; i++)
		report_note("no display has answered on %s%s", buses_list(&buses[i], 1).s,
			    bus_is_scanning(&buses[i]) ? " yet; the scan goes on" :
							 "; try 'necctl doctor'");
	free(buses);
	if (count < 0 || flags & TARGETS_MAY_BE_NONE)
		return count < 0 ? count : 0;
	report_status(-ENODEV);
	return -ENODEV;
}

static int select_displays(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct selector *selector = &args->selector;

	if (selector->kind == SELECT_IDS)
		return select_ids(args, flags, targets);
	if (!targets->count)
		return explain_none(args, flags);
	if (selector->kind == SELECT_SERIAL)
		return select_serial(selector, flags, targets);
	if (!(flags & TARGETS_KEEP_MOVED))
		drop_moved(targets, true);
	if (selector->kind == SELECT_NOTHING && !(flags & TARGETS_DEFAULT_ALL) &&
	    targets->count > 1)
		return fail_usage("say which display with -m, or -m all: there are %s",
				  list_displays(targets).s);
	if (flags & TARGETS_ONE_BUS && spans_buses(targets))
		return fail_usage("this works on one bus at a time; say which with -b");
	return selector->kind == SELECT_GROUP ? select_group(selector, targets) : 0;
}

static bool is_listed_online(const struct selector *selector, int bus)
{
	struct display *displays;
	int count = ipc_displays(bus, &displays);
	bool found = false;

	for (int i = 0; i < count; i++)
		found = found || (displays[i].online && targets_match(&displays[i], selector));
	free(displays);
	return found;
}

/* Whether the selection could still gain by the scan. IDs are dealt with one by one. */
static bool needs_whole_scan(const struct selector *selector, unsigned int flags, int bus)
{
	if (selector->kind == SELECT_SERIAL)
		return !is_listed_online(selector, bus);
	return selector->kind != SELECT_IDS &&
	       (selector->kind != SELECT_NOTHING || flags & TARGETS_DEFAULT_ALL);
}

int targets_find(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct selector *selector = &args->selector;
	const char *name = args->option[OPT_BUS];
	struct bus bus = { .number = ANY_BUS };
	int err = name ? buses_find_one(name, &bus) : 0;
	bool is_open = !err && needs_whole_scan(selector, flags, bus.number);

	*targets = (struct targets){};
	if (is_open && !(flags & TARGETS_NO_WAIT))
		err = scans_await(bus.number, NULL);
	if (err)
		return err;
	targets->count = ipc_displays(bus.number, &targets->displays);
	/* With no selector, the only display so far may be the first of several. */
	if (targets->count > 0 && (is_open || selector->kind == SELECT_NOTHING))
		scans_mention(bus.number);
	if (targets->count < 0)
		err = check(NULL, targets->count, NULL);
	else
		err = select_displays(args, flags, targets);
	if (err) {
		free(targets->displays);
		*targets = (struct targets){};
	}
	return err;
}

static void report_absent(const struct display *display)
{
	if (scans_will_reach(display->bus, display->id))
		report_error(
			display, -ENODEV,
			"no such display so far, because the scan has not got to this ID; try again within a minute, or attach with --ids");
	else
		report_errno(display, -ENODEV, NULL);
}

static void report_unreached(const struct display *displays, int count)
{
	struct text labels = {};

	for (int i = 0; i < count; i++) {
		text_join(&labels, ", ", "%s", report_label(&displays[i]).s);
		if (report_is_json()) {
			report_string(report_display(&displays[i]), "errno", "EINTR");
			report_string(report_display(&displays[i]), "error", "not reached");
		}
	}
	if (count)
		report_error(NULL, -EINTR, "interrupted before %s", labels.s);
}

void targets_visit(const struct targets *targets,
		   int (*visit)(const struct display *display, const void *context),
		   const void *context)
{
	for (int i = 0; i < targets->count; i++) {
		const struct display *display = &targets->displays[i];

		if (interrupted()) {
			report_unreached(display, targets->count - i);
			return;
		}
		if (targets->count > 1)
			report_progress("%s (%d of %d)", report_label(display).s, i + 1,
					targets->count);
		report_display(display);
		if (display->absent)
			report_absent(display);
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
	count = buses_find(args->option[OPT_BUS], &buses);
	for (int i = 0; i < count; i++) {
		struct display everyone = { .bus = buses[i].number, .group = args->selector.group };

		err = visit(&everyone, context) ?: err;
	}
	free(buses);
	return count < 0 ? count : err;
}
