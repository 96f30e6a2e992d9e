// SPDX-License-Identifier: GPL-2.0
#include "core/state.h"

#define OP_ARMED      0x119b
#define OP_PERIOD     0x119d
#define OP_KEEP_ALIVE 0x119e

#define VALUE_OFF     1
#define VALUE_ON      2
#define VALUE_RESTART 1

/* However short the tunables, a display that keeps failing is tried this often at most. */
#define RETRY_MIN_MS 500U

bool necmon_watchdog_is_settled(const struct necmon_watchdog *watchdog)
{
	if (watchdog->state != NECMON_WATCHDOG_PRESENT)
		return watchdog->state != NECMON_WATCHDOG_CHECKING;
	return watchdog->armed == watchdog->want_armed &&
	       (!watchdog->want_armed || watchdog->period == watchdog->want_period);
}

bool necmon_watchdog_has_no_way_out(const struct necmon_watchdog *watchdog)
{
	return watchdog->no_way_out || (watchdog->want_armed && watchdog->device &&
					test_bit(WDOG_NO_WAY_OUT, &watchdog->device->status));
}

/*
 * A keep-alive goes ahead of a new period, which may be shorter than the time since the last one.
 * The period goes ahead of arming, since the old one may be shorter than the feeder's pace.
 *
 * Return: when @msg is due, or KTIME_MAX if there is nothing to send.
 */
static ktime_t necmon_watchdog_next(struct necmon_watchdog *watchdog, struct necmon_msg *msg)
{
	bool is_running = watchdog->want_armed && watchdog->armed == true;
	u8 dest = NECMON_ADDR_ID(watchdog->id);

	necmon_msg_set(msg, dest, OP_KEEP_ALIVE, VALUE_RESTART);
	if (is_running && watchdog->ping_owed)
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

static void necmon_watchdog_plan(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
	struct necmon_urgent *urgent = &bus->transport.urgent;

	necmon_transport_mark_dirty(&bus->transport);
	urgent->at = max(necmon_watchdog_next(watchdog, &urgent->msg), watchdog->retry_at);
	urgent->may_yield = watchdog->failures != 1;
	WRITE_ONCE(watchdog->changes, watchdog->changes + 1);
	wake_up_all(&watchdog->wait);
}

void necmon_watchdog_update(struct necmon_bus *bus)
{
	bus->watchdog.failures = 0;
	bus->watchdog.retry_at = 0;
	necmon_watchdog_plan(bus);
}

void necmon_watchdog_feed(struct necmon_bus *bus)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;

	necmon_transport_mark_dirty(&bus->transport);
	watchdog->ping_owed = true;
	watchdog->pinged_in_flight = necmon_urgent_in_flight(&bus->transport);
	watchdog->pinged_at = bus->transport.now;
	watchdog->retry_at = 0;
	necmon_watchdog_plan(bus);
}

/* The hotplug work then has the front end add or remove the device. */
static void necmon_watchdog_announce(struct necmon_bus *bus)
{
	struct necmon_monitor *monitor = bus->monitors[bus->watchdog.id];

	if (monitor)
		necmon_monitor_touch(monitor);
}

void necmon_watchdog_reset(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;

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

void necmon_watchdog_recheck(struct necmon_bus *bus, unsigned int id)
{
	if (id == bus->watchdog.id && bus->watchdog.state == NECMON_WATCHDOG_LACKING)
		necmon_watchdog_reset(bus, id);
}

void necmon_watchdog_observe(struct necmon_bus *bus, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);

	if (necmon_msg_opcode(&req->msg) == OP_ARMED && (!id || id == bus->watchdog.id))
		bus->watchdog.seen_off = req->msg.type == NECMON_GET && req->reply.len &&
					 necmon_watchdog_is_settled(&bus->watchdog) &&
					 necmon_reply_param(&req->reply).value == VALUE_OFF;
}

bool necmon_watchdog_refusal_is_final(struct necmon_bus *bus)
{
	const struct necmon_monitor *monitor = bus->monitors[bus->watchdog.id];

	return monitor && necmon_monitor_power(monitor) == NECMON_POWER_ON &&
	       !necmon_link_is_busy(&bus->transport, monitor->id);
}

/* Each of the next four handles the end of one kind of frame. Return: false to try it again. */

static bool necmon_watchdog_got_armed(struct necmon_bus *bus, u16 value, int err)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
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
	struct necmon_watchdog *watchdog = &bus->watchdog;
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
	struct necmon_watchdog *watchdog = &bus->watchdog;
	struct necmon_transport *tp = &bus->transport;
	bool refused = err == -EOPNOTSUPP && !necmon_link_is_busy(tp, watchdog->id);

	if (watchdog->unclaimed) {
		watchdog->pinged_at = tp->now;
		watchdog->ping_owed = true;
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
	watchdog->ping_owed = watchdog->pinged_in_flight;
	return true;
}

static bool necmon_watchdog_did_set(struct necmon_bus *bus, const struct necmon_request *req,
				    int err)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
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
	if (bus->watchdog.state != NECMON_WATCHDOG_CHECKING)
		return true;
	return opcode == OP_ARMED ? necmon_watchdog_got_armed(bus, value, *err) :
				    necmon_watchdog_got_period(bus, value, *err);
}

/*
 * The first retry follows at once, since most failures are a lost frame. Before any other, the line
 * is left to the queue for as long as a try can take, unless a new ping is waiting.
 */
void necmon_watchdog_frame_done(struct necmon_bus *bus, const struct necmon_request *req, int err)
{
	struct necmon_watchdog *watchdog = &bus->watchdog;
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
	necmon_watchdog_plan(bus);
}
