// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "compat.h"
#include "device/device.h"

#define FILES_PER_EVENT 2

/* For each event, its uevent variable and the sysfs files whose poll() it wakes. */
static const struct {
	const char *variable;
	const char *files[FILES_PER_EVENT];
} events[] = {
	[NECMON_EVENT_POWER] = { "NECMON_EVENT=power", { "power_mode" } },
	[NECMON_EVENT_INPUT] = { "NECMON_EVENT=input", { "input" } },
	[NECMON_EVENT_DIAGNOSIS] = { "NECMON_EVENT=diagnosis", { "diagnosis" } },
	[NECMON_EVENT_ONLINE] = { "NECMON_EVENT=online", { "online" } },
	[NECMON_EVENT_IDENTITY] = { "NECMON_EVENT=identity", { "model", "serial" } },
	[NECMON_EVENT_LABEL] = { "NECMON_EVENT=label", { "label" } },
};

static const char *const polled_variables[NECMON_POLLED_COUNT] = {
	[NECMON_POLLED_POWER] = "NECMON_POWER",
	[NECMON_POLLED_INPUT] = "NECMON_INPUT",
};

static int necmon_uevent_add_polled(struct kobj_uevent_env *env, const struct necmon_status *status)
{
	char text[NECMON_VALUE_SIZE];
	int err = 0;

	for (unsigned int i = 0; i < NECMON_POLLED_COUNT && !err; i++) {
		if (status->polled[i] == NECMON_UNKNOWN)
			continue;
		necmon_control_format(necmon_polled_control(i), status->polled[i], text,
				      sizeof(text));
		err = add_uevent_var(env, "%s=%s", polled_variables[i], text);
	}
	return err;
}

static int necmon_uevent_add_diagnosis(struct kobj_uevent_env *env,
				       const struct necmon_status *status)
{
	char *text;
	int err;

	if (!status->diagnosed)
		return 0;
	text = necmon_status_diagnosis(status);
	if (!text)
		return -ENOMEM;
	err = add_uevent_var(env, "NECMON_DIAGNOSIS=%s", text);
	kfree(text);
	return err;
}

static int necmon_monitor_dev_uevent(NECMON_UEVENT_DEVICE *dev, struct kobj_uevent_env *env)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);
	struct necmon_status status;

	spin_lock(&monitor_dev->lock);
	status = monitor_dev->status;
	spin_unlock(&monitor_dev->lock);

	if (add_uevent_var(env, "NECMON_ID=%u", monitor_dev->id) ||
	    add_uevent_var(env, "NECMON_MODEL=%s", status.model) ||
	    add_uevent_var(env, "NECMON_SERIAL=%s", status.serial) ||
	    add_uevent_var(env, "NECMON_ONLINE=%d", status.online) ||
	    (*status.label && add_uevent_var(env, "NECMON_LABEL=%s", status.label)))
		return -ENOMEM;
	return necmon_uevent_add_polled(env, &status) ?: necmon_uevent_add_diagnosis(env, &status);
}

static void necmon_monitor_dev_release(struct device *dev)
{
	kfree(necmon_to_monitor_dev(dev));
}

static const struct device_type monitor_dev_type = {
	.name = "monitor",
	.uevent = necmon_monitor_dev_uevent,
	.release = necmon_monitor_dev_release,
};

static int necmon_monitor_dev_register(struct necmon_bus *bus, unsigned int id,
				       const struct necmon_status *status)
{
	struct necmon_monitor_dev *monitor_dev = kzalloc_obj(*monitor_dev, GFP_KERNEL);
	struct necmon_bus_dev *bus_dev = necmon_bus_dev_of(bus);
	struct device *dev;
	int err;

	if (!monitor_dev)
		return -ENOMEM;
	monitor_dev->bus = bus;
	monitor_dev->id = id;
	monitor_dev->status = *status;
	spin_lock_init(&monitor_dev->lock);

	dev = &monitor_dev->dev;
	device_initialize(dev);
	dev->class = &necmon_class;
	dev->type = &monitor_dev_type;
	dev->groups = necmon_frontends.monitor_groups;
	dev->parent = &bus_dev->dev;
	dev_set_uevent_suppress(dev, true);
	err = dev_set_name(dev, "%s-%u", dev_name(&bus_dev->dev), id) ?: device_add(dev);
	if (err) {
		put_device(dev);
		return err;
	}
	necmon_labels_set_device(bus_dev, id, monitor_dev);
	return 0;
}

