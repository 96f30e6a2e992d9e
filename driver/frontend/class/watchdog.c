// SPDX-License-Identifier: GPL-2.0
/*
 * The watchdog device of the display that holds this computer.
 *
 * The watchdog core is made for chips that never go away and never keep it waiting. Ours does both,
 * which is why this file counts its own reference to the module, and has a lock around start().
 */
#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/rcupdate.h>
#include <linux/rwsem.h>
#include <linux/slab.h>

#include "compat.h"
#include "core/watchdog_ops.h"
#include "frontend/class/class.h"

static bool nowayout = WATCHDOG_NOWAYOUT;
module_param(nowayout, bool, 0444);
MODULE_PARM_DESC(nowayout,
		 "An armed watchdog cannot be stopped (" __MODULE_STRING(WATCHDOG_NOWAYOUT) ")");

struct necmon_wdt {
	struct watchdog_device device;
	struct necmon_bus *bus;
	struct rw_semaphore removal; /* read during start(), and written during the removal */
	bool holds_module;
	bool has_directory;
	void (*unregister)(struct watchdog_device *device);
};

static struct necmon_wdt *necmon_to_wdt(struct watchdog_device *device)
{
	return container_of(device, struct necmon_wdt, device);
}

/*
 * The module stays while the watchdog is armed. The core would see to that if the operations had an
 * owner, but it never drops its reference if a device goes while it is armed and not open.
 */
static void necmon_wdt_hold_module(struct necmon_wdt *wdt, bool hold)
{
	if (wdt->holds_module && !hold)
		module_put(THIS_MODULE);
	wdt->holds_module = hold && (wdt->holds_module || try_module_get(THIS_MODULE));
}

static int necmon_wdt_start(struct watchdog_device *device)
{
	struct necmon_wdt *wdt = necmon_to_wdt(device);
	int err;

	if (!down_read_trylock(&wdt->removal))
		return -ENODEV;
	err = necmon_watchdog_start(wdt->bus, device);
	necmon_wdt_hold_module(wdt, !err);
	up_read(&wdt->removal);
	return err;
}

static int necmon_wdt_stop(struct watchdog_device *device)
{
	struct necmon_wdt *wdt = necmon_to_wdt(device);

	necmon_watchdog_stop(wdt->bus, device);
	necmon_wdt_hold_module(wdt, false);
	return 0;
}

static int necmon_wdt_ping(struct watchdog_device *device)
{
	return necmon_watchdog_ping(necmon_to_wdt(device)->bus, device);
}

static int necmon_wdt_set_timeout(struct watchdog_device *device, unsigned int timeout)
{
	return necmon_watchdog_set_timeout(necmon_to_wdt(device)->bus, device, timeout);
}

static const struct watchdog_ops ops = {
	.start = necmon_wdt_start,
	.stop = necmon_wdt_stop,
	.ping = necmon_wdt_ping,
	.set_timeout = necmon_wdt_set_timeout,
};

static const struct watchdog_info info = {
	.options = WDIOF_SETTIMEOUT | WDIOF_KEEPALIVEPING | WDIOF_MAGICCLOSE,
	.identity = "necmon",
};

/*
 * The core is a module in some kernels. It is looked up only here, so that a plain insmod of ours
 * works without it. On success the caller holds the symbol watchdog_unregister_device.
 */
static int necmon_wdt_register(struct necmon_wdt *wdt)
{
	typeof(&watchdog_register_device) do_register;
	int err;

	do_register = try_then_request_module(symbol_get(watchdog_register_device), "watchdog");
	if (!do_register)
		return -ENOENT;
	wdt->unregister = symbol_get(watchdog_unregister_device);
	err = wdt->unregister ? do_register(&wdt->device) : -ENOENT;
	if (err && wdt->unregister)
		symbol_put(watchdog_unregister_device);
	symbol_put(watchdog_register_device);
	return err;
}

