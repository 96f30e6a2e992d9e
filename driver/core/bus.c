// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

#include "core/discovery.h"
#include "core/sync.h"

int necmon_ids_parse(const char *text, unsigned long *ids)
{
	/* bitmap_parselist() would ignore a second line. */
	if (*skip_spaces(strchrnul(text, '\n')))
		return -EINVAL;
	return bitmap_parselist(text, ids, NECMON_IDS) || test_bit(0, ids) ? -EINVAL : 0;
}

static struct necmon_bus *necmon_to_bus(struct necmon_transport *tp)
{
	return container_of(tp, struct necmon_bus, transport);
}

static void necmon_bus_on_sending(struct necmon_transport *tp, const struct necmon_request *req)
{
	unsigned int target = necmon_request_id(req);
	struct necmon_bus *bus = necmon_to_bus(tp);

	bus->watchdog_hooks->traffic(bus, req);
	necmon_for_each_target(id, target) {
		struct necmon_monitor *monitor = bus->monitors[id];

		if (!monitor)
			continue;
		necmon_monitor_observe_request(monitor, req);
		if (!target)
			necmon_poll_after_write(monitor, req);
	}
}

static void necmon_bus_on_answered(struct necmon_transport *tp, const struct necmon_request *req)
{
	struct necmon_bus *bus = necmon_to_bus(tp);
	struct necmon_monitor *monitor = bus->monitors[necmon_request_id(req)];
	bool was_on;

	bus->watchdog_hooks->traffic(bus, req);
	if (!monitor)
		return;
	was_on = necmon_monitor_power(monitor) == NECMON_POWER_ON;
	necmon_monitor_observe_reply(monitor, req);
	if (!was_on && necmon_monitor_power(monitor) == NECMON_POWER_ON) {
		necmon_poll_retry(monitor);
		bus->watchdog_hooks->display_up(bus, monitor->id);
	}
	necmon_poll_after_write(monitor, req);
	necmon_poll_check_identity(monitor, req);
}

static void necmon_bus_on_stray(struct necmon_transport *tp, const struct necmon_msg *msg)
{
	struct necmon_bus *bus = necmon_to_bus(tp);

	if (!bus->monitors[necmon_addr_id(msg->source)])
		necmon_discovery_stray(bus, msg);
}

static void necmon_bus_on_online(struct necmon_transport *tp, unsigned int id, bool online)
{
	struct necmon_monitor *monitor = necmon_to_bus(tp)->monitors[id];

	if (!monitor)
		return;
	necmon_monitor_set_online(monitor, online);
	if (online) {
		necmon_poll_identify(monitor);
		monitor->bus->watchdog_hooks->display_up(monitor->bus, id);
	}
}

static void necmon_bus_on_urgent_done(struct necmon_transport *tp, const struct necmon_request *req,
				      int err)
{
	struct necmon_bus *bus = necmon_to_bus(tp);

	bus->watchdog_hooks->urgent_done(bus, req, err);
}

static void necmon_bus_on_renumbered(struct necmon_transport *tp, unsigned int count)
{
	necmon_discovery_renumbered(necmon_to_bus(tp), count);
}

static const struct necmon_observer observer = {
	.sending = necmon_bus_on_sending,
	.answered = necmon_bus_on_answered,
	.stray = necmon_bus_on_stray,
	.online = necmon_bus_on_online,
	.urgent_done = necmon_bus_on_urgent_done,
	.renumbered = necmon_bus_on_renumbered,
};

static void necmon_bus_for_each(struct necmon_bus *bus, void (*call)(struct necmon_monitor *))
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (bus->monitors[id])
			call(bus->monitors[id]);
	}
}

void necmon_bus_set_label(struct necmon_bus *bus, unsigned int id, const char *label)
{
	necmon_bus_assert_locked(bus);
	strscpy(bus->labels[id], label, sizeof(bus->labels[id]));
	if (bus->monitors[id])
		necmon_monitor_set_label(bus->monitors[id], label);
}

int necmon_bus_add(struct necmon_bus *bus, const unsigned long *ids)
{
	unsigned int id;
	int err = 0;

	necmon_bus_assert_locked(bus);
	if (bus->transport.stopped)
		return -ENODEV;
	for_each_set_bit(id, ids, NECMON_IDS) {
		if (!bus->monitors[id] && necmon_monitor_add(bus, id))
			necmon_poll_identify(bus->monitors[id]);
		if (bus->monitors[id])
			bus->monitors[id]->wanted = true;
		else
			err = -ENOMEM;
	}
	return err;
}

