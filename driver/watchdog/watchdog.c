// SPDX-License-Identifier: GPL-2.0
#include "watchdog/watchdog.h"

#define OP_ARMED      0x119b
#define OP_PERIOD     0x119d
#define OP_KEEP_ALIVE 0x119e

#define VALUE_OFF     1
#define VALUE_ON      2
#define VALUE_RESTART 1

#define DEFAULT_PERIOD 60U

/* A wait ends after so many failures, unless the display is busy. The manuals give that 15 s. */
#define TRIES	    3
#define WAIT_MAX_MS 20000

#define PENDING 1

/* However short the tunables, a display that keeps failing is tried this often at most. */
#define RETRY_MIN_MS 500U

/* Whether the display is known to hold what is wanted. */
static bool necmon_watchdog_is_settled(const struct necmon_watchdog *watchdog)
{
	if (watchdog->state != NECMON_WATCHDOG_PRESENT)
		return watchdog->state != NECMON_WATCHDOG_CHECKING;
	return watchdog->armed == watchdog->want_armed &&
	       (!watchdog->want_armed || watchdog->period == watchdog->want_period);
}

bool necmon_watchdog_is_nowayout(const struct necmon_watchdog *watchdog)
{
	return watchdog->nowayout || (watchdog->want_armed && watchdog->device &&
				      test_bit(WDOG_NO_WAY_OUT, &watchdog->device->status));
}

/*
 * A keep-alive goes ahead of a new period, which may be shorter than the time since the last one.
 * The period goes ahead of arming, since the old one may be shorter than the feeder's pacing.
 *
 * Return: when @msg is due, or KTIME_MAX if there is nothing to send.
 */
static ktime_t necmon_watchdog_next(struct necmon_watchdog *watchdog, struct necmon_msg *msg)
{
	bool is_running = watchdog->want_armed && watchdog->armed == true;
	u8 dest = NECMON_ADDR_ID(watchdog->id);

	necmon_msg_set(msg, dest, OP_KEEP_ALIVE, VALUE_RESTART);
	if (is_running && watchdog->ping_due)
		return 0;
	if (watchdog->state == NECMON_WATCHDOG_CHECKING) {
		necmon_msg_get(msg, dest, is_running ? OP_PERIOD : OP_ARMED);
	} else if (necmon_watchdog_is_settled(watchdog)) {
		return is_running && watchdog->unclaimed ?
			       ktime_add_ms(watchdog->pinged_at,
					    watchdog->period * MSEC_PER_SEC / 2) :
			       KTIME_MAX;
	} else if (watchdog->want_armed && watchdog->period != watchdog->want_period) {
		necmon_msg_set(msg, dest, OP_PERIOD, watchdog->want_period / NECMON_PERIOD_STEP);
		watchdog->period = NECMON_UNKNOWN;
	} else {
		necmon_msg_set(msg, dest, OP_ARMED, watchdog->want_armed ? VALUE_ON : VALUE_OFF);
		watchdog->armed = NECMON_UNKNOWN;
		watchdog->seen_off = false;
	}
	return 0;
}

static void necmon_watchdog_schedule(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	struct necmon_urgent *urgent = &bus->transport.urgent;

	necmon_transport_mark_dirty(&bus->transport);
	urgent->at = max(necmon_watchdog_next(watchdog, &urgent->msg), watchdog->retry_at);
	urgent->may_yield = watchdog->failures != 1;
	WRITE_ONCE(watchdog->changes, watchdog->changes + 1);
	wake_up_all(&watchdog->wait);
}

/* Chooses the next frame. Call it after changing what is wanted; it starts the tries afresh. */
static void necmon_watchdog_update(struct necmon_bus *bus)
{
	bus->watchdog->failures = 0;
	bus->watchdog->retry_at = 0;
	necmon_watchdog_schedule(bus);
}

/* Has a keep-alive sent that leaves after this call. Pings that wait for one frame share it. */
static void necmon_watchdog_feed(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = bus->watchdog;

	necmon_transport_mark_dirty(&bus->transport);
	watchdog->ping_due = true;
	watchdog->pinged_in_flight = necmon_urgent_in_flight(&bus->transport);
	watchdog->pinged_at = bus->transport.now;
	watchdog->retry_at = 0;
	necmon_watchdog_schedule(bus);
}

/* The hotplug work then has the front end add or remove the device. */
static void necmon_watchdog_announce(struct necmon_bus *bus)
{
	struct necmon_monitor *monitor = bus->monitors[bus->watchdog->id];

	if (monitor)
		necmon_monitor_notify(monitor);
}