static struct attribute *no_attrs[] = { NULL };
static const struct attribute_group directory = { .name = "watchdog", .attrs = no_attrs };

/*
 * Scripts look for watchdog/watchdogN, but under a parent that has a class the driver core leaves
 * that directory out. For watchdog0 there is one of that name already: the legacy /dev/watchdog.
 */
static int necmon_wdt_link(struct necmon_wdt *wdt)
{
	struct device *parent = wdt->device.parent, *child;
	int err = wdt->device.id ? sysfs_create_group(&parent->kobj, &directory) : 0;
	char name[sizeof("watchdog") + 11];

	if (err)
		return err;
	wdt->has_directory = wdt->device.id;
	snprintf(name, sizeof(name), "watchdog%d", wdt->device.id);
	child = device_find_child_by_name(parent, name);
	if (!child)
		return -ENODEV;
	err = sysfs_add_link_to_group(&parent->kobj, directory.name, &child->kobj, name);
	put_device(child);
	return err;
}

/* Return: NULL if the watchdog has moved on meanwhile, or an error pointer. */
static struct necmon_wdt *necmon_wdt_create(struct necmon_monitor_dev *monitor_dev)
{
	struct necmon_wdt *wdt = kzalloc_obj(*wdt, GFP_KERNEL);
	int err = 0;

	if (!wdt)
		return ERR_PTR(-ENOMEM);
	wdt->bus = monitor_dev->bus;
	init_rwsem(&wdt->removal);
	wdt->device.parent = &monitor_dev->dev;
	wdt->device.info = &info;
	wdt->device.ops = &ops;
	watchdog_set_nowayout(&wdt->device, nowayout);

	if (necmon_watchdog_claim(wdt->bus, monitor_dev->id, &wdt->device)) {
		necmon_wdt_hold_module(wdt, watchdog_hw_running(&wdt->device));
		err = necmon_wdt_register(wdt);
		if (!err) {
			if (necmon_wdt_link(wdt))
				dev_warn_ratelimited(&monitor_dev->dev,
						     "cannot link its watchdog\n");
			return wdt;
		}
		necmon_watchdog_release(wdt->bus, &wdt->device);
		necmon_wdt_hold_module(wdt, false);
	}
	kfree(wdt);
	return ERR_PTR(err);
}

static void necmon_wdt_remove(struct necmon_monitor_dev *monitor_dev)
{
	struct necmon_wdt *wdt = monitor_dev->wdt;

	if (!wdt)
		return;
	necmon_watchdog_release(wdt->bus, &wdt->device);
	if (wdt->has_directory)
		sysfs_remove_group(&monitor_dev->dev.kobj, &directory);
	/*
	 * The core's open() calls start() under no lock, and uses the device afterwards. So wait
	 * for start() to return, and then for its caller to reach user space or to sleep.
	 */
	down_write(&wdt->removal);
	synchronize_rcu_tasks();
	wdt->unregister(&wdt->device);
	up_write(&wdt->removal);

	symbol_put(watchdog_unregister_device);
	necmon_wdt_hold_module(wdt, false);
	kfree(wdt);
	monitor_dev->wdt = NULL;
}

/* After a failure, each event tries again. */
static void necmon_wdt_update(struct necmon_monitor_dev *monitor_dev,
			      const struct necmon_monitor_event *event)
{
	struct necmon_bus *bus = monitor_dev->bus;

	if (monitor_dev->wdt &&
	    !necmon_watchdog_is_for(bus, monitor_dev->id, &monitor_dev->wdt->device))
		necmon_wdt_remove(monitor_dev);
	if (necmon_watchdog_is_for(bus, monitor_dev->id, NULL))
		monitor_dev->wdt = necmon_class_result(monitor_dev, "watchdog",
						       necmon_wdt_create(monitor_dev));
}

const struct necmon_listener necmon_wdt_listener = {
	.monitor_event = necmon_wdt_update,
	.monitor_removing = necmon_wdt_remove,
};
