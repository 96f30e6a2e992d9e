// SPDX-License-Identifier: GPL-2.0
/*
 * Labels: keeping them unique among all buses, and their links in /sys/kernel/necmon_labels. The
 * driver makes the links because udev hears of a change only later, when its own link could already
 * lead to another display.
 */
#include <linux/kobject.h>
#include <linux/mutex.h>
#include <linux/sysfs.h>

#include "device/device.h"

/* Held while any bus's labels or monitor_devs change, and the links with them. */
static DEFINE_MUTEX(labels_lock);
static struct kobject *links;

int __init necmon_labels_init(void)
{
	links = kobject_create_and_add("necmon_labels", kernel_kobj);
	return links ? 0 : -ENOMEM;
}

void necmon_labels_exit(void)
{
	kobject_del(links);
	kobject_put(links);
}

static void necmon_label_link(struct necmon_monitor_dev *monitor_dev, const char *label)
{
	int err = monitor_dev && *label ? sysfs_create_link(links, &monitor_dev->dev.kobj, label) :
					  0;

	if (err)
		dev_warn_ratelimited(&monitor_dev->dev, "cannot link its label: %pe\n",
				     ERR_PTR(err));
}

static void necmon_label_unlink(struct necmon_monitor_dev *monitor_dev, const char *label)
{
	if (monitor_dev && *label)
		sysfs_remove_link(links, label);
}

void necmon_labels_set_device(struct necmon_bus_dev *bus_dev, unsigned int id,
			      struct necmon_monitor_dev *monitor_dev)
{
	mutex_lock(&labels_lock);
	necmon_label_unlink(bus_dev->monitor_devs[id], bus_dev->bus.labels[id]);
	bus_dev->monitor_devs[id] = monitor_dev;
	necmon_label_link(monitor_dev, bus_dev->bus.labels[id]);
	mutex_unlock(&labels_lock);
}

/* Whether @bus would have a label that @changes gives to another ID. @changes is for @changed. */
static bool necmon_labels_clash(const struct necmon_bus *bus, const struct necmon_bus *changed,
				const char *const *changes)
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		const char *label = bus == changed && changes[id] ? changes[id] : bus->labels[id];

		for (unsigned int other = 1; *label && other <= NECMON_ID_MAX; other++) {
			if (changes[other] && (bus != changed || other != id) &&
			    !strcmp(changes[other], label))
				return true;
		}
	}
	return false;
}

/* A bus holds its labels for as long as it can be looked up, which is longer than it has links. */
static int necmon_labels_check(struct necmon_bus_dev *changed, const char *const *changes)
{
	struct necmon_bus_dev *bus_dev;
	bool listed = false, clash = false;

	for (unsigned long number = 0; (bus_dev = necmon_bus_dev_get_next(&number)); number++) {
		listed = listed || bus_dev == changed;
		clash = clash || necmon_labels_clash(&bus_dev->bus, &changed->bus, changes);
		necmon_bus_dev_put(bus_dev);
	}
	if (!listed || READ_ONCE(changed->bus.transport.stopped))
		return -ENODEV;
	return clash ? -EEXIST : 0;
}

/* All old links go first, since two displays may swap labels. The events come last. */
static void necmon_labels_apply(struct necmon_bus_dev *bus_dev, const char *const *changes)
{
	struct necmon_bus *bus = &bus_dev->bus;
	DECLARE_BITMAP(ids, NECMON_IDS) = {};
	unsigned int id;

	for (id = 1; id <= NECMON_ID_MAX; id++)
		__assign_bit(id, ids, changes[id] && strcmp(changes[id], bus->labels[id]));
	for_each_set_bit(id, ids, NECMON_IDS)
		necmon_label_unlink(bus_dev->monitor_devs[id], bus->labels[id]);
	for_each_set_bit(id, ids, NECMON_IDS)
		necmon_label_link(bus_dev->monitor_devs[id], changes[id]);
	necmon_bus_lock(bus);
	for_each_set_bit(id, ids, NECMON_IDS)
		necmon_bus_set_label(bus, id, changes[id]);
	necmon_bus_run_and_unlock(bus);
}

int necmon_labels_set(struct necmon_bus_dev *bus_dev, const char *const *changes)
{
	int err;

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (changes[id] && necmon_label_fault(changes[id]))
			return -EINVAL;
	}
	mutex_lock(&labels_lock);
	err = necmon_labels_check(bus_dev, changes);
	if (!err)
		necmon_labels_apply(bus_dev, changes);
	mutex_unlock(&labels_lock);
	return err;
}
