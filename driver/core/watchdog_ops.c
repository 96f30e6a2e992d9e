// SPDX-License-Identifier: GPL-2.0
#include "core/watchdog_ops.h"

#define DEFAULT_PERIOD 60U

/* A wait ends after so many failures, unless the display is busy. The manuals give that 15 s. */
#define TRIES	    3
#define WAIT_MAX_MS 20000

#define PENDING 1

static u32 necmon_watchdog_delay_ms(const struct necmon_transport *tp, int pacing, int interval_ms,
				    int timeout_ms)
{
	bool is_auto = pacing < 0 ? tp->pace.is_auto && interval_ms < 0 :
				    pacing == NECMON_PACING_AUTO;
	u32 interval = interval_ms < 0 ? tp->pace.fixed_ms : interval_ms;
	u32 timeout = timeout_ms < 0 ? tp->tunables[NECMON_TIMEOUT_MS] : timeout_ms;

	return necmon_urgent_worst_delay_ms(is_auto ? NECMON_NEC_INTERVAL_MS : interval, timeout);
}

/* Feeders ping after half the period, which leaves the other half for the delay. */
static unsigned int necmon_watchdog_period_for(u32 delay_ms)
{
	return roundup(DIV_ROUND_UP(2 * delay_ms, (u32)MSEC_PER_SEC), NECMON_PERIOD_STEP);
}

static unsigned int necmon_watchdog_min_period(const struct necmon_bus *bus)
{
	return necmon_watchdog_period_for(necmon_watchdog_delay_ms(&bus->transport, -1, -1, -1));
}

/* Timeouts are rounded up, so all above the step below @period are good. */
static void necmon_watchdog_show_minimum(struct watchdog_device *device, unsigned int period)
{
	WRITE_ONCE(device->min_timeout,
		   clamp(period - NECMON_PERIOD_STEP + 1, NECMON_PERIOD_STEP, NECMON_PERIOD_MAX));
}

int necmon_watchdog_tune(struct necmon_bus *bus, int pacing, int interval_ms, int timeout_ms)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	unsigned int period = necmon_watchdog_period_for(
		necmon_watchdog_delay_ms(&bus->transport, pacing, interval_ms, timeout_ms));

	necmon_bus_assert_locked(bus);
	if (watchdog->want_armed && period > watchdog->want_period &&
	    period > necmon_watchdog_min_period(bus))
		return -EBUSY;
	if (watchdog->device)
		necmon_watchdog_show_minimum(watchdog->device, period);
	return 0;
}

/* Return: 0 once the display holds what is wanted; an error if it is not likely to; or PENDING. */
static int necmon_watchdog_outcome(struct necmon_bus *bus)
{
	const struct necmon_watchdog *watchdog = &bus->watchdog;
	int err = watchdog->error;

	necmon_transport_mark_dirty(&bus->transport);
	if (necmon_watchdog_is_settled(watchdog))
		return 0;
	if (bus->transport.stopped)
		return -ENODEV;
	if (!watchdog->failures || necmon_link_is_busy(&bus->transport, watchdog->id))
		return PENDING;
	if (err == -EOPNOTSUPP || err == -ERANGE)
		return err;
	/* A display that has told the state of its watchdog says NULL only while it is busy. */
	if (err == -EBUSY && watchdog->state == NECMON_WATCHDOG_PRESENT)
		return PENDING;
	return watchdog->failures < TRIES ? PENDING : err;
}

/*
 * It drops the bus lock while it sleeps. The wait is for @device, unless that is NULL.
 * Return: as necmon_watchdog_outcome(), -ERESTARTSYS, or -EBUSY if the time has run out.
 */
static int necmon_watchdog_wait(struct necmon_bus *bus, const struct watchdog_device *device,
				bool interruptible)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	long left = msecs_to_jiffies(WAIT_MAX_MS);

	for (;;) {
		unsigned int seen = watchdog->changes;
		int err = necmon_watchdog_outcome(bus);

		if (device && device != watchdog->device)
			return -ENODEV;
		if (err != PENDING)
			return err;
		if (left <= 0)
			return left ?: -EBUSY;
		necmon_bus_run_and_unlock(bus);
		if (interruptible)
			left = wait_event_interruptible_timeout(watchdog->wait,
								READ_ONCE(watchdog->changes) !=
									seen,
								left);
		else
			left = wait_event_timeout(watchdog->wait,
						  READ_ONCE(watchdog->changes) != seen, left);
		necmon_bus_lock(bus);
	}
}

bool necmon_watchdog_is_armed(struct necmon_bus *bus)
{
	return bus->watchdog.want_armed || (bus->watchdog.state == NECMON_WATCHDOG_PRESENT &&
					    necmon_watchdog_outcome(bus) == PENDING);
}

