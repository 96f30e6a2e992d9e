// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdlib.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"

#define LIST_LENGTH_MAX 512
#define LOCK_RETRY_MS	100
#define LOCK_NOTE_MS	10000

static const char *format_monitors(const struct targets *targets)
{
	const char *list = "";

	for (int i = 0; i < targets->count; i++) {
		const struct monitor *monitor = &targets->monitors[i];

		if (strlen(list) > LIST_LENGTH_MAX) {
			text_add(&list, " and %d more", targets->count - i);
			break;
		}
		text_join(&list, ", ", "%u (%s%s%s %s)", monitor->id, monitor->label,
			  *monitor->label ? ", " : "", monitor_name(monitor),
			  *monitor->model ? monitor->model : "unknown model");
	}
	return list;
}

static void drop(struct targets *targets, int index)
{
	struct monitor *monitor = &targets->monitors[index];

	memmove(monitor, monitor + 1, (--targets->count - index) * sizeof(*monitor));
}

static void keep_matching(struct targets *targets, const struct selector *selector)
{
	for (int i = targets->count - 1; i >= 0; i--) {
		if (!selector_match(&targets->monitors[i], selector))
			drop(targets, i);
	}
}

struct monitor *targets_lookup(const struct targets *targets, int bus, unsigned int id)
{
	for (int i = 0; i < targets->count; i++) {
		if (targets->monitors[i].bus == bus && targets->monitors[i].id == id)
			return &targets->monitors[i];
	}
	return NULL;
}

const struct monitor *targets_moved_to(const struct targets *listed, const struct monitor *monitor)
{
	const struct monitor *found = NULL;

	for (int i = 0; i < listed->count && !monitor->online && *monitor->serial; i++) {
		const struct monitor *other = &listed->monitors[i];

		if (!other->online || strcmp(other->serial, monitor->serial) != 0 ||
		    strcmp(other->model, monitor->model) != 0)
			continue;
		if (found)
			return NULL;
		found = other;
	}
	return found;
}

static void drop_moved(struct targets *targets, bool warn)
{
	for (int i = targets->count - 1; i >= 0; i--) {
		const struct monitor *old = &targets->monitors[i];
		const struct monitor *now = targets_moved_to(targets, old);

		if (now && warn)
			report_note(
				"%s is left out, because it has moved to %s; see 'necctl doctor'",
				monitor_title(old), monitor_title(now));
		if (now)
			drop(targets, i);
	}
}

bool targets_span_buses(const struct targets *targets)
{
	for (int i = 1; i < targets->count; i++) {
		if (targets->monitors[i].bus != targets->monitors->bus)
			return true;
	}
	return false;
}

/* Replaces the placeholders in @chosen by the listed displays. True if any is still absent. */
static bool fill_from_listed(const struct targets *chosen, const struct targets *listed)
{
	bool absent = false;

	for (int i = 0; i < chosen->count; i++) {
		for (int j = 0; j < listed->count; j++) {
			if (listed->monitors[j].id == chosen->monitors[i].id)
				chosen->monitors[i] = listed->monitors[j];
		}
		absent = absent || chosen->monitors[i].absent;
	}
	return absent;
}

/* For a single display, wait only if the scan will reach its ID soon. */
static bool is_worth_waiting(const struct monitor *absent, int selected, unsigned int flags)
{
	bool waits_long = !(flags & TARGETS_NO_WAIT) && (selected > 1 || flags & TARGETS_WAIT);

	return waits_long ? scan_will_reach(absent->bus, absent->id) :
			    scan_is_near(absent->bus, absent->id);
}

