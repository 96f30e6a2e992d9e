// SPDX-License-Identifier: GPL-2.0
/* Commands for a whole daisy chain, and finding its displays again under their new IDs. */
#include <stdlib.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "codec/notice.h"
#include "wall/chain.h"

#define CHECK_MS 100

/* The IDs that a bus lists, by what has become of their displays. */
struct listed_ids {
	struct ids all;
	struct ids online;
	struct ids moved;
};

/* If the bus is gone, it lists none, and the next request reports that. */
static struct listed_ids list_ids(int bus)
{
	struct listed_ids listed = {};
	struct targets all;

	all.count = ipc_list_monitors(bus, &all.monitors);
	for (int i = 0; i < all.count; i++) {
		const struct monitor *monitor = &all.monitors[i];

		ids_add(&listed.all, monitor->id);
		if (monitor->online)
			ids_add(&listed.online, monitor->id);
		if (targets_moved_to(&all, monitor))
			ids_add(&listed.moved, monitor->id);
	}
	free(all.monitors);
	return listed;
}

static int set_ids(int bus, int attribute, const struct ids *ids)
{
	return ipc_set_bus(bus, &(struct bus_setting){ .attribute = attribute, .ids = ids });
}

/* A new list would replace that of a running scan, so that one ends first. */
static int scan(int bus, const struct ids *ids)
{
	int err = scan_finish(bus);

	if (!err && ids->count)
		err = set_ids(bus, NECMON_A_SCAN, ids);
	return err ?: scan_finish(bus);
}

static int scan_and_drop_moved(int bus, const struct ids *ids)
{
	int err = scan(bus, ids);
	struct ids moved = list_ids(bus).moved;

	if (!err && moved.count)
		err = set_ids(bus, NECMON_A_REMOVE, &moved);
	return fail_if(NULL, err, "scan");
}

static bool is_vacant(const struct bus *bus, const struct listed_ids *listed, unsigned int id)
{
	return !ids_has(&bus->pending, id) && !ids_has(&listed->all, id);
}

/* Without a count, the driver may scan all IDs. The new ones are consecutive, so a gap ends that. */
static int end_scan_at_gap(int number)
{
	for (;;) {
		struct bus bus;
		int err = ipc_get_bus(number, &bus);
		struct listed_ids listed = list_ids(number);
		unsigned int next = !err && bus.scan.count ? bus.scan.id[0] : 0;

		if (!next)
			return err;
		if (next > 2 && is_vacant(&bus, &listed, next - 1) &&
		    is_vacant(&bus, &listed, next - 2))
			return set_ids(number, NECMON_A_SCAN, &(struct ids){});
		scan_show(&bus, 0);
		err = interrupt_poll(NULL, 0, CHECK_MS);
		if (err)
			return err;
	}
}

static struct ids missing_up_to(const struct listed_ids *listed, unsigned int last)
{
	struct ids ids = {};

	for (unsigned int id = 1; id <= last; id++) {
		if (!ids_has(&listed->online, id))
			ids_add(&ids, id);
	}
	return ids;
}

/*
 * The driver has begun this scan. @count is how many displays the notice reports, or 0. @before is
 * the bus before the command, when it listed so many @known displays.
 */
static int rescan_after_notice(const struct bus *before, unsigned int known, unsigned int count)
{
	int err = count || before->scan.count ? 0 : end_scan_at_gap(before->number);
	struct listed_ids listed;
	struct ids missing;
	bool some_are_lost;

	err = err ?: scan_finish(before->number);
	if (err)
		return fail_if(NULL, err, "scan");
	/* A display may have been too busy for its probe, or be beyond the last tile of a wall. */
	listed = list_ids(before->number);
	some_are_lost = listed.online.count + listed.moved.count < listed.all.count;
	missing = missing_up_to(&listed, some_are_lost ? MAX(count, known) : count);
	err = scan_and_drop_moved(before->number, &missing);
	listed = list_ids(before->number);
	missing = missing_up_to(&listed, count);
	if (!err && missing.count)
		report_note(
			"warning: %u displays were numbered, but none answers at %s; try 'necctl scan'",
			count, ids_format(&missing));
	return err;
}