static int necmon_monitor_dev_add(struct necmon_bus *bus, unsigned int id,
				  const struct necmon_status *status)
{
	int err = necmon_monitor_dev_register(bus, id, status);

	if (err)
		dev_warn_ratelimited(&necmon_bus_dev_of(bus)->dev,
				     "cannot register display %u: %pe\n", id, ERR_PTR(err));
	return err;
}

static void necmon_monitor_dev_changed(struct device *dev, enum necmon_event type, bool online)
{
	char *variables[2] = { (char *)events[type].variable, NULL };

	if (type == NECMON_EVENT_ONLINE && online)
		dev_info_ratelimited(dev, "online\n");
	else if (type == NECMON_EVENT_ONLINE)
		dev_warn_ratelimited(dev, "offline: it does not answer\n");
	for (size_t i = 0; i < FILES_PER_EVENT && events[type].files[i]; i++)
		sysfs_notify(&dev->kobj, NULL, events[type].files[i]);
	kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, variables);
}

static void necmon_monitor_dev_notify(struct necmon_bus *bus, unsigned int id,
				      const struct necmon_monitor_event *event)
{
	struct necmon_monitor_dev *monitor_dev = necmon_bus_dev_of(bus)->monitor_devs[id];

	spin_lock(&monitor_dev->lock);
	monitor_dev->status = event->status;
	spin_unlock(&monitor_dev->lock);

	if (event->type == NECMON_EVENT_ADDED) {
		dev_set_uevent_suppress(&monitor_dev->dev, false);
		kobject_uevent(&monitor_dev->dev.kobj, KOBJ_ADD);
	} else if (event->type != NECMON_EVENT_NONE) {
		necmon_monitor_dev_changed(&monitor_dev->dev, event->type, event->status.online);
	}
	necmon_call_listeners(monitor_event, monitor_dev, event);
}

/*
 * Removing a sysfs file does not wake a poll() on it, which would then sleep for ever. The wake-up
 * has to come after the removal, or the program could read the file and go back to sleep.
 */
static void necmon_monitor_dev_del_and_wake(struct device *dev)
{
	struct kernfs_node *nodes[ARRAY_SIZE(events) * FILES_PER_EVENT];
	size_t count = 0;

	for (size_t type = 0; type < ARRAY_SIZE(events); type++) {
		for (size_t i = 0; i < FILES_PER_EVENT && events[type].files[i]; i++)
			nodes[count++] = sysfs_get_dirent(dev->kobj.sd, events[type].files[i]);
	}
	device_del(dev);
	while (count--) {
		if (nodes[count])
			sysfs_notify_dirent(nodes[count]);
		sysfs_put(nodes[count]);
	}
}

static void necmon_monitor_dev_del(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_bus_dev *bus_dev = necmon_bus_dev_of(bus);
	struct necmon_monitor_dev *monitor_dev = bus_dev->monitor_devs[id];

	if (!monitor_dev)
		return;
	necmon_labels_set_device(bus_dev, id, NULL);
	necmon_call_listeners(monitor_removing, monitor_dev);
	necmon_monitor_dev_del_and_wake(&monitor_dev->dev);
	necmon_call_listeners(monitor_removed, monitor_dev);
	put_device(&monitor_dev->dev);
}

const struct necmon_hotplug_ops necmon_monitor_dev_ops = {
	.add = necmon_monitor_dev_add,
	.notify = necmon_monitor_dev_notify,
	.del = necmon_monitor_dev_del,
};
