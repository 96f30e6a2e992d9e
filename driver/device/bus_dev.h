/* SPDX-License-Identifier: GPL-2.0 */
/* A port: a chain as user space sees it, as the numbered device necmonN. */
#ifndef NECMON_BUS_DEV_H
#define NECMON_BUS_DEV_H

#include <linux/device.h>

#include "core/bus.h"

#define NECMON_BUSES_MAX    256
#define NECMON_ADDRESS_SIZE 280

extern struct class necmon_class;

/**
 * struct necmon_bus_dev_config - what a new port is made from
 * @backend: the way out
 * @backend_data: for @backend's own use
 * @parent: the device to appear under, or NULL
 * @tty_name: the name of the tty
 * @tty_devt: its device number
 * @tunables: by &enum necmon_tunable
 * @scan: the IDs to probe
 * @backlight: give each display a backlight class device
 */
struct necmon_bus_dev_config {
	const struct necmon_backend_ops *backend;
	void *backend_data;
	struct device *parent;
	const char *tty_name;
	dev_t tty_devt;
	u32 tunables[NECMON_TUNABLES];
	DECLARE_BITMAP(scan, NECMON_IDS);
	bool backlight;
};

/**
 * struct necmon_bus_dev - a port; it lives for as long as @dev has references, removed or not
 * @dev: its device
 * @bus: its chain, whose bus has the port's number
 * @tty_name: the name of the tty
 * @tty_devt: its device number
 * @address: where a relay takes its frames, or empty; under the bus lock
 * @removal_lock: held throughout necmon_bus_dev_remove()
 * @removed: that has been done
 * @monitor_devs: by monitor ID; only the chain's publisher uses them
 * @netlink_jobs: the netlink requests in progress; under the bus lock
 * @busy_streams: how many streams have a request on the bus; under the bus lock
 * @files: where users of the character device wait
 * @fasync: those of them who want SIGIO
 */
struct necmon_bus_dev {
	struct device dev;
	struct necmon_bus bus;
	char tty_name[64];
	dev_t tty_devt;
	char address[NECMON_ADDRESS_SIZE];
	struct mutex removal_lock; /* see above */
	bool removed;
	struct necmon_monitor_dev *monitor_devs[NECMON_IDS];
	struct list_head netlink_jobs;
	unsigned int busy_streams;
	wait_queue_head_t files;
	struct fasync_struct *fasync;
};

/**
 * necmon_bus_dev_create() - make a port with the lowest free number, and start it
 * @config: what from
 *
 * Return: a reference to the port, or an error pointer.
 */
struct necmon_bus_dev *necmon_bus_dev_create(const struct necmon_bus_dev_config *config);

/**
 * necmon_bus_dev_remove() - end a port's requests, remove its devices and give up its number
 * @bus_dev: the port; it may have been removed before
 */
void necmon_bus_dev_remove(struct necmon_bus_dev *bus_dev);

/**
 * necmon_bus_dev_get_next() - find a port
 * @number: the lowest number that will do; gets the port's
 *
 * Return: a reference to the port, or NULL.
 */
struct necmon_bus_dev *necmon_bus_dev_get_next(unsigned long *number);

/**
 * necmon_bus_dev_get() - find a port by its number
 * @number: the number
 *
 * Return: a reference to the port, or NULL.
 */
struct necmon_bus_dev *necmon_bus_dev_get(unsigned long number);

/**
 * necmon_bus_dev_put() - drop a reference
 * @bus_dev: the port
 */
static inline void necmon_bus_dev_put(struct necmon_bus_dev *bus_dev)
{
	put_device(&bus_dev->dev);
}

/**
 * necmon_to_bus_dev() - the port that a device is
 * @dev: the device
 *
 * Return: the port.
 */
static inline struct necmon_bus_dev *necmon_to_bus_dev(struct device *dev)
{
	return container_of(dev, struct necmon_bus_dev, dev);
}

#endif
