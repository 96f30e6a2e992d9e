// SPDX-License-Identifier: GPL-2.0
#include "core/hotplug.h"

#include "core/registry.h"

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
			necmon_registry_del(bus->monitors[id]);
			necmon_registry_set_vacant(bus, id, true);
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
