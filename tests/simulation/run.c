// SPDX-License-Identifier: GPL-2.0
/* One seed's run: a site, a few rounds of trouble and recovery, and the end of its bus. */
#include "base/random.h"
#include "line/bus.h"
#include "simulation.h"
#include "watchdog/watchdog.h"

#define ROUNDS	     3
#define DISPLAYS_MAX 6
#define STEP_MS	     10000

/* After this no reply is late any more, and no display counts as busy. */
#define SETTLE_MS 130000

/* Polling gets a twentieth of a busy line, and may have a hundred vacant IDs to sweep. */
#define FOUND_WITHIN_MS (180 * MINUTE_MS)
#define SEEN_WITHIN_MS	(60 * MINUTE_MS)

struct site site;
enum run_phase phase;
struct necmon_bus *bus;
u64 tallies[TALLIES];

static LIST_HEAD(phase_changes);
static unsigned int actors, troubled_actions;

struct actor {
	void (*function)(void *data);
	void *data;
};

static void run_actor(void *data)
{
	struct actor actor = *(struct actor *)data;

	free(data);
	actor.function(actor.data);
	actors--;
}

struct task_struct *start_actor(void (*function)(void *data), void *data)
{
	struct actor *actor = malloc(sizeof(*actor));

	*actor = (struct actor){ function, data };
	actors++;
	return task_start(run_actor, actor);
}

void act(const struct action *table, void *data)
{
	bool is_troubled = phase == TROUBLE;

	troubled_actions += is_troubled;
	dice_act(table, data);
	troubled_actions -= is_troubled;
}

bool pause_ms(u32 ms)
{
	enum run_phase before = phase;

	return before != ENDING &&
	       !wait_event_timeout(phase_changes, phase != before, msecs_to_jiffies(ms));
}

static void enter(enum run_phase next)
{
	static const char *const names[] = { "trouble", "recovery", "calm", "the end" };

	trace("=== %s", names[next]);
	phase = next;
	wake_up_all(&phase_changes);
}

static void let_pass(u32 ms)
{
	for (; ms; ms -= min(ms, STEP_MS)) {
		msleep(min(ms, STEP_MS));
		clients_check_waits();
		if (phase == CALM)
			feeder_check_calm();
	}
}

#define DEFAULT(NAME, name, initial, ...) (initial),

/* Half of all sites have the defaults. */
static void choose_tunables(void)
{
	static const u32 defaults[] = { NECMON_TUNABLE_TABLE(DEFAULT) };
	static const u32 others[NECMON_TUNABLES][3] = {
		[NECMON_INTERVAL_MS] = { 0, 100, 600 }, [NECMON_TIMEOUT_MS] = { 800, 1500, 3000 },
		[NECMON_RETRIES] = { 0, 1, 2 },		[NECMON_SETTLE_MS] = { 200, 1000, 1000 },
		[NECMON_CACHE_MS] = { 0, 2000, 30000 }, [NECMON_POLL_MS] = { 5000, 30000, 120000 },
		[NECMON_VERIFY] = { 0, 1, 1 },
	};
	bool has_defaults = one_in(2);

	for (unsigned int i = 0; i < NECMON_TUNABLES; i++)
		site.tunables[i] = has_defaults ? defaults[i] : one_of(others[i]);
	site.pacing_is_auto = has_defaults || one_in(3);
	site.always_paced = !site.pacing_is_auto && site.tunables[NECMON_INTERVAL_MS] == 600;
	site.late_ms = 2 * site.tunables[NECMON_TIMEOUT_MS];
	trace("pacing %s, interval_ms %u, timeout_ms %u, retries %u, settle_ms %u, cache_ms %u, poll_ms %u",
	      site.pacing_is_auto ? "auto" : "fixed", site.tunables[NECMON_INTERVAL_MS],
	      site.tunables[NECMON_TIMEOUT_MS], site.tunables[NECMON_RETRIES],
	      site.tunables[NECMON_SETTLE_MS], site.tunables[NECMON_CACHE_MS],
	      site.tunables[NECMON_POLL_MS]);
}