void necmon_bus_remove(struct necmon_bus *bus, const unsigned long *ids)
{
	unsigned int id;

	necmon_bus_assert_locked(bus);
	for_each_set_bit(id, ids, NECMON_IDS) {
		necmon_discovery_set_vacant(bus, id, false);
		if (bus->monitors[id])
			necmon_monitor_del(bus->monitors[id]);
		else
			necmon_queue_abort(&bus->transport, id);
	}
}

int necmon_bus_declare(struct necmon_bus *bus, const unsigned long *ids)
{
	DECLARE_BITMAP(others, NECMON_IDS);

	bitmap_complement(others, ids, NECMON_IDS);
	__clear_bit(0, others);
	necmon_bus_remove(bus, others);
	bus->transport.ids_declared = true;
	return necmon_bus_add(bus, ids);
}

void necmon_bus_pending(struct necmon_bus *bus, unsigned long *ids)
{
	necmon_bus_assert_locked(bus);
	bitmap_copy(ids, bus->hotplug.adding, NECMON_IDS);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (bus->monitors[id] && bus->monitors[id]->poll.rescanning)
			__set_bit(id, ids);
	}
}

void necmon_bus_busy(struct necmon_bus *bus, unsigned long *ids)
{
	/* An idle transport's clock stands still. */
	necmon_transport_mark_dirty(&bus->transport);
	bitmap_zero(ids, NECMON_IDS);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (bus->monitors[id] && necmon_link_is_busy(&bus->transport, id))
			__set_bit(id, ids);
	}
}

static void necmon_bus_schedule_poll(struct necmon_bus *bus)
{
	u32 poll_ms = bus->transport.tunables[NECMON_POLL_MS];
	s64 left = bus->polled_at + msecs_to_jiffies(poll_ms) - get_jiffies_64();

	if (poll_ms && !bus->transport.stopped)
		mod_delayed_work(system_freezable_wq, &bus->poll_work, max_t(s64, left, 0));
	else
		cancel_delayed_work(&bus->poll_work);
}

static void necmon_bus_poll_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, poll_work.work);

	necmon_bus_lock(bus);
	if (bus->transport.tunables[NECMON_POLL_MS]) {
		bus->polled_at = get_jiffies_64();
		necmon_bus_for_each(bus, necmon_poll_begin_round);
		necmon_discovery_begin_sweep(bus);
		necmon_bus_schedule_poll(bus);
	}
	necmon_bus_run_and_unlock(bus);
}

void necmon_bus_tune(struct necmon_bus *bus, enum necmon_tunable tunable, u32 value)
{
	necmon_bus_assert_locked(bus);
	if (tunable == NECMON_INTERVAL_MS)
		necmon_pacing_set_interval(&bus->transport, value);
	else
		WRITE_ONCE(bus->transport.tunables[tunable], value);
	necmon_transport_mark_dirty(&bus->transport);
	if (tunable != NECMON_POLL_MS)
		return;
	necmon_bus_schedule_poll(bus);
	if (!value) {
		necmon_bus_for_each(bus, necmon_poll_cancel_round);
		necmon_discovery_cancel_sweep(bus);
	}
}

void necmon_bus_suspend(struct necmon_bus *bus, bool suspended)
{
	necmon_bus_lock(bus);
	necmon_transport_suspend(&bus->transport, suspended);
	necmon_bus_for_each(bus, necmon_monitor_drop_values);
	necmon_bus_run_and_unlock(bus);
}

void necmon_bus_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops,
		     const unsigned long *scan_ids)
{
	necmon_transport_init(&bus->transport, &observer);
	necmon_discovery_init(bus, scan_ids);
	necmon_hotplug_init(bus, ops);
	necmon_sync_init(bus);
	INIT_DELAYED_WORK(&bus->poll_work, necmon_bus_poll_work);
	bus->polled_at = get_jiffies_64();
}

void necmon_bus_start(struct necmon_bus *bus)
{
	necmon_bus_lock(bus);
	necmon_discovery_start(bus);
	necmon_bus_schedule_poll(bus);
	necmon_bus_run_and_unlock(bus);
}

void necmon_bus_stop(struct necmon_bus *bus)
{
	bus->watchdog_hooks->stopping(bus);
	necmon_transport_stop(&bus->transport);
	cancel_delayed_work_sync(&bus->discovery.start);
	cancel_delayed_work_sync(&bus->poll_work);

	necmon_bus_lock(bus);
	necmon_bus_for_each(bus, necmon_monitor_del);
	necmon_bus_run_and_unlock(bus);
	necmon_hotplug_stop(bus);
	necmon_sync_stop(bus);
}
