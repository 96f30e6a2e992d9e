// SPDX-License-Identifier: GPL-2.0
/*
 * The watchdog device of the display that holds this computer.
 *
 * The watchdog core is made for chips that never go away: its open() takes no lock against
 * unregistering, and crashes if it loses that race. So a device stays until the module is unloaded.
 * It serves one display after another, and fails with -ENODEV in between.
 */
#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/rcupdate.h>
#include <linux/rwsem.h>
#include <linux/slab.h>

#include "compat.h"
#include "device/device.h"
#include "watchdog/watchdog.h"

static bool nowayout = WATCHDOG_NOWAYOUT;
module_param(nowayout, bool, 0444);
MODULE_PARM_DESC(nowayout,
		 "An armed watchdog cannot be stopped (" __MODULE_STRING(WATCHDOG_NOWAYOUT) ")");

struct necmon_wdt {
	struct watchdog_device device;
	struct list_head node;
	struct rw_semaphore bus_lock; /* read during each operation */
	struct necmon_bus *bus; /* or NULL; written under both bus_lock and wdts_lock */
	atomic_t holds_module;
};

static DEFINE_MUTEX(wdts_lock); /* guards all that follows */
static LIST_HEAD(wdts);
static struct device *parent; /* of them all */
static typeof(&watchdog_register_device) core_register;
static typeof(&watchdog_unregister_device) core_unregister;

static bool unloading;

/*
 * The module stays while a display is armed. The core would see to that if the operations had an
 * owner, but it would also keep the module after a detach, unless the feeder had closed with a "V".
 */
static void necmon_wdt_hold_module(struct necmon_wdt *wdt, bool hold)
{
	hold = hold && try_module_get(THIS_MODULE);
	if (atomic_xchg(&wdt->holds_module, hold))
		module_put(THIS_MODULE);
}

static int necmon_wdt_call(struct watchdog_device *device, enum necmon_watchdog_op op,
			   unsigned int timeout)
{
	struct necmon_wdt *wdt = container_of(device, struct necmon_wdt, device);
	int err = -ENODEV;

	down_read(&wdt->bus_lock);
	if (wdt->bus) {
		err = necmon_watchdog_call(wdt->bus, device, op, timeout);
		necmon_wdt_hold_module(wdt, READ_ONCE(wdt->bus->watchdog->want_armed));
	}
	up_read(&wdt->bus_lock);
	return err;
}

static int necmon_wdt_start(struct watchdog_device *device)
{
	return necmon_wdt_call(device, NECMON_WATCHDOG_START, 0);
}

/* It cannot fail, since the feeder is going whatever we say. */
static int necmon_wdt_stop(struct watchdog_device *device)
{
	/* See necmon_wdt_exit(). */
	if (unloading)
		synchronize_rcu_tasks();
	necmon_wdt_call(device, NECMON_WATCHDOG_STOP, 0);
	return 0;
}

static int necmon_wdt_ping(struct watchdog_device *device)
{
	return necmon_wdt_call(device, NECMON_WATCHDOG_PING, 0);
}

