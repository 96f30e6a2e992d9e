// SPDX-License-Identifier: GPL-2.0
/* What an administrator does to the bus while it is in use, in the ways that sysfs offers. */
#include "core/sync.h"
#include "line/bus.h"
#include "simulation.h"
#include "watchdog/watchdog.h"

/* The driver cannot be expected to find these by itself. */
static bool needs_adding[LAST_ID + 1];

static void only(unsigned int id, unsigned long *ids)
{
	char text[8];

	snprintf(text, sizeof(text), "%u\n", id);
	check(!necmon_ids_parse(text, ids), "%u is not taken for an ID", id);
}

static void add(unsigned int id)
{
	DECLARE_BITMAP(ids, NECMON_IDS);
	int err;

	trace("the operator adds %u", id);
	only(id, ids);
	necmon_bus_lock(bus);
	err = necmon_bus_add(bus, ids);
	necmon_bus_run_and_unlock(bus);
	if (!err)
		necmon_hotplug_wait(bus, ids);
}

static void remove_and_add(void *data)
{
	unsigned int id = between(1, LAST_ID);
	DECLARE_BITMAP(ids, NECMON_IDS);
	struct necmon_status status;

	trace("the operator removes %u", id);
	only(id, ids);
	needs_adding[id] = true;
	necmon_bus_lock(bus);
	writes_display_is_removed(id);
	necmon_bus_remove(bus, ids);
	necmon_bus_run_and_unlock(bus);
	check(necmon_hotplug_wait(bus, ids) || bus->monitors[id] ||
		      (!announced[id].has_device && necmon_sync_status(bus, id, &status)),
	      "display %u is still there after its removal", id);
	if (pause_ms(dice_any_size(MINUTE_MS)) && bus_find_display(id))
		add(id);
}

static void scan_again(void *data)
{
	DECLARE_BITMAP(ids, NECMON_IDS);

	trace("the operator scans");
	check(!necmon_ids_parse("1-10", ids), "a list of IDs is refused");
	necmon_bus_lock(bus);
	necmon_discovery_scan(bus, ids);
	necmon_bus_run_and_unlock(bus);
	pause_ms(dice_any_size(MINUTE_MS));
}

static void tune(enum necmon_tunable which, u32 value)
{
	trace("the operator sets tunable %d to %u", which, value);
	check(!necmon_tunable_check(which, value), "tunable %d does not take %u", which, value);
	necmon_bus_lock(bus);
	necmon_bus_tune(bus, which, value);
	necmon_bus_run_and_unlock(bus);
}

/* None goes above the site's value, on which the bounds depend. */
static void tune_for_a_while(void *data)
{
	static const enum necmon_tunable choices[] = { NECMON_POLL_MS, NECMON_CACHE_MS,
						       NECMON_RETRIES, NECMON_SETTLE_MS };
	enum necmon_tunable which = one_of(choices);

	tune(which, one_in(2) ? 0 : site.tunables[which] / 2);
	pause_ms(dice_any_size(10 * MINUTE_MS));
	tune(which, site.tunables[which]);
}

static void suspend(void *data)
{
	if (site.watchdog_id &&
	    (bus->watchdog->want_armed || announced[site.watchdog_id].has_device))
		return;
	trace("the system sleeps");
	necmon_bus_suspend(bus, true);
	msleep(dice_any_size(20000));
	trace("the system wakes");
	necmon_bus_suspend(bus, false);
}

static void auto_id_done(struct necmon_query *query, int err)
{
	struct request *request = container_of(query, struct request, query);

	trace("the operator gets %s for auto ID", error_text(err));
	write_end(&request->write, err);
	request->pending = false;
}

/* From the first display, so that a chain without gaps keeps its IDs. */
static void run_auto_id(void *data)
{
	static const char *const forms[] = { "manual", "plain", "sdk", "none" };
	struct request request = { .query.done = auto_id_done, .pending = true };
	unsigned int id = 1;
	int err;

	while (!bus_find_display(id))
		id++;
	necsim("set %u notice %s", id, one_of(forms));
	necsim("set %u notice_delay %u", id, 500 + dice_any_size(20000));
	request.query.msg = (struct necmon_msg){ NECMON_ADDR_ID(id), NECMON_ADDR_HOST,
						 NECMON_COMMAND, 6, "CA0A01" };
	request.query.flags = one_in(2) ? NECMON_REQ_NOTICE : 0;
	request.write = (struct write){ .msg = request.query.msg, .fact = NONE };

	necmon_bus_lock(bus);
	write_begin(&request.write);
	err = necmon_query_start(bus, &request.query);
	if (err != NECMON_QUERY_PENDING)
		auto_id_done(&request.query, err);
	necmon_bus_run_and_unlock(bus);
	while (request.pending || line.port != PORT_WORKS)
		msleep(1000);
	/* By then it has ended, even if its frame left only when the port recovered. */
	msleep(MINUTE_MS);
	for_each_id(other)
		needs_adding[other] |= history_changed_at(other, SERIAL) >= request.write.started;
}

static int set_watchdog(unsigned int id)
{
	int err;

	necmon_bus_lock(bus);
	err = necmon_watchdog_set_id(bus, id);
	necmon_bus_run_and_unlock(bus);
	err = err ?: necmon_watchdog_wait_for_device(bus);
	trace("the operator gets %s for watchdog_id %u", error_text(err), id);
	return err;
}

static void name_watchdog_anew(void *data)
{
	if (site.watchdog_id && !set_watchdog(0))
		set_watchdog(site.watchdog_id);
}

/* clang-format off */
static const struct action chores[] = {
	{ tune_for_a_while,   4 },
	{ scan_again,         3 },
	{ remove_and_add,     2 },
	{ run_auto_id,        2 },
	{ suspend,            1 },
	{ name_watchdog_anew, 1 },
	{}
};
/* clang-format on */

static void operate(void *data)
{
	struct action actions[ACTIONS_MAX];

	dice_bias(chores, actions);
	while (phase != ENDING) {
		if (pause_ms(dice_below(5 * MINUTE_MS)) && phase == TROUBLE)
			act(actions, NULL);
	}
}

void operator_start(void)
{
	DECLARE_BITMAP(ids, NECMON_IDS) = {};

	for_each_id(id)
		assign_bit(id, ids, bus_find_display(id));
	necmon_bus_lock(bus);
	check(!site.ids_declared || !necmon_bus_declare(bus, ids), "the IDs cannot be declared");
	check(!necmon_watchdog_set_id(bus, site.watchdog_id), "the watchdog cannot be named");
	necmon_bus_run_and_unlock(bus);
	start_actor(operate, NULL);
}

void operator_mend(void)
{
	for_each_id(id) {
		if (bus_find_display(id) && (needs_adding[id] || site.ids_declared))
			add(id);
		needs_adding[id] = false;
	}
	if (bus->watchdog->id != site.watchdog_id)
		set_watchdog(site.watchdog_id);
}
