// SPDX-License-Identifier: GPL-2.0
#include "device/monitor_dev.h"

#include <linux/slab.h>

#include "compat.h"
#include "frontend/netlink/netlink.h"
#include "frontend/sysfs/sysfs.h"

static const struct {
	const char *variable;
	const char *files[2];
} events[] = {
	[NECMON_EVENT_POWER] = { "NECMON_EVENT=power", { "power_mode" } },
	[NECMON_EVENT_INPUT] = { "NECMON_EVENT=input", { "input" } },
	[NECMON_EVENT_DIAGNOSIS] = { "NECMON_EVENT=diagnosis", { "diagnosis" } },
	[NECMON_EVENT_ONLINE] = { "NECMON_EVENT=online", { "online" } },
	[NECMON_EVENT_IDENTITY] = { "NECMON_EVENT=identity", { "model", "serial" } },
};

static int add_value(struct kobj_uevent_env *env, const char *variable, const char *control,
		     int value)
{
	char text[NECMON_VALUE_SIZE];

	if (value == NECMON_UNKNOWN)
		return 0;
	necmon_control_format(necmon_control_by_name(control), value, text, sizeof(text));
	return add_uevent_var(env, "%s=%s", variable, text);
}

static int add_diagnosis(struct kobj_uevent_env *env, const struct necmon_status *status)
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

static int display_uevent(NECMON_UEVENT_DEVICE *dev, struct kobj_uevent_env *env)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);
	struct necmon_status status;

	spin_lock(&monitor_dev->lock);
	status = monitor_dev->announced;
	spin_unlock(&monitor_dev->lock);

	if (add_uevent_var(env, "NECMON_ID=%u", monitor_dev->id) ||
	    add_uevent_var(env, "NECMON_MODEL=%s", status.model) ||
	    add_uevent_var(env, "NECMON_SERIAL=%s", status.serial) ||
	    add_uevent_var(env, "NECMON_ONLINE=%d", status.online) ||
	    add_value(env, "NECMON_POWER", "power_mode", status.power) ||
	    add_value(env, "NECMON_INPUT", "input", status.input))
		return -ENOMEM;
	return add_diagnosis(env, &status);
}

static void display_release(struct device *dev)
{
	kfree(necmon_to_monitor_dev(dev));
}

static const struct device_type display_type = {
	.name = "monitor",
	.groups = necmon_monitor_groups,
	.uevent = display_uevent,
	.release = display_release,
};

static struct necmon_bus_dev *port_of(struct necmon_bus *bus)
{
	return container_of(bus, struct necmon_bus_dev, bus);
}

static int add_display(struct necmon_bus *bus, unsigned int id, const struct necmon_status *status)
{
	struct necmon_monitor_dev *monitor_dev = kzalloc_obj(*monitor_dev, GFP_KERNEL);
	struct necmon_bus_dev *bus_dev = port_of(bus);
	struct device *dev;
	int err;

	if (!monitor_dev)
		return -ENOMEM;
	monitor_dev->bus = bus;
	monitor_dev->id = id;
	monitor_dev->announced = *status;
	spin_lock_init(&monitor_dev->lock);

	dev = &monitor_dev->dev;
	device_initialize(dev);
	dev->class = &necmon_class;
	dev->type = &display_type;
	dev->parent = &bus_dev->dev;
	dev_set_uevent_suppress(dev, true);
	err = dev_set_name(dev, "%s-%u", dev_name(&bus_dev->dev), id) ?: device_add(dev);
	if (err) {
		put_device(dev);
		return err;
	}
	bus_dev->monitor_devs[id] = monitor_dev;
	return 0;
}

static int publish(struct necmon_bus *bus, unsigned int id, const struct necmon_status *status)
{
	int err = add_display(bus, id, status);

	if (err)
		dev_warn_ratelimited(&port_of(bus)->dev, "cannot register display %u: %pe\n", id,
				     ERR_PTR(err));
	return err;
}

static void announce_change(struct necmon_monitor_dev *monitor_dev, enum necmon_event event,
			    bool online)
{
	char *variables[2] = { (char *)events[event].variable, NULL };

	if (event == NECMON_EVENT_ONLINE && online)
		dev_info_ratelimited(&monitor_dev->dev, "online\n");
	else if (event == NECMON_EVENT_ONLINE)
		dev_warn_ratelimited(&monitor_dev->dev, "offline: it does not answer\n");
	for (size_t i = 0; i < ARRAY_SIZE(events[event].files) && events[event].files[i]; i++)
		sysfs_notify(&monitor_dev->dev.kobj, NULL, events[event].files[i]);
	kobject_uevent_env(&monitor_dev->dev.kobj, KOBJ_CHANGE, variables);
}

static void announce(struct necmon_bus *bus, unsigned int id,
		     const struct necmon_monitor_event *news)
{
	struct necmon_bus_dev *bus_dev = port_of(bus);
	struct necmon_monitor_dev *monitor_dev = bus_dev->monitor_devs[id];

	spin_lock(&monitor_dev->lock);
	monitor_dev->announced = news->status;
	spin_unlock(&monitor_dev->lock);

	if (news->event == NECMON_EVENT_ADDED) {
		dev_set_uevent_suppress(&monitor_dev->dev, false);
		kobject_uevent(&monitor_dev->dev.kobj, KOBJ_ADD);
		necmon_netlink_notify_monitor(bus_dev, id, NECMON_CMD_MONITOR_ADD_NTF, news);
	} else if (news->event != NECMON_EVENT_NONE) {
		announce_change(monitor_dev, news->event, news->status.online);
		necmon_netlink_notify_monitor(bus_dev, id, NECMON_CMD_MONITOR_CHANGE_NTF, news);
	}
	necmon_hwmon_update(monitor_dev, &news->status);
	necmon_backlight_update(monitor_dev, &news->status);
}

static void retract(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_bus_dev *bus_dev = port_of(bus);
	struct necmon_monitor_dev *monitor_dev = bus_dev->monitor_devs[id];
	struct necmon_monitor_event last = { NECMON_EVENT_NONE };

	if (!monitor_dev)
		return;
	bus_dev->monitor_devs[id] = NULL;
	last.status = monitor_dev->announced;
	necmon_backlight_update(monitor_dev, NULL);
	necmon_hwmon_update(monitor_dev, NULL);
	device_unregister(&monitor_dev->dev);
	necmon_netlink_notify_monitor(bus_dev, id, NECMON_CMD_MONITOR_DEL_NTF, &last);
}

const struct necmon_hotplug_ops necmon_monitor_dev_ops = {
	.publish = publish,
	.announce = announce,
	.retract = retract,
};
