// SPDX-License-Identifier: GPL-2.0
#include "core/registry.h"

#include <linux/slab.h>

void necmon_registry_set_vacant(struct necmon_bus *bus, unsigned int id, bool vacant)
{
	necmon_bus_assert_locked(bus);
	__assign_bit(id, bus->discovery.probed, vacant);
	__assign_bit(id, bus->discovery.vacant, vacant);
	__clear_bit(id, bus->discovery.to_scan);
}

struct necmon_monitor *necmon_registry_add(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_monitor *monitor = necmon_monitor_new(bus, id);

	necmon_registry_set_vacant(bus, id, !monitor);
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

bool necmon_registry_confirm(struct necmon_monitor *monitor)
{
	struct necmon_bus *bus = monitor->bus;
	unsigned int id = monitor->id;

	if (!monitor->wanted) {
		necmon_registry_del(monitor);
		necmon_registry_set_vacant(bus, id, !bus->discovery.declared);
		return false;
	}
	monitor->stage = NECMON_STAGE_IDENTIFIED;
	necmon_bus_queue_hotplug(bus);
	return true;
}

void necmon_registry_del(struct necmon_monitor *monitor)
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
