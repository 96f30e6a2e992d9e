// SPDX-License-Identifier: GPL-2.0
#include "core/discovery.h"

#include <linux/slab.h>

#include "core/bus.h"

/* Time for whoever attached us to declare the IDs, before any probe is sent. */
#define START_DELAY_MS 200

/* The frames that it takes to find a display by asking all: that read, and the probe. */
#define ASK_ALL_FRAMES 2

void necmon_discovery_set_vacant(struct necmon_bus *bus, unsigned int id, bool vacant)
{
	necmon_bus_assert_locked(bus);
	__assign_bit(id, bus->discovery.probed, vacant);
	__assign_bit(id, bus->discovery.vacant, vacant);
	__clear_bit(id, bus->discovery.to_scan);
}

struct necmon_monitor *necmon_monitor_add(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = necmon_monitor_new(bus, id);

	necmon_discovery_set_vacant(bus, id, !monitor);
	if (!monitor)
		return NULL;
	necmon_link_set_has_monitor(&bus->transport, id, true);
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
		necmon_monitor_del(monitor);
		necmon_discovery_set_vacant(bus, id, !bus->transport.ids_declared);
		return false;
	}
	monitor->stage = NECMON_STAGE_IDENTIFIED;
	necmon_bus_queue_hotplug(bus);
	return true;
}

void necmon_monitor_del(struct necmon_monitor *monitor)
{
	struct necmon_bus *bus = monitor->bus;
	unsigned int id = monitor->id;

	necmon_queue_cancel(&bus->transport, &monitor->poll.request);
	necmon_queue_abort(&bus->transport, id);
	necmon_link_set_has_monitor(&bus->transport, id, false);
	if (monitor->stage == NECMON_STAGE_REGISTERED) {
		set_bit(id, bus->hotplug.deleting);
		necmon_bus_queue_hotplug(bus);
	}
	clear_bit(id, bus->hotplug.adding);
	wake_up_all(&bus->hotplug.done);
	bus->monitors[id] = NULL;
	bus->monitor_count--;
	kfree(monitor);
}

/* Return: the ID that the scan is to probe next, or NECMON_IDS. */
static unsigned int necmon_discovery_next_to_scan(const struct necmon_discovery *discovery)
{
	unsigned int id;

	for_each_set_bit(id, discovery->heard, NECMON_IDS) {
		if (test_bit(id, discovery->to_scan))
			return id;
	}
	return find_first_bit(discovery->to_scan, NECMON_IDS);
}

/* Return: false if there is nothing to probe. */
static bool necmon_discovery_prepare(struct necmon_discovery *discovery)
{
	unsigned int id = necmon_discovery_next_to_scan(discovery);

	discovery->probe.flags = NECMON_REQ_PROBE;
	discovery->probe.prio = NECMON_PRIO_SCAN;
	if (id == NECMON_IDS && discovery->sweep_at) {
		id = find_next_bit(discovery->vacant, NECMON_IDS, discovery->sweep_at);
		discovery->sweep_at = id < NECMON_IDS ? id + 1 : 0;
		discovery->probe.prio = NECMON_PRIO_POLL;
	}
	if (id == NECMON_IDS)
		return false;
	necmon_msg_command(&discovery->probe.msg, NECMON_ADDR_ID(id), NECMON_WIRE_POWER_STATUS);
	return true;
}

static void necmon_discovery_resume(struct necmon_bus *bus)
{
	struct necmon_discovery *discovery = &bus->discovery;

	if (!necmon_request_pending(&discovery->probe) && necmon_discovery_prepare(discovery))
		necmon_queue_append(&bus->transport, &discovery->probe);
}

static void necmon_discovery_found(struct necmon_bus *bus, unsigned int id,
				   const struct necmon_request *answer)
{
	struct necmon_monitor *monitor = bus->monitors[id] ?: necmon_monitor_add(bus, id);

	if (!monitor)
		return;
	if (answer)
		necmon_monitor_observe_reply(monitor, answer);
	necmon_poll_rescan(monitor, answer);
}

/* Replies that collide may pass for one from a third ID, so only a probe adds a monitor. */
static void necmon_discovery_heard(struct necmon_request *probe, const struct necmon_msg *reply)
{
	struct necmon_discovery *discovery = container_of(probe, typeof(*discovery), probe);

	__set_bit(necmon_addr_id(reply->source), discovery->heard);
}

