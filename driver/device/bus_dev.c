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
static DEFINE_XARRAY_ALLOC(ports);

static struct necmon_port *get_within(unsigned long *number, unsigned long last)
{
	struct necmon_port *port;

	xa_lock(&ports);
	port = xa_find(&ports, number, last, XA_PRESENT);
	if (port)
		get_device(&port->dev);
	xa_unlock(&ports);
	return port;
}

struct necmon_port *necmon_port_get_next(unsigned long *number)
{
	return get_within(number, ULONG_MAX);
}

struct necmon_port *necmon_port_get(unsigned long number)
{
	return get_within(&number, number);
}

static int port_suspend(struct device *dev)
{
	necmon_chain_pause(&necmon_to_port(dev)->chain, true);
	return 0;
}

static int port_resume(struct device *dev)
{
	necmon_chain_pause(&necmon_to_port(dev)->chain, false);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(port_pm_ops, port_suspend, port_resume);

static void port_release(struct device *dev)
{
	kfree(necmon_to_port(dev));
}

static const struct device_type port_type = {
	.name = "bus",
	.groups = necmon_bus_groups,
	.release = port_release,
	.pm = pm_sleep_ptr(&port_pm_ops),
};

static struct necmon_port *port_alloc(const struct necmon_port_config *config, unsigned int number)
{
	struct necmon_port *port = kzalloc_obj(*port, GFP_KERNEL);
	struct necmon_bus *bus;

	if (!port)
		return NULL;
	bus = &port->chain.bus;
	bus->line = config->line;
	bus->line_data = config->line_data;
	bus->number = number;
	memcpy(bus->tunables, config->tunables, sizeof(bus->tunables));
	port->chain.tracks_backlight = config->backlight;
	necmon_chain_init(&port->chain, &necmon_display_ops, config->scan);
	necmon_access_init(&port->chain);

	strscpy(port->tty_name, config->tty_name, sizeof(port->tty_name));
	port->tty_devt = config->tty_devt;
	mutex_init(&port->removal_lock);
	INIT_LIST_HEAD(&port->netlink_jobs);
	init_waitqueue_head(&port->files);

	device_initialize(&port->dev);
	port->dev.class = &necmon_class;
	port->dev.type = &port_type;
	port->dev.parent = config->parent;
	port->dev.devt = necmon_chardev_devt(number);
	return port;
}

struct necmon_port *necmon_port_create(const struct necmon_port_config *config)
{
	struct necmon_port *port;
	u32 number;
	int err;

	err = xa_alloc(&ports, &number, NULL, XA_LIMIT(0, NECMON_PORTS_MAX - 1), GFP_KERNEL);
	if (err)
		return ERR_PTR(err);
	port = port_alloc(config, number);
	if (!port) {
		err = -ENOMEM;
		goto err_number;
	}

	/* Whoever hears of the port must be able to use it. */
	dev_set_uevent_suppress(&port->dev, true);
	err = dev_set_name(&port->dev, "necmon%u", number) ?: device_add(&port->dev);
	if (err)
		goto err_port;
	xa_store(&ports, number, port, GFP_KERNEL);
	dev_set_uevent_suppress(&port->dev, false);
	dev_info_ratelimited(&port->dev, "attached to %s\n", port->tty_name);
	kobject_uevent(&port->dev.kobj, KOBJ_ADD);
	necmon_netlink_notify_bus(port, NECMON_CMD_BUS_ADD_NTF);
	necmon_chain_start(&port->chain);
	return port;

err_port:
	/* Its files may have been there for a moment. */
	necmon_chain_stop(&port->chain);
	necmon_access_stop(&port->chain);
	necmon_port_put(port);
err_number:
	xa_erase(&ports, number);
	return ERR_PTR(err);
}

void necmon_port_remove(struct necmon_port *port)
{
	mutex_lock(&port->removal_lock);
	/* Removing a file waits for its readers, so their requests have to end first. */
	necmon_chain_stop(&port->chain);
	necmon_access_stop(&port->chain);
	if (!port->removed) {
		port->removed = true;
		dev_info_ratelimited(&port->dev, "detached from %s\n", port->tty_name);
		wake_up_all(&port->files);
		kill_fasync(&port->fasync, SIGIO, POLL_HUP);
		device_del(&port->dev);
		/* The next port with this number must not be announced before this is. */
		xa_store(&ports, port->chain.bus.number, NULL, GFP_KERNEL);
		necmon_netlink_notify_bus(port, NECMON_CMD_BUS_DEL_NTF);
		xa_erase(&ports, port->chain.bus.number);
	}
	mutex_unlock(&port->removal_lock);
}