static void choose_site(void)
{
	static const char *const repliers[] = { "none", "one", "all" };
	unsigned int count = between(1, DISPLAYS_MAX);

	choose_tunables();
	site.has_only_fast_models = one_in(6);
	site.ids_declared = one_in(2);
	site.port_can_flush = one_in(2);
	site.maxima_are_true = !one_in(4);
	site.watchdog_id = one_in(3) ? between(1, count) : 0;
	site.nowayout = one_in(8);
	trace("IDs declared %d, port can flush %d, watchdog_id %u, nowayout %d", site.ids_declared,
	      site.port_can_flush, site.watchdog_id, site.nowayout);

	/* pacing.c checks the pause, and knows when the driver cannot keep it. */
	necsim("config interval 0");
	necsim("config broadcast %s", one_of(repliers));
	if (one_in(2)) {
		necsim("config busy_silent %u", dice_any_size(5000));
		necsim("config busy_null %u", dice_any_size(9000));
	}
	/* Auto ID closes gaps, which would take the watchdog from its display. */
	for (unsigned int added = 0, id = 1; added < count; added++, id++) {
		if (!site.watchdog_id && id - added + count <= LAST_ID && one_in(4))
			id++;
		trouble_add_display(id);
	}
}

static void attach(void)
{
	static struct necmon_watchdog watchdog;
	DECLARE_BITMAP(scan_ids, NECMON_IDS);

	bus = kzalloc(sizeof(*bus), GFP_KERNEL);
	bus->transport.backend_ops = &line_ops;
	memcpy(bus->transport.tunables, site.tunables, sizeof(site.tunables));
	bus->transport.pacing.is_auto = site.pacing_is_auto;
	bus->tracks_backlight = one_in(3);
	necmon_ids_parse(one_in(8) ? "1-100" : "1-10", scan_ids);
	necmon_bus_init(bus, &events_ops, scan_ids);
	necmon_watchdog_init(&watchdog, bus);
	necmon_bus_start(bus);
}

static void wait_until_all_is_announced(u32 limit_ms)
{
	ktime_t started = ktime_get();

	for (unsigned int id = 1; id <= LAST_ID; id++) {
		if (!events_missing(id))
			continue;
		check(started > ms_ago(limit_ms), "the %s of display %u has not been announced",
		      events_missing(id), id);
		let_pass(STEP_MS);
		id = 0;
	}
}

static void recover(void)
{
	ktime_t started = ktime_get();

	enter(RECOVERY);
	while (troubled_actions) {
		check(started > ms_ago(FOUND_WITHIN_MS), "something that began in trouble hangs");
		let_pass(STEP_MS);
	}
	trouble_mend();
	let_pass(SETTLE_MS);
	operator_mend();
	wait_until_all_is_announced(FOUND_WITHIN_MS);
	trouble_change_input(any_display());
	wait_until_all_is_announced(SEEN_WITHIN_MS);
	let_pass(SETTLE_MS);
}

/* Clients are still waiting when the bus goes. */
static void detach(void)
{
	bool was_calm = phase == CALM;

	enter(ENDING);
	necmon_bus_stop(bus);
	if (was_calm)
		feeder_check_stopped();
	for (unsigned int steps = 0; actors; steps++) {
		check(steps * STEP_MS < 5 * MINUTE_MS, "a task hangs after the bus has gone");
		msleep(STEP_MS);
	}
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++)
		check(!announced[id].has_device, "display %u outlives its bus", id);
	check(!hrtimer_is_queued(&bus->transport.timer), "a timer outlives its bus");
	kfree(bus);
	check(!kmalloc_in_use, "%ld allocations have leaked", kmalloc_in_use);
}

static void direct(void *data)
{
	ktime_t started = ktime_get();

	line_init();
	choose_site();
	attach();
	feeder_start();
	operator_start();
	clients_start();
	trouble_start();
	for (unsigned int round = 0; round < ROUNDS; round++) {
		enter(TROUBLE);
		let_pass(between(10, 80) * MINUTE_MS);
		if (round == ROUNDS - 1 && one_in(2))
			break;
		recover();
		enter(CALM);
		trouble_calm(true);
		let_pass(between(2, 10) * MINUTE_MS);
		trouble_calm(false);
	}
	detach();
	tallies[TALLY_SIMULATED_S] = (ktime_get() - started) / NSEC_PER_SEC;
}

void run_seed(u32 seed)
{
	dice_seed(seed);
	random_seed(seed);
	task_dice = dice_below;
	tasks_run(direct, NULL);
}
