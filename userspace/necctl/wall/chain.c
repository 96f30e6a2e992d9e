// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "codec/notice.h"
#include "wall/chain.h"

#define CHECK_MS 100

/* The IDs that a bus lists, by what has become of their displays. */
struct census {
	struct ids all;
	struct ids online;
	struct ids moved;
};

/* If the bus is gone, it lists none, and the next request reports that. */
static struct census take_census(int bus)
{
	struct census census = {};
	struct targets listed;

	listed.count = ipc_list_monitors(bus, &listed.monitors);
	for (int i = 0; i < listed.count; i++) {
		const struct monitor *monitor = &listed.monitors[i];

		ids_add(&census.all, monitor->id);
		if (monitor->online)
			ids_add(&census.online, monitor->id);
		if (targets_moved_to(&listed, monitor))
			ids_add(&census.moved, monitor->id);
	}
	free(listed.monitors);
	return census;
}

static int set_ids(int bus, int attribute, const struct ids *ids)
{
	return ipc_set_bus(bus, &(struct bus_setting){ .attribute = attribute, .ids = ids });
}

/* A new list would replace that of a running scan, so that one ends first. */
static int scan(int bus, const struct ids *ids)
{
	int err = scan_state_finish(bus);

	if (!err && ids->count)
		err = set_ids(bus, NECMON_A_SCAN, ids);
	return err ?: scan_state_finish(bus);
}

static int scan_and_drop_moved(int bus, const struct ids *ids)
{
	int err = scan(bus, ids);
	struct ids moved = take_census(bus).moved;

	if (!err && moved.count)
		err = set_ids(bus, NECMON_A_REMOVE, &moved);
	return fail_if(NULL, err, "scan");
}

struct rescan_before rescan_prepare(int number)
{
	struct bus bus;

	return (struct rescan_before){ number, take_census(number).all.count,
				       !ipc_get_bus(number, &bus) && bus.scan.count };
}

static bool is_vacant(const struct bus *bus, const struct census *census, unsigned int id)
{
	return !ids_has(&bus->pending, id) && !ids_has(&census->all, id);
}

/* Without a count, the driver may scan all IDs. The new ones are consecutive, so a gap ends that. */
static int end_scan_at_gap(int number)
{
	for (;;) {
		struct bus bus;
		int err = ipc_get_bus(number, &bus);
		struct census census = take_census(number);
		unsigned int next = !err && bus.scan.count ? bus.scan.id[0] : 0;

		if (!next)
			return err;
		if (next > 2 && is_vacant(&bus, &census, next - 1) &&
		    is_vacant(&bus, &census, next - 2))
			return set_ids(number, NECMON_A_SCAN, &(struct ids){});
		scan_state_show(&bus, 0);
		err = interrupt_poll(NULL, 0, CHECK_MS);
		if (err)
			return err;
	}
}

static struct ids missing_up_to(const struct census *census, unsigned int last)
{
	struct ids ids = {};

	for (unsigned int id = 1; id <= last; id++) {
		if (!ids_has(&census->online, id))
			ids_add(&ids, id);
	}
	return ids;
}

int rescan_after_notice(const struct rescan_before *before, unsigned int count)
{
	int err = count || before->was_scanning ? 0 : end_scan_at_gap(before->bus);
	struct census census;
	struct ids missing;

	err = err ?: scan_state_finish(before->bus);
	if (err)
		return fail_if(NULL, err, "scan");
	/* A display may have been too busy for its probe, or be beyond the last tile of a wall. */
	census = take_census(before->bus);
	missing = missing_up_to(&census,
				census.online.count + census.moved.count < census.all.count ?
					MAX(count, before->known) :
					count);
	err = scan_and_drop_moved(before->bus, &missing);
	census = take_census(before->bus);
	missing = missing_up_to(&census, count);
	if (!err && missing.count)
		report_note(
			"warning: %u displays were numbered, but none answers at %s; try 'necctl scan'",
			count, ids_format(&missing));
	return err;
}

int rescan_range(int bus, unsigned int base, unsigned int count)
{
	struct ids ids = take_census(bus).all;

	for (unsigned int id = base; id < base + count && id <= NECMON_ID_MAX; id++)
		ids_add(&ids, id);
	return scan_and_drop_moved(bus, &ids);
}

int rescan_one(const struct monitor *monitor)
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
	if (first->absent)
		return fail_if(first, -ENODEV, NULL);
	return renumbers ? check_watchdog(args, first) : 0;
}

int chain_run(const struct monitor *first, const struct necmon_msg *request, const char *what)
{
	struct necmon_msg reply;
	struct rescan_before before = rescan_prepare(first->bus);
	int err;

	progress_skip_delay();
	progress_show("%s: %s takes up to %d s", monitor_name(first), what,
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
		return rescan_after_notice(&before, necmon_notice_count(&reply));
	rescan_after_notice(&before, 0);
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
