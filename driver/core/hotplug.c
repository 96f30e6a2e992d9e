// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

/* These are entered and left with the bus locked, but unlock it meanwhile. */

static void necmon_hotplug_del(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_hotplug *hotplug = &bus->hotplug;

	necmon_transport_run_and_unlock(&bus->transport);
	hotplug->ops->retract(bus, id);
	necmon_transport_lock(&bus->transport);
	clear_bit(id, hotplug->deleting);
	wake_up_all(&hotplug->settled);
}

static void necmon_hotplug_notify(struct necmon_bus *bus, unsigned int id,
				  const struct necmon_monitor_event *news)
{
	necmon_transport_run_and_unlock(&bus->transport);
	bus->hotplug.ops->announce(bus, id, news);
	necmon_transport_lock(&bus->transport);
}

static void necmon_hotplug_add(struct necmon_bus *bus, unsigned int id,
			       struct necmon_monitor_event *news)
{
	struct necmon_hotplug *hotplug = &bus->hotplug;
	int err;

	bus->monitors[id]->stage = NECMON_STAGE_REGISTERED;
	news->event = NECMON_EVENT_ADDED;
	news->status = bus->monitors[id]->status;
	necmon_transport_run_and_unlock(&bus->transport);
	err = hotplug->ops->publish(bus, id, &news->status);
	necmon_transport_lock(&bus->transport);

	/* Otherwise it was removed meanwhile, and any display with this ID is another. */
	if (!test_bit(id, hotplug->deleting)) {
		clear_bit(id, hotplug->adding);
		if (err) {
			necmon_monitor_del(bus, id);
			necmon_bus_set_vacant(bus, id, true);
		}
	}
	if (!err)
		necmon_hotplug_notify(bus, id, news);
	wake_up_all(&hotplug->settled);
}

/* Return: false if there was nothing to tell. */
static bool necmon_hotplug_step(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = bus->monitors[id];
	struct necmon_monitor_event news;

	if (test_bit(id, bus->hotplug.deleting))
		necmon_hotplug_del(bus, id);
	else if (monitor && monitor->stage == NECMON_STAGE_IDENTIFIED)
		necmon_hotplug_add(bus, id, &news);
	else if (monitor && necmon_monitor_pop_event(monitor, &news))
		necmon_hotplug_notify(bus, id, &news);
	else
		return false;
	return true;
}

static void necmon_hotplug_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, hotplug.work);

	necmon_transport_lock(&bus->transport);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		while (necmon_hotplug_step(bus, id))
			;
	}
	necmon_transport_run_and_unlock(&bus->transport);
}

void necmon_hotplug_init(struct necmon_bus *bus, const struct necmon_hotplug_ops *ops)
{
	bus->hotplug.ops = ops;
	init_waitqueue_head(&bus->hotplug.settled);
	INIT_WORK(&bus->hotplug.work, necmon_hotplug_work);
}

void necmon_hotplug_wake(struct necmon_bus *bus)
{
	if (!bus->transport.stopped)
		queue_work(system_freezable_wq, &bus->hotplug.work);
}

/* Not flush_work(): the queue may be frozen. */
void necmon_hotplug_finish(struct necmon_bus *bus)
{
	wake_up_all(&bus->hotplug.settled);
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

	if (wait_event_interruptible(hotplug->settled,
				     READ_ONCE(bus->transport.stopped) ||
					     necmon_hotplug_is_done(hotplug, ids)))
		return -ERESTARTSYS;
	return READ_ONCE(bus->transport.stopped) ? -ENODEV : 0;
}
