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
	struct necmon_display *display = necmon_to_display(dev);
	struct necmon_status status;

	spin_lock(&display->lock);
	status = display->announced;
	spin_unlock(&display->lock);

	if (add_uevent_var(env, "NECMON_ID=%u", display->id) ||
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
	kfree(necmon_to_display(dev));
}

static const struct device_type display_type = {
	.name = "monitor",
	.groups = necmon_display_groups,
	.uevent = display_uevent,
	.release = display_release,
};

static struct necmon_port *port_of(struct necmon_chain *chain)
{
	return container_of(chain, struct necmon_port, chain);
}

static int add_display(struct necmon_chain *chain, unsigned int id,
		       const struct necmon_status *status)
{
	struct necmon_display *display = kzalloc_obj(*display, GFP_KERNEL);
	struct necmon_port *port = port_of(chain);
	struct device *dev;
	int err;

	if (!display)
		return -ENOMEM;
	display->chain = chain;
	display->id = id;
	display->announced = *status;
	spin_lock_init(&display->lock);

	dev = &display->dev;
	device_initialize(dev);
	dev->class = &necmon_class;
	dev->type = &display_type;
	dev->parent = &port->dev;
	dev_set_uevent_suppress(dev, true);
	err = dev_set_name(dev, "%s-%u", dev_name(&port->dev), id) ?: device_add(dev);
	if (err) {
		put_device(dev);
		return err;
	}
	port->displays[id] = display;
	return 0;
}

static int publish(struct necmon_chain *chain, unsigned int id, const struct necmon_status *status)
{
	int err = add_display(chain, id, status);

	if (err)
		dev_warn_ratelimited(&port_of(chain)->dev, "cannot register display %u: %pe\n", id,
				     ERR_PTR(err));
	return err;
}

static void announce_change(struct necmon_display *display, enum necmon_event event, bool online)
{
	char *variables[2] = { (char *)events[event].variable, NULL };

	if (event == NECMON_EVENT_ONLINE && online)
		dev_info_ratelimited(&display->dev, "online\n");
	else if (event == NECMON_EVENT_ONLINE)
		dev_warn_ratelimited(&display->dev, "offline: it does not answer\n");
	for (size_t i = 0; i < ARRAY_SIZE(events[event].files) && events[event].files[i]; i++)
		sysfs_notify(&display->dev.kobj, NULL, events[event].files[i]);
	kobject_uevent_env(&display->dev.kobj, KOBJ_CHANGE, variables);
}

static void announce(struct necmon_chain *chain, unsigned int id, const struct necmon_news *news)
{
	struct necmon_port *port = port_of(chain);
	struct necmon_display *display = port->displays[id];

	spin_lock(&display->lock);
	display->announced = news->status;
	spin_unlock(&display->lock);

	if (news->event == NECMON_NEWS_ADDED) {
		dev_set_uevent_suppress(&display->dev, false);
		kobject_uevent(&display->dev.kobj, KOBJ_ADD);
		necmon_netlink_notify_monitor(port, id, NECMON_CMD_MONITOR_ADD_NTF, news);
	} else if (news->event != NECMON_NEWS_QUIET) {
		announce_change(display, news->event, news->status.online);
		necmon_netlink_notify_monitor(port, id, NECMON_CMD_MONITOR_CHANGE_NTF, news);
	}
	necmon_hwmon_update(display, &news->status);
	necmon_backlight_update(display, &news->status);
}

static void retract(struct necmon_chain *chain, unsigned int id)
{
	struct necmon_port *port = port_of(chain);
	struct necmon_display *display = port->displays[id];
	struct necmon_news last = { NECMON_NEWS_QUIET };

	if (!display)
		return;
	port->displays[id] = NULL;
	last.status = display->announced;
	necmon_backlight_update(display, NULL);
	necmon_hwmon_update(display, NULL);
	device_unregister(&display->dev);
	necmon_netlink_notify_monitor(port, id, NECMON_CMD_MONITOR_DEL_NTF, &last);
}

const struct necmon_publisher_ops necmon_display_ops = {
	.publish = publish,
	.announce = announce,
	.retract = retract,
};
