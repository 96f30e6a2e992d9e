// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

#include <linux/slab.h>

static struct necmon_bus *to_chain(struct necmon_transport *tp)
{
	return container_of(tp, struct necmon_bus, transport);
}

static void observe_sending(struct necmon_transport *tp, const struct necmon_request *req)
{
	unsigned int target = necmon_request_id(req);

	necmon_for_each_target(id, target) {
		if (to_chain(tp)->monitors[id])
			necmon_monitor_observe_request(to_chain(tp)->monitors[id], req);
	}
}

static void observe_answer(struct necmon_transport *tp, const struct necmon_request *req)
{
	struct necmon_monitor *monitor = to_chain(tp)->monitors[necmon_request_id(req)];

	if (monitor)
		necmon_monitor_observe_reply(monitor, req);
}

static void observe_stray(struct necmon_transport *tp, const struct necmon_msg *msg)
{
	if (!to_chain(tp)->monitors[necmon_addr_id(msg->source)])
		necmon_discovery_stray(to_chain(tp), msg);
}

static void observe_online(struct necmon_transport *tp, unsigned int id, bool online)
{
	if (to_chain(tp)->monitors[id])
		necmon_monitor_set_online(to_chain(tp)->monitors[id], online);
}

static const struct necmon_observer observer = {
	.sending = observe_sending,
	.answered = observe_answer,
	.stray = observe_stray,
	.online = observe_online,
};

static void call_on_each(struct necmon_bus *bus, void (*call)(struct necmon_monitor *))
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (bus->monitors[id])
			call(bus->monitors[id]);
	}
}

struct necmon_monitor *necmon_monitor_add(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = necmon_monitor_new(bus, id);

	necmon_bus_set_vacant(bus, id, !monitor);
	if (!monitor)
		return NULL;
	necmon_link_set_registered(&bus->transport, id, true);
	monitor->status.online = bus->transport.links[id].online;
	monitor->wanted = monitor->status.online;
	bus->monitors[id] = monitor;
	bus->monitor_count++;
	set_bit(id, bus->hotplug.adding);
	return monitor;
}

bool necmon_monitor_identified(struct necmon_monitor *monitor)
{
	struct necmon_bus *bus = monitor->bus;
	unsigned int id = monitor->id;

	if (!monitor->wanted) {
		necmon_monitor_del(bus, id);
		necmon_bus_set_vacant(bus, id, !bus->discovery.declared);
		return false;
	}
	monitor->stage = NECMON_STAGE_IDENTIFIED;
	necmon_hotplug_wake(bus);
	return true;
}

void necmon_monitor_del(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = bus->monitors[id];

	necmon_queue_cancel(&bus->transport, &monitor->poll.request);
	necmon_queue_abort(&bus->transport, id);
	necmon_link_set_registered(&bus->transport, id, false);
	if (monitor->stage == NECMON_STAGE_REGISTERED) {
		set_bit(id, bus->hotplug.deleting);
		necmon_hotplug_wake(bus);
	}
	clear_bit(id, bus->hotplug.adding);
	wake_up_all(&bus->hotplug.settled);
	bus->monitors[id] = NULL;
	bus->monitor_count--;
	kfree(monitor);
}

int necmon_bus_add(struct necmon_bus *bus, const unsigned long *ids)
{
	unsigned int id;
	int err = 0;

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

	for_each_set_bit(id, ids, NECMON_IDS) {
		necmon_bus_set_vacant(bus, id, false);
		if (bus->monitors[id])
			necmon_monitor_del(bus, id);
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
	bus->discovery.declared = true;
	return necmon_bus_add(bus, ids);
}

void necmon_bus_pending(struct necmon_bus *bus, unsigned long *ids)
{
	bitmap_copy(ids, bus->hotplug.adding, NECMON_IDS);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (bus->monitors[id] && bus->monitors[id]->poll.rescanning)
			__set_bit(id, ids);
	}
}

static void schedule_poll(struct necmon_bus *bus)
{
	u32 poll_ms = bus->transport.tunables[NECMON_POLL_MS];
	s64 left = bus->polled_at + msecs_to_jiffies(poll_ms) - get_jiffies_64();

	if (poll_ms && !bus->transport.stopped)
		mod_delayed_work(system_freezable_wq, &bus->poll_work, max_t(s64, left, 0));
	else
		cancel_delayed_work(&bus->poll_work);
}

static void poll_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, poll_work.work);

	necmon_transport_lock(&bus->transport);
	if (bus->transport.tunables[NECMON_POLL_MS]) {
		bus->polled_at = get_jiffies_64();
		call_on_each(bus, necmon_poll_begin_round);
		necmon_discovery_sweep(bus, true);
		schedule_poll(bus);
	}
	necmon_transport_run_and_unlock(&bus->transport);
}

void necmon_bus_tune(struct necmon_bus *bus, enum necmon_tunable tunable, u32 value)
{
	WRITE_ONCE(bus->transport.tunables[tunable], value);
	necmon_transport_mark_dirty(&bus->transport);
	if (tunable != NECMON_POLL_MS)
		return;
	schedule_poll(bus);
	if (!value) {
		call_on_each(bus, necmon_poll_cancel_round);
		necmon_discovery_sweep(bus, false);
	}
}

void necmon_bus_suspend(struct necmon_bus *bus, bool suspended)
{
	necmon_transport_lock(&bus->transport);
	bus->transport.suspended = suspended;
	call_on_each(bus, necmon_monitor_drop_values);
	necmon_transport_mark_dirty(&bus->transport);
	necmon_transport_run_and_unlock(&bus->transport);
}

void necmon_bus_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops,
		     const unsigned long *scan)
{
	necmon_transport_init(&bus->transport, &observer);
	necmon_discovery_init(bus, scan);
	necmon_hotplug_init(bus, ops);
	INIT_DELAYED_WORK(&bus->poll_work, poll_work);
	bus->polled_at = get_jiffies_64();
}

void necmon_bus_start(struct necmon_bus *bus)
{
	necmon_transport_lock(&bus->transport);
	necmon_discovery_start(bus);
	schedule_poll(bus);
	necmon_transport_run_and_unlock(&bus->transport);
}

static void forget(struct necmon_monitor *monitor)
{
	necmon_monitor_del(monitor->bus, monitor->id);
}

void necmon_bus_stop(struct necmon_bus *bus)
{
	necmon_transport_stop(&bus->transport);
	cancel_delayed_work_sync(&bus->discovery.start);
	cancel_delayed_work_sync(&bus->poll_work);

	necmon_transport_lock(&bus->transport);
	call_on_each(bus, forget);
	necmon_transport_run_and_unlock(&bus->transport);
	necmon_hotplug_finish(bus);
}