/* Forgets all that is known, and checks display @id unless that is 0. */
static void necmon_watchdog_reset(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_watchdog *watchdog = bus->watchdog;

	necmon_watchdog_announce(bus);
	necmon_transport_mark_dirty(&bus->transport);
	WRITE_ONCE(watchdog->id, id);
	watchdog->state = id ? NECMON_WATCHDOG_CHECKING : NECMON_WATCHDOG_NONE;
	watchdog->device = NULL;
	watchdog->want_armed = false;
	watchdog->unclaimed = false;
	watchdog->seen_off = false;
	watchdog->check_until = ktime_add_ms(bus->transport.now, NECMON_BUSY_MS);
	necmon_watchdog_update(bus);
}

/* Display @id may answer differently now, so check it again if it seemed to have no watchdog. */
static void necmon_watchdog_recheck(struct necmon_bus *bus, unsigned int id)
{
	if (id == bus->watchdog->id && bus->watchdog->state == NECMON_WATCHDOG_LACKING)
		necmon_watchdog_reset(bus, id);
}

/* A request of the queue is about to be sent, or has been answered. */
static void necmon_watchdog_observe(struct necmon_bus *bus, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);

	if (necmon_msg_opcode(&req->msg) == OP_ARMED && (!id || id == bus->watchdog->id))
		bus->watchdog->seen_off = req->msg.type == NECMON_GET && req->reply.len &&
					  necmon_watchdog_is_settled(bus->watchdog) &&
					  necmon_reply_param(&req->reply).value == VALUE_OFF;
}

/* Whether the display is on and ready. Otherwise it may refuse what it does have. */
static bool necmon_watchdog_refusal_is_final(struct necmon_bus *bus)
{
	const struct necmon_monitor *monitor = bus->monitors[bus->watchdog->id];

	return monitor && necmon_monitor_power(monitor) == NECMON_POWER_ON &&
	       !necmon_link_is_busy(&bus->transport, monitor->id);
}

/* Each of the next four handles the end of one kind of frame. Return: false to try it again. */

static bool necmon_watchdog_got_armed(struct necmon_bus *bus, u16 value, int err)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	struct necmon_transport *tp = &bus->transport;

	if (!err) {
		watchdog->armed = value == VALUE_ON;
		watchdog->want_armed = watchdog->armed;
		watchdog->unclaimed = watchdog->armed;
		if (watchdog->armed)
			necmon_watchdog_feed(bus);
		else
			watchdog->state = NECMON_WATCHDOG_PRESENT;
		return true;
	}
	if (err == -EOPNOTSUPP ? necmon_link_is_busy(tp, watchdog->id) :
				 tp->now < watchdog->check_until)
		return false;
	if (err != -EOPNOTSUPP)
		necmon_transport_warn(tp, "display %u does not tell the state of its watchdog\n",
				      watchdog->id);
	else if (necmon_watchdog_refusal_is_final(bus))
		necmon_transport_warn(tp, "display %u has no watchdog\n", watchdog->id);
	watchdog->state = NECMON_WATCHDOG_LACKING;
	return true;
}

/* A period that cannot be read is taken to be the shortest, which is fed most often. */
static bool necmon_watchdog_got_period(struct necmon_bus *bus, u16 value, int err)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	unsigned int period = err ? 0 : value * NECMON_PERIOD_STEP;

	if (err && !watchdog->failures)
		return false;
	watchdog->period = clamp(period, NECMON_PERIOD_STEP, NECMON_PERIOD_MAX);
	watchdog->want_period = watchdog->period;
	watchdog->state = NECMON_WATCHDOG_PRESENT;
	return true;
}

static bool necmon_watchdog_did_feed(struct necmon_bus *bus, int err)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	struct necmon_transport *tp = &bus->transport;
	bool refused = err == -EOPNOTSUPP && !necmon_link_is_busy(tp, watchdog->id);

	if (watchdog->unclaimed) {
		watchdog->pinged_at = tp->now;
		watchdog->ping_due = true;
	}
	/* A feeder that is alive has pinged again by the end of the period. */
	if (err && !refused &&
	    (watchdog->unclaimed ||
	     tp->now < ktime_add_ms(watchdog->pinged_at, watchdog->want_period * MSEC_PER_SEC)))
		return false;
	if (refused && !watchdog->ping_refused)
		necmon_transport_warn(tp, "display %u refuses keep-alives; is its watchdog off?\n",
				      watchdog->id);
	watchdog->ping_refused = refused;
	watchdog->ping_due = watchdog->pinged_in_flight;
	return true;
}

