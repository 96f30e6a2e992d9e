// SPDX-License-Identifier: GPL-2.0
/* The watchdog device as the kernel's watchdog core drives it, and what users are promised. */
#include "display/message.h"
#include "display/opcode.h"
#include "display/watchdog.h"
#include "line/bus.h"
#include "simulation.h"
#include "watchdog/watchdog.h"

#define OP_KEEP_ALIVE 0x119e
#define PERIOD_STEP_S 10

/* Longer than a display is busy while all is well, and a few tries. */
#define ARRIVED_MS 40000

static struct watchdog_device device;
static bool has_device;
static unsigned int devices; /* how many there have been */
static bool in_call;
static LIST_HEAD(returns);

static bool is_armed; /* as far as the feeder was told */
static bool is_off_in_menu;
static ktime_t closed_at;

/* The oldest ping that no keep-alive has arrived for. */
static struct {
	struct hrtimer deadline;
	ktime_t at;
	unsigned int tries, tries_due;
} ping;
static ktime_t keep_alive_at;

static struct display *display(void)
{
	return bus_find_display(site.watchdog_id);
}

bool is_watchdog_frame(const struct necmon_msg *msg)
{
	int opcode = message_get_opcode(msg);

	return site.watchdog_id && msg->dest == NECMON_ADDR_ID(site.watchdog_id) &&
	       (opcode == OP_WATCHDOG || opcode == OP_WATCHDOG_PERIOD || opcode == OP_KEEP_ALIVE);
}

static u32 worst_delay_ms(void)
{
	u32 interval_ms = site.pacing_is_auto ? 600 : site.tunables[NECMON_INTERVAL_MS];

	return 4 * site.tunables[NECMON_TIMEOUT_MS] + 2 * interval_ms + 400;
}

void feeder_after_frame(const struct necmon_msg *msg)
{
	if (!is_watchdog_frame(msg) || message_get_opcode(msg) != OP_KEEP_ALIVE)
		return;
	keep_alive_at = ktime_get();
	if (++ping.tries >= ping.tries_due || display()->watchdog.since == ktime_get())
		hrtimer_cancel(&ping.deadline);
}

static enum hrtimer_restart keep_alive_is_overdue(struct hrtimer *timer)
{
	check(phase == ENDING || line.blocked_until > ktime_sub_ms(ping.at, worst_delay_ms()),
	      "only %u of %u keep-alives have left within %u ms of a ping", ping.tries,
	      ping.tries_due, worst_delay_ms());
	return HRTIMER_NORESTART;
}

/* A lost keep-alive is repeated within the bound, unless others have just been sent or lost. */
static void expect_keep_alive(void)
{
	bool is_first = keep_alive_at < ms_ago(worst_delay_ms()) && !bus->watchdog->failures;

	if (hrtimer_is_queued(&ping.deadline))
		return;
	ping.at = ktime_get();
	ping.tries = 0;
	ping.tries_due = is_first && !is_off_in_menu ? 2 : 1;
	hrtimer_start(&ping.deadline, ms_to_ktime(worst_delay_ms()), HRTIMER_MODE_REL);
}

static void send_ping(void)
{
	ktime_t started = ktime_get();

	trace("the feeder pings");
	tallies[TALLY_PINGS]++;
	expect_keep_alive();
	if (necmon_watchdog_call(bus, &device, NECMON_WATCHDOG_PING, 0))
		hrtimer_cancel(&ping.deadline);
	check(ktime_get() == started, "a ping has waited");
}

static void check_display_holds_period(void)
{
	unsigned int period = display_param(display(), OP_WATCHDOG_PERIOD)->value * PERIOD_STEP_S;

	check(watchdog_is_armed(display()) || is_off_in_menu, "the watchdog is not armed");
	check(period == device.timeout, "the watchdog's period is %u s, not %u s", period,
	      device.timeout);
	check(device.timeout * MSEC_PER_SEC >= 2 * worst_delay_ms(),
	      "a period of %u s is too short", device.timeout);
}

static void open_device(void)
{
	int err = necmon_watchdog_call(bus, &device, NECMON_WATCHDOG_START, 0);

	trace("the feeder gets %s for opening", error_text(err));
	is_armed = !err;
	is_off_in_menu &= !!err;
	closed_at = ktime_get();
	if (!err)
		check_display_holds_period();
}

static void set_timeout(void)
{
	unsigned int timeout = between(1, one_in(2) ? 60 : NECMON_PERIOD_MAX);
	int err = necmon_watchdog_call(bus, &device, NECMON_WATCHDOG_SET_TIMEOUT, timeout);

	trace("the feeder gets %s for a timeout of %u s", error_text(err), timeout);
	if (err)
		return;
	check(device.timeout == roundup(timeout, PERIOD_STEP_S), "the timeout is not as set");
	check_display_holds_period();
}