int necmon_watchdog_check_id(struct necmon_bus *bus, unsigned int id)
{
	necmon_bus_assert_locked(bus);
	if (bus->watchdog.leaving)
		return -ENODEV;
	if (id && !IS_ENABLED(CONFIG_NECMON_WATCHDOG))
		return -EOPNOTSUPP;
	return id != bus->watchdog.id && necmon_watchdog_is_armed(bus) ? -EBUSY : 0;
}

int necmon_watchdog_wait_for_device(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	DECLARE_BITMAP(ids, NECMON_IDS) = {};
	int err;

	/* Whether a refusal is final depends on the power mode, which a new monitor reads. */
	__set_bit(READ_ONCE(watchdog->id), ids);
	err = necmon_hotplug_wait(bus, ids);
	if (err)
		return err;

	necmon_bus_lock(bus);
	if (watchdog->state == NECMON_WATCHDOG_CHECKING &&
	    necmon_watchdog_wait(bus, NULL, true) == -ERESTARTSYS)
		err = -ERESTARTSYS;
	else if (watchdog->state == NECMON_WATCHDOG_LACKING && watchdog->error == -EOPNOTSUPP &&
		 necmon_watchdog_refusal_is_final(bus))
		err = -EOPNOTSUPP;
	necmon_bus_run_and_unlock(bus);
	flush_work(&bus->hotplug.work);
	return err;
}

static bool necmon_watchdog_matches(const struct necmon_watchdog *watchdog, unsigned int id,
				    const struct watchdog_device *device)
{
	return watchdog->id == id && watchdog->state == NECMON_WATCHDOG_PRESENT &&
	       watchdog->device == device && !watchdog->leaving;
}

bool necmon_watchdog_is_for(struct necmon_bus *bus, unsigned int id,
			    const struct watchdog_device *device)
{
	bool matches;

	necmon_bus_lock(bus);
	matches = necmon_watchdog_matches(&bus->watchdog, id, device);
	necmon_bus_run_and_unlock(bus);
	return matches;
}

/* The watchdog core bridges a longer timeout with pings of its own. */
static unsigned int necmon_watchdog_period(const struct necmon_bus *bus, unsigned int timeout)
{
	return min(max(timeout, necmon_watchdog_min_period(bus)), NECMON_PERIOD_MAX);
}

/* With nowayout only a halt disarms it, and init ends the port's holder before that. */
static void necmon_watchdog_keep_port(struct necmon_bus *bus)
{
	struct necmon_transport *tp = &bus->transport;

	if (necmon_watchdog_has_no_way_out(&bus->watchdog) && tp->backend_ops->keep_open &&
	    !tp->stopped)
		tp->backend_ops->keep_open(tp->backend_data);
}

/* When the watchdog core of Linux 6.1 starts a device, it marks it only as active. */
static bool necmon_watchdog_device_runs(const struct watchdog_device *device)
{
	return test_bit(WDOG_ACTIVE, &device->status) || test_bit(WDOG_HW_RUNNING, &device->status);
}

bool necmon_watchdog_claim(struct necmon_bus *bus, unsigned int id, struct watchdog_device *device,
			   bool is_new)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	bool claimed;

	necmon_bus_lock(bus);
	claimed = necmon_watchdog_matches(watchdog, id, NULL);
	if (claimed) {
		watchdog->device = device;
		if (necmon_watchdog_device_runs(device))
			watchdog->want_period = necmon_watchdog_period(bus, device->timeout);
		else
			device->timeout = watchdog->want_armed ? watchdog->want_period :
								 DEFAULT_PERIOD;
		if (is_new)
			assign_bit(WDOG_HW_RUNNING, &device->status, watchdog->want_armed);
		watchdog->unclaimed &= !necmon_watchdog_device_runs(device);
		necmon_watchdog_show_minimum(device, necmon_watchdog_min_period(bus));
		watchdog_set_nowayout(device, watchdog->no_way_out);
		necmon_watchdog_keep_port(bus);
		necmon_watchdog_update(bus);
	}
	necmon_bus_run_and_unlock(bus);
	return claimed;
}

static void necmon_watchdog_drop_device(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;

	watchdog->no_way_out = necmon_watchdog_has_no_way_out(watchdog);
	watchdog->device = NULL;
	watchdog->unclaimed = false;
	watchdog->want_armed = watchdog->no_way_out;
}

void necmon_watchdog_release(struct necmon_bus *bus, const struct watchdog_device *device)
{
	necmon_bus_lock(bus);
	if (bus->watchdog.device == device) {
		necmon_watchdog_drop_device(bus);
		necmon_watchdog_update(bus);
	}
	necmon_bus_run_and_unlock(bus);
}

