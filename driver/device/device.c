// SPDX-License-Identifier: GPL-2.0
#include "device/device.h"

#include <linux/fs.h>
#include <linux/kdev_t.h>
#include <linux/signal.h>
#include <linux/slab.h>
#include <linux/xarray.h>

#include "compat.h"
#include "watchdog/watchdog.h"

/* A watchdog that stayed armed would start a computer that was halted, even with nowayout. */
static int necmon_device_shutdown(struct device *dev)
{
	/* Only a bus has a device number. */
	if (dev->devt)
		necmon_watchdog_shutdown(&necmon_to_bus_dev(dev)->bus,
					 system_state != SYSTEM_RESTART);
	return 0;
}

struct class necmon_class = { .name = "necmon", .shutdown_pre = necmon_device_shutdown };
struct necmon_frontends necmon_frontends __ro_after_init;

int __init necmon_device_init(const struct necmon_frontends *frontends)
{
	int err = necmon_labels_init();

	if (err)
		return err;
	necmon_frontends = *frontends;
	err = class_register(&necmon_class);
	if (err)
		necmon_labels_exit();
	return err;
}

void necmon_device_exit(void)
{
	necmon_call_listeners(exit);
	class_unregister(&necmon_class);
	necmon_labels_exit();
}

/* By number. While a bus is being added or removed, its entry is reserved but empty. */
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
	struct necmon_bus *bus = &necmon_to_bus_dev(dev)->bus;
	bool armed;

	necmon_bus_lock(bus);
	armed = necmon_watchdog_is_armed(bus);
	necmon_bus_run_and_unlock(bus);
	if (armed) {
		dev_warn_ratelimited(dev, "cannot sleep while the watchdog is armed\n");
		return -EBUSY;
	}
	necmon_bus_suspend(bus, true);
	return 0;
}

static int necmon_bus_dev_resume(struct device *dev)
{
	necmon_bus_suspend(&necmon_to_bus_dev(dev)->bus, false);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(pm_ops, necmon_bus_dev_suspend, necmon_bus_dev_resume);

static void necmon_bus_dev_release(struct device *dev)
{
	kfree(necmon_to_bus_dev(dev));
}

static const struct device_type bus_dev_type = {
	.name = "bus",
	.release = necmon_bus_dev_release,
	.pm = pm_sleep_ptr(&pm_ops),
};

static struct necmon_bus_dev *necmon_bus_dev_alloc(const struct necmon_backend *backend,
						   unsigned int number)
{
	struct necmon_bus_dev *bus_dev = kzalloc_obj(*bus_dev, GFP_KERNEL);
	DECLARE_BITMAP(scan_ids, NECMON_IDS);
	struct necmon_transport *tp;

	if (!bus_dev)
		return NULL;
	tp = &bus_dev->bus.transport;
	tp->backend_ops = backend->ops;
	tp->backend_data = backend->data;
	tp->number = number;
	necmon_params_get(tp->tunables, &tp->pacing.is_auto, scan_ids,
			  &bus_dev->bus.tracks_backlight);
	necmon_bus_init(&bus_dev->bus, &necmon_monitor_dev_ops, scan_ids);
	necmon_watchdog_init(&bus_dev->watchdog, &bus_dev->bus);

	strscpy(bus_dev->port_name, backend->port_name, sizeof(bus_dev->port_name));
	bus_dev->tty_devt = backend->tty_devt;
	mutex_init(&bus_dev->removal_lock);
	INIT_LIST_HEAD(&bus_dev->netlink_jobs);
	INIT_LIST_HEAD(&bus_dev->netlink_watchers);
	init_waitqueue_head(&bus_dev->files);

	device_initialize(&bus_dev->dev);
	bus_dev->dev.class = &necmon_class;
	bus_dev->dev.type = &bus_dev_type;
	bus_dev->dev.parent = backend->parent;
	bus_dev->dev.devt = MKDEV(necmon_frontends.major, number);
	bus_dev->dev.groups = necmon_frontends.bus_groups;
	return bus_dev;
}

struct necmon_bus_dev *necmon_bus_dev_create(const struct necmon_backend *backend)
{
	struct necmon_bus_dev *bus_dev;
	u32 number;
	int err;

	err = xa_alloc(&bus_devs, &number, NULL, XA_LIMIT(0, NECMON_BUSES_MAX - 1), GFP_KERNEL);
	if (err)
		return ERR_PTR(err);
	bus_dev = necmon_bus_dev_alloc(backend, number);
	if (!bus_dev) {
		err = -ENOMEM;
		goto err_number;
	}

	/* Hold the uevent back until the bus can be looked up, since udev rules use it at once. */
	dev_set_uevent_suppress(&bus_dev->dev, true);
	err = dev_set_name(&bus_dev->dev, "necmon%u", number) ?: device_add(&bus_dev->dev);
	if (err)
		goto err_bus;
	xa_store(&bus_devs, number, bus_dev, GFP_KERNEL);
	dev_set_uevent_suppress(&bus_dev->dev, false);
	dev_info_ratelimited(&bus_dev->dev, "attached to %s\n", bus_dev->port_name);
	kobject_uevent(&bus_dev->dev.kobj, KOBJ_ADD);
	necmon_call_listeners(bus_added, bus_dev);
	necmon_bus_start(&bus_dev->bus);
	return bus_dev;

err_bus:
	/* Its sysfs files may have existed for a moment, and been used. */
	necmon_bus_stop(&bus_dev->bus);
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
	if (!bus_dev->removed) {
		bus_dev->removed = true;
		dev_info_ratelimited(&bus_dev->dev, "detached from %s\n", bus_dev->port_name);
		wake_up_all(&bus_dev->files);
		kill_fasync(&bus_dev->fasync, SIGIO, POLL_HUP);
		device_del(&bus_dev->dev);
		/* Keep the number, or the next bus to get it could be announced before this. */
		xa_store(&bus_devs, bus_dev->bus.transport.number, NULL, GFP_KERNEL);
		necmon_call_listeners(bus_removed, bus_dev);
		xa_erase(&bus_devs, bus_dev->bus.transport.number);
	}
	mutex_unlock(&bus_dev->removal_lock);
}