static void try_slower_bus(void)
{
	int err;

	necmon_bus_lock(bus);
	err = necmon_watchdog_tune(bus, -1, -1, MINUTE_MS);
	check(err == -EBUSY || bus->watchdog->device != &device,
	      "a timeout_ms is taken that is too long for the watchdog");
	necmon_watchdog_tune(bus, -1, -1, -1);
	necmon_bus_run_and_unlock(bus);
}

static void close_device(void)
{
	trace("the feeder closes the device");
	hrtimer_cancel(&ping.deadline);
	necmon_watchdog_call(bus, &device, NECMON_WATCHDOG_STOP, 0);
	is_armed = false;
	closed_at = ktime_get();
}

static void switch_off_in_menu(void)
{
	necsim("set %u cm_watchdog 1", site.watchdog_id);
	is_off_in_menu = true;
	ping.tries_due = 1;
}

/* The watchdog core does not remove a device during a call. */
static void call(void (*operation)(void))
{
	in_call = true;
	operation();
	in_call = false;
	wake_up_all(&returns);
}

static void feed(void)
{
	/* After half the timeout; or as often as the whole bound can be checked; or too fast. */
	u32 paces[] = { 0, 0, worst_delay_ms() + 100, worst_delay_ms() + 1000,
			100 + dice_any_size(3000) };
	u32 pace_ms = one_of(paces);
	unsigned int opened = devices;

	for (unsigned int pings = dice_any_size(1000); pings; pings--) {
		bool was_calm = phase == CALM;
		ktime_t pinged_at = ktime_get();

		call(send_ping);
		pause_ms(pace_ms ?: device.timeout * MSEC_PER_SEC / 2);
		if (!has_device || devices != opened || phase == ENDING)
			return;
		check(!was_calm || phase != CALM || pinged_at > ms_ago(ARRIVED_MS) ||
			      is_off_in_menu || display()->watchdog.since >= pinged_at,
		      "a ping has not reached the display");
		if (one_in(30))
			call(one_in(4) ? try_slower_bus : set_timeout);
		if (!has_device || devices != opened)
			return;
		if (phase == TROUBLE && one_in(300))
			switch_off_in_menu();
	}
	/* Otherwise it has crashed, and the next one finds the watchdog running. */
	if (!site.nowayout && !one_in(4))
		call(close_device);
}

static void run_feeder(void *data)
{
	while (phase != ENDING) {
		if (has_device && !is_armed)
			call(open_device);
		if (has_device && is_armed)
			feed();
		pause_ms(dice_any_size(3 * MINUTE_MS));
	}
}

void feeder_device_remove(unsigned int id)
{
	if (!has_device || id != site.watchdog_id)
		return;
	trace("the watchdog device goes");
	has_device = false;
	necmon_watchdog_release(bus, &device);
	wait_event(returns, !in_call);
	hrtimer_cancel(&ping.deadline);
	is_armed = site.nowayout && is_armed;
	closed_at = ktime_get();
}

void feeder_device_update(unsigned int id)
{
	if (has_device && !necmon_watchdog_is_for(bus, id, &device))
		feeder_device_remove(id);
	if (!necmon_watchdog_is_for(bus, id, NULL))
		return;
	device = (struct watchdog_device){};
	watchdog_set_nowayout(&device, site.nowayout);
	if (!necmon_watchdog_claim(bus, id, &device, true))
		return;
	check(display()->model->slot, "a display that has no watchdog gets a device");
	is_armed = test_bit(WDOG_HW_RUNNING, &device.status);
	trace("the watchdog device appears, %s", is_armed ? "armed" : "not armed");
	has_device = true;
	devices++;
}

void feeder_check_calm(void)
{
	if (!site.watchdog_id || !display()->model->slot)
		return;
	check(has_device, "the display's watchdog has no device");
	if (!in_call && !is_off_in_menu && closed_at < ms_ago(ARRIVED_MS))
		check(watchdog_is_armed(display()) == is_armed, "the watchdog is %s",
		      is_armed ? "not armed" : "still armed");
}

void feeder_check_stopped(void)
{
	/* A display that is busy cannot be disarmed in time. */
	if (site.watchdog_id && !site.nowayout && display()->null_until < ms_ago(ARRIVED_MS))
		check(!watchdog_is_armed(display()),
		      "the watchdog is armed after the bus has gone");
}

void feeder_start(void)
{
	if (!site.watchdog_id)
		return;
	if (display()->model->slot && one_in(3))
		necsim("set %u cm_watchdog 2", site.watchdog_id);
	hrtimer_setup(&ping.deadline, keep_alive_is_overdue, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	start_actor(run_feeder, NULL);
}
