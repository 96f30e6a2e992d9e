// SPDX-License-Identifier: GPL-2.0
#include "device/bus_dev.h"

#include <linux/slab.h>
#include <linux/xarray.h>

#include "compat.h"
#include "frontend/raw/chardev.h"
#include "device/monitor_dev.h"
#include "frontend/netlink/netlink.h"
#include "frontend/sysfs/sysfs.h"
#include "core/sync.h"

struct class necmon_class = { .name = "necmon" };

/* By number. The entry of a port that is coming or going is reserved, but empty. */
static DEFINE_XARRAY_ALLOC(bus_devs);

static struct necmon_bus_dev *necmon_bus_dev_find(unsigned long *number, unsigned long last)
{
	struct necmon_bus_dev *bus_dev;

	xa_lock(&bus_devs);
	bus_dev = xa_find(&bus_devs, number, last, XA_PRESENT);
	if (bus_dev)
		get_device(&bus_dev->dev);
	xa_unlock(&bus_devs);
	return bus_dev;
}

struct necmon_bus_dev *necmon_bus_dev_get_next(unsigned long *number)
{
	return necmon_bus_dev_find(number, ULONG_MAX);
}

struct necmon_bus_dev *necmon_bus_dev_get(unsigned long number)
{
	return necmon_bus_dev_find(&number, number);
}

static int necmon_bus_dev_suspend(struct device *dev)
{
	necmon_bus_suspend(&necmon_to_bus_dev(dev)->bus, true);
	return 0;
}

static int necmon_bus_dev_resume(struct device *dev)
{
	necmon_bus_suspend(&necmon_to_bus_dev(dev)->bus, false);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(port_pm_ops, necmon_bus_dev_suspend, necmon_bus_dev_resume);

static void necmon_bus_dev_release(struct device *dev)
{
	kfree(necmon_to_bus_dev(dev));
}

static const struct device_type port_type = {
	.name = "bus",
	.groups = necmon_bus_groups,
	.release = necmon_bus_dev_release,
	.pm = pm_sleep_ptr(&port_pm_ops),
};

static struct necmon_bus_dev *necmon_bus_dev_alloc(const struct necmon_bus_dev_config *config,
						   unsigned int number)
{
	struct necmon_bus_dev *bus_dev = kzalloc_obj(*bus_dev, GFP_KERNEL);
	struct necmon_transport *tp;

	if (!bus_dev)
		return NULL;
	tp = &bus_dev->bus.transport;
	tp->backend = config->backend;
	tp->backend_data = config->backend_data;
	tp->number = number;
	memcpy(tp->tunables, config->tunables, sizeof(tp->tunables));
	bus_dev->bus.tracks_backlight = config->backlight;
	necmon_bus_init(&bus_dev->bus, &necmon_monitor_dev_ops, config->scan);
	necmon_sync_init(&bus_dev->bus);

	strscpy(bus_dev->tty_name, config->tty_name, sizeof(bus_dev->tty_name));
	bus_dev->tty_devt = config->tty_devt;
	mutex_init(&bus_dev->removal_lock);
	INIT_LIST_HEAD(&bus_dev->netlink_jobs);
	init_waitqueue_head(&bus_dev->files);

	device_initialize(&bus_dev->dev);
	bus_dev->dev.class = &necmon_class;
	bus_dev->dev.type = &port_type;
	bus_dev->dev.parent = config->parent;
	bus_dev->dev.devt = necmon_chardev_devt(number);
	return bus_dev;
}

struct necmon_bus_dev *necmon_bus_dev_create(const struct necmon_bus_dev_config *config)
{
	struct necmon_bus_dev *bus_dev;
	u32 number;
	int err;

	err = xa_alloc(&bus_devs, &number, NULL, XA_LIMIT(0, NECMON_BUSES_MAX - 1), GFP_KERNEL);
	if (err)
		return ERR_PTR(err);
	bus_dev = necmon_bus_dev_alloc(config, number);
	if (!bus_dev) {
		err = -ENOMEM;
		goto err_number;
	}

	/* Whoever hears of the port must be able to use it. */
	dev_set_uevent_suppress(&bus_dev->dev, true);
	err = dev_set_name(&bus_dev->dev, "necmon%u", number) ?: device_add(&bus_dev->dev);
	if (err)
		goto err_port;
	xa_store(&bus_devs, number, bus_dev, GFP_KERNEL);
	dev_set_uevent_suppress(&bus_dev->dev, false);
	dev_info_ratelimited(&bus_dev->dev, "attached to %s\n", bus_dev->tty_name);
	kobject_uevent(&bus_dev->dev.kobj, KOBJ_ADD);
	necmon_netlink_notify_bus(bus_dev, NECMON_CMD_BUS_ADD_NTF);
	necmon_bus_start(&bus_dev->bus);
	return bus_dev;

err_port:
	/* Its files may have been there for a moment. */
	necmon_bus_stop(&bus_dev->bus);
	necmon_sync_stop(&bus_dev->bus);
	necmon_bus_dev_put(bus_dev);
err_number:
	xa_erase(&bus_devs, number);
	return ERR_PTR(err);
}

void necmon_bus_dev_remove(struct necmon_bus_dev *bus_dev)
{
	mutex_lock(&bus_dev->removal_lock);
	/* Removing a file waits for its readers, so their requests have to end first. */
	necmon_bus_stop(&bus_dev->bus);
	necmon_sync_stop(&bus_dev->bus);
	if (!bus_dev->removed) {
		bus_dev->removed = true;
		dev_info_ratelimited(&bus_dev->dev, "detached from %s\n", bus_dev->tty_name);
		wake_up_all(&bus_dev->files);
		kill_fasync(&bus_dev->fasync, SIGIO, POLL_HUP);
		device_del(&bus_dev->dev);
		/* The next port with this number must not be announced before this is. */
		xa_store(&bus_devs, bus_dev->bus.transport.number, NULL, GFP_KERNEL);
		necmon_netlink_notify_bus(bus_dev, NECMON_CMD_BUS_DEL_NTF);
		xa_erase(&bus_devs, bus_dev->bus.transport.number);
	}
	mutex_unlock(&bus_dev->removal_lock);
}