/* Arms it, or changes its period. On failure, what was wanted before is wanted again. */
static int necmon_watchdog_apply(struct necmon_bus *bus, struct watchdog_device *device,
				 unsigned int period)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	bool was_armed = watchdog->want_armed;
	int old_period = watchdog->want_period;
	struct necmon_monitor *monitor;
	int err;

	watchdog->want_armed = true;
	watchdog->want_period = period;
	/* The manuals do not say whether arming starts the timer afresh. */
	if (!was_armed || period < old_period)
		necmon_watchdog_feed(bus);
	necmon_watchdog_update(bus);
	err = necmon_watchdog_wait(bus, device, true);
	if (!err || err == -ENODEV)
		return err;

	watchdog->want_armed = was_armed;
	watchdog->want_period = old_period;
	necmon_watchdog_update(bus);
	monitor = bus->monitors[watchdog->id];
	if (err == -EOPNOTSUPP && monitor && necmon_monitor_is_down(monitor))
		return -EHOSTDOWN;
	return err == -ERANGE ? -EINVAL : err;
}

static int necmon_watchdog_set_timeout(struct necmon_bus *bus, struct watchdog_device *device,
				       unsigned int timeout, bool arm)
{
	unsigned int period = roundup(min(timeout, NECMON_PERIOD_MAX), NECMON_PERIOD_STEP);
	int err;

	if (period < necmon_watchdog_min_period(bus))
		return -EINVAL;
	err = arm ? necmon_watchdog_apply(bus, device, period) : 0;
	if (!err)
		device->timeout = max(timeout, period);
	return err;
}

static int necmon_watchdog_start(struct necmon_bus *bus, struct watchdog_device *device)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	int err;

	/* systemd tries again whenever it wakes up, and must not be held up each time. */
	if (!bus->transport.links[watchdog->id].online) {
		if (bus->monitors[watchdog->id])
			necmon_poll_probe(bus->monitors[watchdog->id]);
		return -ETIMEDOUT;
	}
	/* Somebody may have changed the period at the display since it was last written. */
	watchdog->period = NECMON_UNKNOWN;
	err = necmon_watchdog_set_timeout(bus, device,
					  max(device->timeout, necmon_watchdog_min_period(bus)),
					  true);
	watchdog->unclaimed &= !!err;
	return err;
}

/* The tries go on after it returns. */
static int necmon_watchdog_stop(struct necmon_bus *bus, struct watchdog_device *device)
{
	int err;

	bus->watchdog.want_armed = false;
	necmon_watchdog_update(bus);
	err = necmon_watchdog_wait(bus, device, true);
	if (err && err != -ENODEV && err != -ERESTARTSYS)
		necmon_transport_warn(&bus->transport, "still trying to disarm the watchdog: %pe\n",
				      ERR_PTR(err));
	return err;
}

/* A device that was running when its last display went arms this one, without waiting. */
static int necmon_watchdog_ping(struct necmon_bus *bus, struct watchdog_device *device)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;

	if (!watchdog->want_armed) {
		if (necmon_watchdog_min_period(bus) > NECMON_PERIOD_MAX)
			return -EINVAL;
		watchdog->want_armed = true;
		watchdog->want_period = necmon_watchdog_period(bus, device->timeout);
		watchdog->period = NECMON_UNKNOWN;
	}
	necmon_watchdog_feed(bus);
	return 0;
}

int necmon_watchdog_call(struct necmon_bus *bus, struct watchdog_device *device,
			 enum necmon_watchdog_op op, unsigned int timeout)
{
	int err;

	necmon_bus_lock(bus);
	if (bus->watchdog.device != device)
		err = -ENODEV;
	else if (op == NECMON_WATCHDOG_START)
		err = necmon_watchdog_start(bus, device);
	else if (op == NECMON_WATCHDOG_STOP)
		err = necmon_watchdog_stop(bus, device);
	else if (op == NECMON_WATCHDOG_PING)
		err = necmon_watchdog_ping(bus, device);
	else
		err = necmon_watchdog_set_timeout(bus, device, timeout,
						  bus->watchdog.want_armed ||
							  necmon_watchdog_device_runs(device));
	necmon_watchdog_keep_port(bus);
	necmon_bus_run_and_unlock(bus);
	return err;
}

void necmon_watchdog_leave(struct necmon_bus *bus, bool force)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	struct necmon_transport *tp = &bus->transport;

	necmon_bus_lock(bus);
	watchdog->leaving = true;
	/* One that was found armed is present, even if its period has not been read yet. */
	if (watchdog->want_armed)
		watchdog->state = NECMON_WATCHDOG_PRESENT;
	necmon_watchdog_drop_device(bus);
	if (watchdog->want_armed && !force && !watchdog->seen_off) {
		necmon_transport_warn(tp, "nowayout: the watchdog stays armed\n");
	} else if (watchdog->state == NECMON_WATCHDOG_PRESENT && !watchdog->seen_off) {
		watchdog->want_armed = false;
		tp->urgent.only = true;
		necmon_watchdog_update(bus);
		if (necmon_watchdog_wait(bus, NULL, false))
			necmon_transport_warn(tp, "no reply confirms that the watchdog is off\n");
		tp->urgent.only = false;
	}
	necmon_watchdog_reset(bus, 0);
	necmon_bus_run_and_unlock(bus);
}