static bool necmon_watchdog_did_set(struct necmon_bus *bus, const struct necmon_request *req,
				    int err)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	struct necmon_monitor *monitor = bus->monitors[watchdog->id];
	int value = necmon_msg_value(&req->msg);

	if (monitor)
		necmon_monitor_observe_request(monitor, req);
	if (necmon_msg_opcode(&req->msg) == OP_PERIOD) {
		watchdog->period = err ? NECMON_UNKNOWN : value * NECMON_PERIOD_STEP;
		return !err;
	}
	/* If it refuses to be disarmed, it has been replaced by a display that has no watchdog. */
	if (err == -EOPNOTSUPP && value == VALUE_OFF && necmon_watchdog_refusal_is_final(bus))
		err = 0;
	watchdog->armed = err ? NECMON_UNKNOWN : value == VALUE_ON;
	return !err;
}

/* The reply to a set may be the late one to an earlier set, which differs only in its value. */
static int necmon_watchdog_check_echo(const struct necmon_request *req)
{
	struct necmon_param echo = necmon_reply_param(&req->reply);
	int value = necmon_msg_value(&req->msg);

	if (necmon_is_above_max(value, echo.max))
		return -ERANGE;
	return echo.value == value ? 0 : -EBADMSG;
}

static bool necmon_watchdog_handle(struct necmon_bus *bus, const struct necmon_request *req,
				   int *err)
{
	u16 value = necmon_reply_param(&req->reply).value;
	int opcode = necmon_msg_opcode(&req->msg);

	if (opcode == OP_KEEP_ALIVE)
		return necmon_watchdog_did_feed(bus, *err);
	if (req->msg.type == NECMON_SET) {
		*err = *err ?: necmon_watchdog_check_echo(req);
		return necmon_watchdog_did_set(bus, req, *err);
	}
	if (bus->watchdog->state != NECMON_WATCHDOG_CHECKING)
		return true;
	return opcode == OP_ARMED ? necmon_watchdog_got_armed(bus, value, *err) :
				    necmon_watchdog_got_period(bus, value, *err);
}

/*
 * The first retry follows at once, since most failures are a lost frame. Before any other, the line
 * is left to the queue for as long as a try can take, unless a new ping is waiting.
 */
static void necmon_watchdog_frame_done(struct necmon_bus *bus, const struct necmon_request *req,
				       int err)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	struct necmon_transport *tp = &bus->transport;
	u32 pause_ms = necmon_urgent_timeout_ms(tp) + tp->tunables[NECMON_INTERVAL_MS];
	bool was_checking = watchdog->state == NECMON_WATCHDOG_CHECKING;

	if (necmon_request_id(req) != watchdog->id || necmon_watchdog_handle(bus, req, &err))
		watchdog->failures = 0;
	else
		watchdog->failures++;
	watchdog->error = err;
	watchdog->retry_at = 0;
	if (watchdog->failures > 1 && !watchdog->pinged_in_flight)
		watchdog->retry_at = ktime_add_ms(tp->now, max(pause_ms, RETRY_MIN_MS));
	watchdog->pinged_in_flight = false;
	if (was_checking && watchdog->state == NECMON_WATCHDOG_PRESENT)
		necmon_watchdog_announce(bus);
	necmon_watchdog_schedule(bus);
}

static u32 necmon_watchdog_delay_ms(const struct necmon_transport *tp, int pacing, int interval_ms,
				    int timeout_ms)
{
	bool is_auto = pacing < 0 ? tp->pacing.is_auto && interval_ms < 0 :
				    pacing == NECMON_PACING_AUTO;
	u32 interval = interval_ms < 0 ? tp->pacing.fixed_ms : interval_ms;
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
	struct necmon_watchdog *watchdog = bus->watchdog;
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
	const struct necmon_watchdog *watchdog = bus->watchdog;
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
	struct necmon_watchdog *watchdog = bus->watchdog;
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
	return bus->watchdog->want_armed || (bus->watchdog->state == NECMON_WATCHDOG_PRESENT &&
					     necmon_watchdog_outcome(bus) == PENDING);
}

int necmon_watchdog_check_id(struct necmon_bus *bus, unsigned int id)
{
	necmon_bus_assert_locked(bus);
	if (bus->watchdog->shutting_down)
		return -ENODEV;
	if (id && !IS_ENABLED(CONFIG_NECMON_WATCHDOG))
		return -EOPNOTSUPP;
	return id != bus->watchdog->id && necmon_watchdog_is_armed(bus) ? -EBUSY : 0;
}