static int necmon_wdt_set_timeout(struct watchdog_device *device, unsigned int timeout)
{
	return necmon_wdt_call(device, NECMON_WATCHDOG_SET_TIMEOUT, timeout);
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
 * works without it.
 */
static int necmon_wdt_register(struct necmon_wdt *wdt)
{
	if (!core_register)
		core_register = try_then_request_module(symbol_get(watchdog_register_device),
							"watchdog");
	if (!core_unregister)
		core_unregister = symbol_get(watchdog_unregister_device);
	if (!core_register || !core_unregister)
		return -ENOENT;
	if (IS_ERR_OR_NULL(parent))
		parent = root_device_register("necmon");
	wdt->device.parent = parent;
	return PTR_ERR_OR_ZERO(parent) ?: core_register(&wdt->device);
}

static void necmon_wdt_set_bus(struct necmon_wdt *wdt, struct necmon_bus *bus)
{
	down_write(&wdt->bus_lock);
	wdt->bus = bus;
	necmon_wdt_hold_module(wdt, bus && READ_ONCE(bus->watchdog->want_armed));
	up_write(&wdt->bus_lock);
}

/* Return: NULL if the watchdog has moved on meanwhile, or an error pointer. */
static struct necmon_wdt *necmon_wdt_create(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_wdt *wdt = kzalloc_obj(*wdt, GFP_KERNEL);
	int err = 0;

	if (!wdt)
		return ERR_PTR(-ENOMEM);
	init_rwsem(&wdt->bus_lock);
	wdt->device.info = &info;
	wdt->device.ops = &ops;
	wdt->device.max_hw_heartbeat_ms = NECMON_PERIOD_MAX * MSEC_PER_SEC;
	watchdog_set_nowayout(&wdt->device, nowayout);

	if (necmon_watchdog_claim(bus, id, &wdt->device, true)) {
		necmon_wdt_set_bus(wdt, bus);
		err = necmon_wdt_register(wdt);
		if (!err) {
			list_add_tail(&wdt->node, &wdts);
			return wdt;
		}
		necmon_watchdog_release(bus, &wdt->device);
		necmon_wdt_set_bus(wdt, NULL);
	}
	kfree(wdt);
	return ERR_PTR(err);
}

/* Takes the oldest device that is free, which a feeder may still have open. Return: as above. */
static struct necmon_wdt *necmon_wdt_take(struct necmon_bus *bus, unsigned int id)
{
	struct necmon_wdt *wdt;

	lockdep_assert_held(&wdts_lock);
	list_for_each_entry(wdt, &wdts, node) {
		if (wdt->bus)
			continue;
		if (!necmon_watchdog_claim(bus, id, &wdt->device, false))
			return NULL;
		necmon_wdt_set_bus(wdt, bus);
		return wdt;
	}
	return necmon_wdt_create(bus, id);
}

static struct attribute *no_attrs[] = { NULL };
static const struct attribute_group directory = { .name = "watchdog", .attrs = no_attrs };

/* Makes watchdog/watchdogN in the monitor's directory. */
static int necmon_wdt_link(struct necmon_monitor_dev *monitor_dev)
{
	const struct watchdog_device *device = &monitor_dev->wdt->device;
	struct kobject *kobj = &monitor_dev->dev.kobj;
	char name[sizeof("watchdog") + 11];
	struct device *child;
	int err;

	snprintf(name, sizeof(name), "watchdog%d", device->id);
	child = device_find_child_by_name(device->parent, name);
	if (!child)
		return -ENODEV;
	err = sysfs_create_group(kobj, &directory) ?:
		      sysfs_add_link_to_group(kobj, directory.name, &child->kobj, name);
	put_device(child);
	return err;
}

static void necmon_wdt_remove(struct necmon_monitor_dev *monitor_dev)
{
	struct necmon_wdt *wdt = monitor_dev->wdt;
	struct kernfs_node *linked;

	if (!wdt)
		return;
	/* This ends the operations that are waiting for the display. */
	necmon_watchdog_release(monitor_dev->bus, &wdt->device);
	linked = sysfs_get_dirent(monitor_dev->dev.kobj.sd, directory.name);
	if (linked)
		sysfs_remove_group(&monitor_dev->dev.kobj, &directory);
	sysfs_put(linked);
	mutex_lock(&wdts_lock);
	necmon_wdt_set_bus(wdt, NULL);
	mutex_unlock(&wdts_lock);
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
	if (!necmon_watchdog_is_for(bus, monitor_dev->id, NULL))
		return;
	mutex_lock(&wdts_lock);
	monitor_dev->wdt = necmon_class_result(monitor_dev, "watchdog",
					       necmon_wdt_take(bus, monitor_dev->id));
	mutex_unlock(&wdts_lock);
	if (monitor_dev->wdt && necmon_wdt_link(monitor_dev))
		dev_warn_ratelimited(&monitor_dev->dev, "cannot link its watchdog\n");
}

/*
 * The core first deletes the device file, then stops a device that is active and asks for it, and
 * only then clears the pointer that its open() uses. So stop() is where we wait for the last opens.
 * They do not sleep if the device is active, so one grace period of tasks RCU sees them through.
 */
static void necmon_wdt_exit(void)
{
	struct necmon_wdt *wdt, *next;

	unloading = true;
	list_for_each_entry_safe(wdt, next, &wdts, node) {
		clear_bit(WDOG_NO_WAY_OUT, &wdt->device.status);
		set_bit(WDOG_ACTIVE, &wdt->device.status);
		watchdog_stop_on_unregister(&wdt->device);
		core_unregister(&wdt->device);
		kfree(wdt);
	}
	if (!IS_ERR_OR_NULL(parent))
		root_device_unregister(parent);
	if (core_unregister)
		symbol_put(watchdog_unregister_device);
	if (core_register)
		symbol_put(watchdog_register_device);
}

const struct necmon_listener necmon_wdt_listener = {
	.monitor_event = necmon_wdt_update,
	.monitor_removing = necmon_wdt_remove,
	.exit = necmon_wdt_exit,
};