int chain_rescan(int bus, unsigned int base, unsigned int count)
{
	struct ids ids = list_ids(bus).all;

	for (unsigned int id = base; id < base + count && id <= NECMON_ID_MAX; id++)
		ids_add(&ids, id);
	return scan_and_drop_moved(bus, &ids);
}

int chain_probe(const struct monitor *monitor)
{
	return scan(monitor->bus, &(struct ids){ 1, { monitor->id } });
}

static int check_watchdog(const struct args *args, const struct monitor *first)
{
	struct bus bus;

	if (option(args, &opt_force) || ipc_get_bus(first->bus, &bus) || !bus.watchdog_id)
		return 0;
	return fail_usage(
		"display %u is this computer's watchdog, and would restart it if its ID changed; add --force if you mean it",
		bus.watchdog_id);
}

int chain_find_first(const struct args *args, enum necmon_wire command, enum necmon_wire other,
		     bool renumbers, struct monitor *first)
{
	struct targets targets;
	int err = targets_find(args, TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS, &targets);

	if (err || targets.count < 1)
		return err ?: fail_if(NULL, -ENODEV, NULL);
	*first = targets.monitors[0];
	for (int i = targets.count - 1; i >= 0; i--) {
		const struct monitor *monitor = &targets.monitors[i];

		if (monitor->online &&
		    (!request_is_too_new(monitor, command) || !request_is_too_new(monitor, other)))
			*first = *monitor;
	}
	free(targets.monitors);
	if (targets.unknown.count)
		return -ENODEV;
	if (first->absent)
		return fail_if(first, -ENODEV, NULL);
	return renumbers ? check_watchdog(args, first) : 0;
}

int chain_run(const struct monitor *first, const struct necmon_msg *request, const char *what)
{
	unsigned int known = list_ids(first->bus).all.count;
	struct necmon_msg reply;
	struct bus before;
	int err = ipc_get_bus(first->bus, &before);

	if (err)
		return fail_if(first, err, what);
	progress_skip_delay();
	progress_show("%s: %s takes up to %d s", monitor_title(first), what,
		      NECMON_NOTICE_MS / 1000);
	err = request_send(first, request, NECMON_F_NOTICE, &reply);
	if (err == -ETIMEDOUT)
		return fail_on(
			first, err,
			"%s: no answer, or no word of its end within %d s; IDs may have changed, so see 'necctl list'",
			what, NECMON_NOTICE_MS / 1000);
	if (err)
		return err == -EOPNOTSUPP ? err : fail_if(first, err, what);
	if (!necmon_notice_ends(&reply))
		return fail_on(
			first, -EIO,
			"%s: the display refuses to start; it may not be the first of its chain, or be at it already",
			what);
	if (!necmon_notice_reports_failure(&reply))
		return rescan_after_notice(&before, known, necmon_notice_count(&reply));
	rescan_after_notice(&before, known, 0);
	return fail_on(
		first, -EIO,
		"%s: the display reports that it has failed; check the cables of the chain, and that it has enough displays",
		what);
}

int chain_send_either(const struct monitor *first, enum necmon_wire command, enum necmon_wire other,
		      const char *what)
{
	bool other_first = request_is_documented(first, other);
	int err = -EOPNOTSUPP;

	for (int i = 0; i < 2 && err == -EOPNOTSUPP; i++) {
		struct necmon_msg request = request_build(i != other_first ? other : command, 0, 0);

		if (!request_is_too_new(first, necmon_msg_wire(&request)))
			err = request_write(first, &request);
	}
	return fail_if(first, err, what);
}

struct args chain_select_all(int bus)
{
	return (struct args){ .given = { { &opt_bus, text_format("%d", bus) } } };
}