int necmon_watchdog_set_id(struct necmon_bus *bus, unsigned int id)
{
	DECLARE_BITMAP(ids, NECMON_IDS) = {};
	int err = necmon_watchdog_check_id(bus, id);

	__assign_bit(id, ids, id);
	err = err ?: necmon_bus_add(bus, ids);
	if (err)
		return err;
	if (id == bus->watchdog->id)
		necmon_watchdog_recheck(bus, id);
	else
		necmon_watchdog_reset(bus, id);
	return 0;
}

int necmon_watchdog_wait_for_device(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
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
	       watchdog->device == device && !watchdog->shutting_down;
}

bool necmon_watchdog_is_for(struct necmon_bus *bus, unsigned int id,
			    const struct watchdog_device *device)
{
	bool matches;

	necmon_bus_lock(bus);
	matches = necmon_watchdog_matches(bus->watchdog, id, device);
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

	if (necmon_watchdog_is_nowayout(bus->watchdog) && tp->backend_ops->keep_open &&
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
	struct necmon_watchdog *watchdog = bus->watchdog;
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
		watchdog_set_nowayout(device, watchdog->nowayout);
		necmon_watchdog_keep_port(bus);
		necmon_watchdog_update(bus);
	}
	necmon_bus_run_and_unlock(bus);
	return claimed;
}

static void necmon_watchdog_drop_device(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = bus->watchdog;

	watchdog->nowayout = necmon_watchdog_is_nowayout(watchdog);
	watchdog->device = NULL;
	watchdog->unclaimed = false;
	watchdog->want_armed = watchdog->nowayout;
}

void necmon_watchdog_release(struct necmon_bus *bus, const struct watchdog_device *device)
{
	necmon_bus_lock(bus);
	if (bus->watchdog->device == device) {
		necmon_watchdog_drop_device(bus);
		necmon_watchdog_update(bus);
	}
	necmon_bus_run_and_unlock(bus);
}

/* Arms it, or changes its period. On failure it restores want_armed and want_period. */
static int necmon_watchdog_apply(struct necmon_bus *bus, struct watchdog_device *device,
				 unsigned int period)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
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
	struct necmon_watchdog *watchdog = bus->watchdog;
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

	bus->watchdog->want_armed = false;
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
	struct necmon_watchdog *watchdog = bus->watchdog;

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
	if (bus->watchdog->device != device)
		err = -ENODEV;
	else if (op == NECMON_WATCHDOG_START)
		err = necmon_watchdog_start(bus, device);
	else if (op == NECMON_WATCHDOG_STOP)
		err = necmon_watchdog_stop(bus, device);
	else if (op == NECMON_WATCHDOG_PING)
		err = necmon_watchdog_ping(bus, device);
	else
		err = necmon_watchdog_set_timeout(bus, device, timeout,
						  bus->watchdog->want_armed ||
							  necmon_watchdog_device_runs(device));
	necmon_watchdog_keep_port(bus);
	necmon_bus_run_and_unlock(bus);
	return err;
}

void necmon_watchdog_shutdown(struct necmon_bus *bus, bool force)
{
	struct necmon_watchdog *watchdog = bus->watchdog;
	struct necmon_transport *tp = &bus->transport;

	necmon_bus_lock(bus);
	watchdog->shutting_down = true;
	/* One that was found armed is present, even if its period has not been read yet. */
	if (watchdog->want_armed)
		watchdog->state = NECMON_WATCHDOG_PRESENT;
	necmon_watchdog_drop_device(bus);
	if (watchdog->want_armed && !force && !watchdog->seen_off) {
		necmon_transport_warn(tp, "nowayout: the watchdog stays armed\n");
	} else if (watchdog->state == NECMON_WATCHDOG_PRESENT && !watchdog->seen_off) {
		watchdog->want_armed = false;
		tp->urgent.shutting_down = true;
		necmon_watchdog_update(bus);
		if (necmon_watchdog_wait(bus, NULL, false))
			necmon_transport_warn(tp, "no reply confirms that the watchdog is off\n");
		tp->urgent.shutting_down = false;
	}
	necmon_watchdog_reset(bus, 0);
	necmon_bus_run_and_unlock(bus);
}

static void necmon_watchdog_stopping(struct necmon_bus *bus)
{
	necmon_watchdog_shutdown(bus, false);
}

static const struct necmon_watchdog_hooks hooks = {
	.traffic = necmon_watchdog_observe,
	.display_up = necmon_watchdog_recheck,
	.urgent_done = necmon_watchdog_frame_done,
	.stopping = necmon_watchdog_stopping,
};

void necmon_watchdog_init(struct necmon_watchdog *watchdog, struct necmon_bus *bus)
{
	init_waitqueue_head(&watchdog->wait);
	bus->watchdog = watchdog;
	bus->watchdog_hooks = &hooks;
}