/* Return: false if the scan has asked already, or if that would not shorten the wait for a display. */
static bool necmon_discovery_ask_all(struct necmon_bus *bus)
{
	struct necmon_discovery *discovery = &bus->discovery;

	if (discovery->asked_all || bus->monitor_count ||
	    bitmap_weight(discovery->to_scan, NECMON_IDS) <= ASK_ALL_FRAMES)
		return false;
	discovery->asked_all = true;
	necmon_msg_get(&discovery->probe.msg, NECMON_ADDR_ALL, NECMON_OP_ID);
	discovery->probe.flags = NECMON_REQ_PROBE | NECMON_REQ_RAW;
	discovery->probe.prio = NECMON_PRIO_SCAN;
	necmon_queue_append(&bus->transport, &discovery->probe);
	return true;
}

static void necmon_discovery_probe_done(struct necmon_request *req, int err)
{
	struct necmon_bus *bus = container_of(req, struct necmon_bus, discovery.probe);
	struct necmon_discovery *discovery = &bus->discovery;
	unsigned int id = necmon_request_id(req);
	bool was_sweep = req->prio == NECMON_PRIO_POLL;

	if (bus->transport.stopped)
		return;
	if (!id) {
		necmon_discovery_resume(bus);
		return;
	}
	__clear_bit(id, discovery->to_scan);
	if (err == -ETIMEDOUT && !bus->monitors[id]) {
		__set_bit(id, discovery->probed);
		if (!bus->transport.ids_declared)
			__set_bit(id, discovery->vacant);
	} else if (err == -ETIMEDOUT) {
		/* A probe's timeout is too short to conclude that a known display is gone. */
		if (bus->monitors[id]->status.online)
			necmon_poll_rescan(bus->monitors[id], false);
	} else if (err != -ENODEV) {
		necmon_discovery_found(bus, id, err ? NULL : req);
	}

	if (necmon_discovery_ask_all(bus) || !necmon_discovery_prepare(discovery))
		return;
	/*
	 * After each probe the sweep would go to the end of the queue, behind every monitor's poll.
	 * On a long daisy chain it would then take hours. So it keeps its place for as many probes
	 * as there are monitors.
	 */
	if (was_sweep && ++discovery->run < bus->monitor_count) {
		necmon_queue_continue(&bus->transport, req);
	} else {
		discovery->run = 0;
		necmon_queue_append(&bus->transport, req);
	}
}

void necmon_discovery_stray(struct necmon_bus *bus, const struct necmon_msg *msg)
{
	unsigned int id = necmon_addr_id(msg->source);

	necmon_discovery_heard(&bus->discovery.probe, msg);
	if (msg->type == NECMON_COMMAND_REPLY && test_bit(id, bus->discovery.probed))
		necmon_discovery_found(bus, id, NULL);
}

void necmon_discovery_scan(struct necmon_bus *bus, const unsigned long *ids)
{
	struct necmon_discovery *discovery = &bus->discovery;
	struct necmon_request *probe = &discovery->probe;

	necmon_bus_assert_locked(bus);
	bitmap_copy(discovery->to_scan, ids, NECMON_IDS);
	bitmap_zero(discovery->heard, NECMON_IDS);
	discovery->asked_all = false;
	if (probe->prio != NECMON_PRIO_SCAN || !test_bit(necmon_request_id(probe), ids))
		necmon_queue_cancel(&bus->transport, probe);
	necmon_discovery_resume(bus);
}

void necmon_discovery_renumbered(struct necmon_bus *bus, unsigned int count)
{
	necmon_bus_assert_locked(bus);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct necmon_monitor *monitor = bus->monitors[id];

		if (monitor) {
			necmon_monitor_drop_values(monitor);
			necmon_poll_rescan(monitor, false);
		} else if (id <= count) {
			__set_bit(id, bus->discovery.to_scan);
		}
	}
	necmon_discovery_resume(bus);
}

void necmon_discovery_begin_sweep(struct necmon_bus *bus)
{
	struct necmon_discovery *discovery = &bus->discovery;

	necmon_bus_assert_locked(bus);
	discovery->sweep_at = discovery->sweep_at ?: 1;
	if (!delayed_work_pending(&discovery->start))
		necmon_discovery_resume(bus);
}

void necmon_discovery_cancel_sweep(struct necmon_bus *bus)
{
	necmon_bus_assert_locked(bus);
	bus->discovery.sweep_at = 0;
	if (bus->discovery.probe.prio == NECMON_PRIO_POLL)
		necmon_queue_cancel(&bus->transport, &bus->discovery.probe);
}