static int wait_for_absent(const struct targets *chosen, int bus, unsigned int flags)
{
	for (;;) {
		struct ids expected = {};
		struct targets listed;

		for (int i = 0; i < chosen->count; i++) {
			const struct monitor *monitor = &chosen->monitors[i];

			if (monitor->absent && is_worth_waiting(monitor, chosen->count, flags))
				ids_add(&expected, monitor->id);
		}
		if (expected.count && scan_wait(bus, &expected))
			return -EINTR;
		listed.count = ipc_list_monitors(bus, &listed.monitors);
		fill_from_listed(chosen, &listed);
		free(listed.monitors);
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
	if (targets_span_buses(targets))
		return fail_usage("say which bus with -b: there are %s", format_monitors(targets));
	if (targets->count) {
		bus.number = targets->monitors->bus;
	} else {
		err = buses_find_one(option(args, &opt_bus), &bus);
		if (err)
			return err;
	}
	chosen.monitors = calloc(ids->count, sizeof(*chosen.monitors));
	if (!chosen.monitors)
		return fail_if(NULL, -ENOMEM, NULL);
	for (int i = 0; i < chosen.count; i++)
		chosen.monitors[i] = (struct monitor){ bus.number, ids->id[i], .absent = true };
	if (fill_from_listed(&chosen, targets))
		err = wait_for_absent(&chosen, bus.number, flags);
	free(targets->monitors);
	*targets = chosen;
	return err;
}

static const struct monitor *find_label(const struct targets *targets, const char *label)
{
	for (int i = 0; i < targets->count; i++) {
		if (!strcmp(targets->monitors[i].label, label))
			return &targets->monitors[i];
	}
	return NULL;
}

static const char *explain_unknown(const char *label, const struct targets *owners)
{
	const struct monitor *owner = find_label(owners, label);
	struct guess guess = { .word = label };
	struct monitor listed;

	if (!owner) {
		for (int i = 0; i < owners->count; i++)
			guess_consider(&guess, owners->monitors[i].label);
		if (guess.best)
			return text_format("no display has this label; did you mean %s?",
					   guess.best);
		return "no display has this label; see 'necctl list'";
	}
	listed = *owner;
	if (!ipc_get_monitor(&listed))
		return text_format("it is on necmon%d, and not on the bus that was named",
				   owner->bus);
	if (scan_will_reach(owner->bus, owner->id))
		return text_format(
			"the scan of necmon%d has not got to its ID, %u; try again when it has, or attach with --ids",
			owner->bus, owner->id);
	return text_format("nothing has answered at its ID, %u, on necmon%d; try 'necctl doctor'",
			   owner->id, owner->bus);
}

int targets_fail_unknown(const char *label)
{
	struct targets owners;
	const char *message;

	owners.count = ipc_list_labels(ANY_BUS, &owners.monitors);
	message = text_format("no such display: %s", explain_unknown(label, &owners));
	free(owners.monitors);
	if (report_is_json()) {
		struct json_object *object = report_object();

		report_string(object, "label", label);
		report_string(object, "errno", "ENODEV");
		report_string(object, "error", message);
	}
	return fail(-ENODEV, "%s: %s", label, message);
}

/* The driver knows a label's ID before the scan finds its display, so this waits as for IDs. */
static int wait_for_labels(const struct labels *labels, int bus, unsigned int flags)
{
	struct targets owners;
	int err = 0;

	owners.count = ipc_list_labels(bus, &owners.monitors);
	for (int i = 0; i < owners.count && !err; i++) {
		struct monitor owner = owners.monitors[i];
		struct ids expected = { 1, { owner.id } };

		if (labels_has(labels, owner.label) && ipc_get_monitor(&owner) &&
		    is_worth_waiting(&owner, labels->count, flags))
			err = scan_wait(owner.bus, &expected);
	}
	free(owners.monitors);
	return err;
}

static int select_labels(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct labels *labels = &args->selector.labels;
	struct targets chosen = { .monitors = calloc(labels->count, sizeof(*chosen.monitors)) };

	if (!chosen.monitors)
		return fail_if(NULL, -ENOMEM, NULL);
	for (int i = 0; i < labels->count; i++) {
		const struct monitor *monitor = find_label(targets, labels->label[i]);

		if (monitor)
			chosen.monitors[chosen.count++] = *monitor;
		else
			labels_add(&chosen.unknown, labels->label[i]);
	}
	free(targets->monitors);
	*targets = chosen;
	if (flags & TARGETS_ONE_BUS && targets_span_buses(targets))
		return fail_usage("this works on one bus at a time, but these are on several: %s",
				  format_monitors(targets));
	if (flags & TARGETS_QUIET_UNKNOWN)
		return 0;
	for (int i = 0; i < chosen.unknown.count; i++)
		targets_fail_unknown(chosen.unknown.label[i]);
	return chosen.count ? 0 : -ENODEV;
}

static int select_serial(const struct selector *selector, unsigned int flags,
			 struct targets *targets)
{
	keep_matching(targets, selector);
	drop_moved(targets, false);
	/* The driver may not have noticed yet that a renumbered display has left its old ID. */
	if (targets->count > 1 && !(flags & TARGETS_KEEP_MOVED)) {
		request_refresh_online(targets->monitors, targets->count);
		drop_moved(targets, false);
	}
	if (!targets->count)
		return fail(-ENODEV, "no display has the serial number %s; see 'necctl list'",
			    selector->serial);
	if (targets->count > 1)
		return fail_usage("the serial number %s is ambiguous; select by ID among %s",
				  selector->serial, format_monitors(targets));
	/* It may have been swapped since the last poll. One that is off may not be able to say. */
	request_identify(targets->monitors);
	if (!selector_match(targets->monitors, selector))
		return fail(-ENODEV,
			    "the display with the serial number %s has been replaced by %s",
			    selector->serial, targets->monitors->serial);
	return 0;
}

/* @is_member gets 1, 0 or a negative errno for each of @targets. */
struct membership {
	const struct targets *targets;
	unsigned int group;
	int *is_member;
};

static int ask_membership(const struct monitor *monitor, const void *context)
{
	const struct membership *asked = context;
	struct necmon_param groups = {};
	int err;

	job_expect(1, "groups");
	err = ipc_get_param(monitor, NECMON_OP_GROUPS, 0, 0, &groups);
	if (err == -EOPNOTSUPP)
		return 0;
	asked->is_member[monitor - asked->targets->monitors] =
		err ?: !!(groups.value & BIT(asked->group - 1));
	return fail_if(monitor, err, "cannot tell whether it is in the group");
}

int targets_fail_empty_group(unsigned int group)
{
	return fail(-ENODEV, "no display is in group %c; 'necctl set groups' puts it there",
		    'A' + group - 1);
}

static int select_group(const struct selector *selector, struct targets *targets)
{
	struct membership asked = { targets, selector->group,
				    text_buffer(targets->count * sizeof(int)) };
	int members = 0;

	job_run(targets->monitors, targets->count, ask_membership, &asked);
	for (int i = 0; i < targets->count; i++) {
		if (asked.is_member[i] < 0)
			ids_add(&targets->undecided, targets->monitors[i].id);
		if (asked.is_member[i] > 0)
			targets->monitors[members++] = targets->monitors[i];
	}
	targets->count = members;
	if (interrupt_pending())
		return -EINTR;
	return targets->count ? 0 : targets_fail_empty_group(selector->group);
}

static int report_no_monitors(const struct args *args, unsigned int flags)
{
	struct bus *buses;
	int count = buses_find(option(args, &opt_bus), &buses);

	for (int i = 0; i < count; i++)
		report_note("no display has answered on %s%s", buses_format(&buses[i], 1),
			    bus_is_scanning(&buses[i]) ? " yet; the scan goes on" :
							 "; try 'necctl doctor'");
	free(buses);
	if (count < 0 || flags & TARGETS_MAY_BE_NONE)
		return count < 0 ? count : 0;
	report_status(-ENODEV);
	return -ENODEV;
}

static int select_monitors(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct selector *selector = &args->selector;

	if (selector->kind == SELECT_IDS)
		return select_ids(args, flags, targets);
	if (selector->kind == SELECT_LABELS)
		return select_labels(args, flags, targets);
	if (!targets->count)
		return report_no_monitors(args, flags);
	if (selector->kind == SELECT_SERIAL)
		return select_serial(selector, flags, targets);
	if (!(flags & TARGETS_KEEP_MOVED))
		drop_moved(targets, true);
	if (selector->kind == SELECT_NOTHING && !(flags & TARGETS_DEFAULT_ALL) &&
	    targets->count > 1)
		return fail_usage("say which display with -m, or -m all: there are %s",
				  format_monitors(targets));
	if (flags & TARGETS_ONE_BUS && targets_span_buses(targets))
		return fail_usage("this works on one bus at a time; say which with -b");
	return selector->kind == SELECT_GROUP ? select_group(selector, targets) : 0;
}

static bool is_listed_online(const struct selector *selector, int bus)
{
	struct monitor *monitors;
	int count = ipc_list_monitors(bus, &monitors);
	bool found = false;

	for (int i = 0; i < count; i++)
		found = found || (monitors[i].online && selector_match(&monitors[i], selector));
	free(monitors);
	return found;
}

/* Whether the rest of the scan could add to the selection. A list waits for just its own. */
static bool needs_whole_scan(const struct selector *selector, unsigned int flags, int bus)
{
	if (selector->kind == SELECT_SERIAL)
		return !is_listed_online(selector, bus);
	return selector->kind != SELECT_IDS && selector->kind != SELECT_LABELS &&
	       (selector->kind != SELECT_NOTHING || flags & TARGETS_DEFAULT_ALL);
}

int targets_find(const struct args *args, unsigned int flags, struct targets *targets)
{
	const struct selector *selector = &args->selector;
	const char *name = option(args, &opt_bus);
	struct bus bus = { .number = ANY_BUS };
	int err = name ? buses_find_one(name, &bus) : 0;
	bool needs_scan = !err && needs_whole_scan(selector, flags, bus.number);

	*targets = (struct targets){};
	if (needs_scan && !(flags & TARGETS_NO_WAIT))
		err = scan_wait(bus.number, NULL);
	if (!err && selector->kind == SELECT_LABELS)
		err = wait_for_labels(&selector->labels, bus.number, flags);
	if (err)
		return err;
	targets->count = ipc_list_monitors(bus.number, &targets->monitors);
	/* Without -m, the one display found so far may not be the only one. */
	if (targets->count > 0 && (needs_scan || selector->kind == SELECT_NOTHING))
		scan_warn(bus.number);
	if (targets->count < 0)
		err = fail_if(NULL, targets->count, NULL);
	else
		err = select_monitors(args, flags, targets);
	if (err) {
		free(targets->monitors);
		*targets = (struct targets){};
	}
	targets->flags = flags;
	return err;
}

static void report_absent(const struct monitor *monitor)
{
	if (scan_will_reach(monitor->bus, monitor->id))
		fail_report(
			monitor, -ENODEV,
			"no such display so far, because the scan has not got to this ID; try again when it has, or attach with --ids");
	else
		fail_report_errno(monitor, -ENODEV, NULL);
}

void targets_warn_offline(const struct monitor *broadcast)
{
	struct targets listed;
	struct ids offline = {};

	listed.count = ipc_list_monitors(ANY_BUS, &listed.monitors);
	for (int i = 0; i < listed.count; i++) {
		const struct monitor *monitor = &listed.monitors[i];

		if (monitor->bus == broadcast->bus && !monitor->online &&
		    monitor->power != NECMON_POWER_OFF && !targets_moved_to(&listed, monitor))
			ids_add(&offline, monitor->id);
	}
	free(listed.monitors);
	if (offline.count)
		report_note("warning: %s: %s %s %s offline, and may have missed it",
			    monitor_name(broadcast), offline.count > 1 ? "displays" : "display",
			    ids_format(&offline), offline.count > 1 ? "are" : "is");
}

/* @unreached has a flag for each of @targets. */
struct visitor {
	const struct targets *targets;
	int (*visit)(const struct monitor *monitor, const void *context);
	const void *context;
	bool *unreached;
};

int targets_lock(const struct monitor *monitor, long long wait_ms)
{
	int err;

	for (; (err = ipc_lock(monitor, true)) == -EBUSY && wait_ms > 0; wait_ms -= LOCK_RETRY_MS) {
		if (job_sleep(LOCK_RETRY_MS))
			return -EINTR;
	}
	return err == -EBUSY ? err : fail_if(monitor, err, NULL);
}

static int lock_monitor(const struct monitor *monitor)
{
	int err = targets_lock(monitor, LOCK_NOTE_MS);

	if (err != -EBUSY)
		return err;
	report_note("%s: waiting for another program to finish with it", monitor_title(monitor));
	return targets_lock(monitor, LLONG_MAX);
}

static int prepare_and_visit(const struct visitor *visitor, struct monitor *monitor)
{
	unsigned int flags = visitor->targets->flags;
	int err = flags & TARGETS_LOCK ? lock_monitor(monitor) : 0;

	if (err)
		return err;
	/* If it is silent, so it will be to the task, which can say more. */
	if (flags & TARGETS_IDENTIFY)
		request_identify(monitor);
	err = visitor->visit(monitor, visitor->context);
	if (flags & TARGETS_LOCK)
		ipc_lock(monitor, false);
	return err;
}

static int visit_target(const struct monitor *monitor, const void *context)
{
	const struct visitor *visitor = context;
	int err;

	if (interrupt_pending()) {
		visitor->unreached[monitor - visitor->targets->monitors] = true;
		if (report_is_json()) {
			report_string(report_monitor(monitor), "errno", "EINTR");
			report_string(report_monitor(monitor), "error", "not reached");
		}
		return -EINTR;
	}
	report_monitor(monitor);
	if (monitor->absent) {
		report_absent(monitor);
		return -ENODEV;
	}
	err = prepare_and_visit(visitor,
				&visitor->targets->monitors[monitor - visitor->targets->monitors]);
	return err == -EINTR ? fail_on(monitor, err, "interrupted") : err;
}

void foreach_target(const struct targets *targets,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context)
{
	struct visitor visitor = { targets, visit, context, NULL };
	const char *names = "";

	if (targets->count < 1)
		return;
	visitor.unreached = text_buffer(targets->count * sizeof(bool));
	job_run(targets->monitors, targets->count, visit_target, &visitor);
	for (int i = 0; i < targets->count; i++) {
		if (visitor.unreached[i])
			text_join(&names, ", ", "%s", monitor_title(&targets->monitors[i]));
	}
	if (*names)
		fail_report(NULL, -EINTR, "interrupted before %s", names);
}

int foreach_selected(const struct args *args, unsigned int flags,
		     int (*visit)(const struct monitor *monitor, const void *context),
		     const void *context)
{
	struct targets targets;
	int err = targets_find(args, flags, &targets);

	foreach_target(&targets, visit, context);
	free(targets.monitors);
	return err;
}

bool targets_are_verified(const struct args *args)
{
	struct bus *buses;
	int count = ipc_list_buses(&buses);
	bool verifies = false;

	for (int i = 0; i < count; i++) {
		if (!option(args, &opt_bus) || buses_match_name(&buses[i], option(args, &opt_bus)))
			verifies = verifies || ipc_verifies(buses[i].number);
	}
	free(buses);
	return verifies;
}

bool targets_are_broadcast(const struct args *args)
{
	return args->selector.kind == SELECT_ALL || args->selector.kind == SELECT_GROUP;
}

int foreach_address(const struct args *args,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context)
{
	struct monitor *broadcasts;
	struct bus *buses;
	int count;

	if (!targets_are_broadcast(args))
		return foreach_selected(args, 0, visit, context);
	count = buses_find(option(args, &opt_bus), &buses);
	if (count < 1)
		return count;
	broadcasts = text_buffer(count * sizeof(*broadcasts));
	for (int i = 0; i < count; i++)
		broadcasts[i] = (struct monitor){ buses[i].number, .group = args->selector.group };
	free(buses);
	return job_run(broadcasts, count, visit, context);
}