static void necmon_discovery_start_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, discovery.start.work);

	necmon_bus_lock(bus);
	necmon_discovery_resume(bus);
	necmon_bus_run_and_unlock(bus);
}

void necmon_discovery_start(struct necmon_bus *bus)
{
	queue_delayed_work(system_freezable_wq, &bus->discovery.start,
			   msecs_to_jiffies(START_DELAY_MS));
}

void necmon_discovery_init(struct necmon_bus *bus, const unsigned long *scan_ids)
{
	struct necmon_discovery *discovery = &bus->discovery;

	bitmap_copy(discovery->to_scan, scan_ids, NECMON_IDS);
	discovery->probe.done = necmon_discovery_probe_done;
	discovery->probe.extra_reply = necmon_discovery_heard;
	INIT_DELAYED_WORK(&discovery->start, necmon_discovery_start_work);
}

/* The next three drop the bus lock and take it again, so no pointer to a monitor survives them. */

static void necmon_hotplug_del(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_hotplug *hotplug = &bus->hotplug;

	necmon_bus_run_and_unlock(bus);
	hotplug->ops->del(bus, id);
	necmon_bus_lock(bus);
	clear_bit(id, hotplug->deleting);
	wake_up_all(&hotplug->done);
}

static void necmon_hotplug_notify(struct necmon_bus *bus, unsigned int id,
				  const struct necmon_monitor_event *event)
{
	necmon_bus_run_and_unlock(bus);
	bus->hotplug.ops->notify(bus, id, event);
	necmon_bus_lock(bus);
}

static void necmon_hotplug_add(struct necmon_bus *bus, unsigned int id,
			       struct necmon_monitor_event *event)
{
	struct necmon_hotplug *hotplug = &bus->hotplug;
	int err;

	bus->monitors[id]->stage = NECMON_STAGE_REGISTERED;
	event->type = NECMON_EVENT_ADDED;
	event->status = bus->monitors[id]->status;
	necmon_bus_run_and_unlock(bus);
	err = hotplug->ops->add(bus, id, &event->status);
	necmon_bus_lock(bus);

	/* If the monitor was deleted meanwhile, any that has this ID now is a new one. */
	if (!test_bit(id, hotplug->deleting)) {
		clear_bit(id, hotplug->adding);
		if (err) {
			necmon_monitor_del(bus->monitors[id]);
			necmon_discovery_set_vacant(bus, id, true);
		}
	}
	if (!err)
		necmon_hotplug_notify(bus, id, event);
	wake_up_all(&hotplug->done);
}

/* Return: false if there was nothing to do for this ID. */
static bool necmon_hotplug_step(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = bus->monitors[id];
	struct necmon_monitor_event event;

	if (test_bit(id, bus->hotplug.deleting))
		necmon_hotplug_del(bus, id);
	else if (monitor && monitor->stage == NECMON_STAGE_IDENTIFIED)
		necmon_hotplug_add(bus, id, &event);
	else if (monitor && necmon_monitor_pop_event(monitor, &event))
		necmon_hotplug_notify(bus, id, &event);
	else
		return false;
	return true;
}

static void necmon_hotplug_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, hotplug.work);

	necmon_bus_lock(bus);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		while (necmon_hotplug_step(bus, id))
			;
	}
	necmon_bus_run_and_unlock(bus);
}

void necmon_hotplug_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops)
{
	bus->hotplug.ops = ops;
	init_waitqueue_head(&bus->hotplug.done);
	INIT_WORK(&bus->hotplug.work, necmon_hotplug_work);
}

/* It cannot use flush_work(), since the workqueue may be frozen. */
void necmon_hotplug_stop(struct necmon_bus *bus)
{
	wake_up_all(&bus->hotplug.done);
	cancel_work_sync(&bus->hotplug.work);
	necmon_hotplug_work(&bus->hotplug.work);
}

static bool necmon_hotplug_is_done(const struct necmon_hotplug *hotplug, const unsigned long *ids)
{
	return !bitmap_intersects(ids, hotplug->adding, NECMON_IDS) &&
	       !bitmap_intersects(ids, hotplug->deleting, NECMON_IDS);
}

int necmon_hotplug_wait(struct necmon_bus *bus, const unsigned long *ids)
{
	struct necmon_hotplug *hotplug = &bus->hotplug;

	if (wait_event_interruptible(hotplug->done, READ_ONCE(bus->transport.stopped) ||
							    necmon_hotplug_is_done(hotplug, ids)))
		return -ERESTARTSYS;
	return READ_ONCE(bus->transport.stopped) ? -ENODEV : 0;
}
