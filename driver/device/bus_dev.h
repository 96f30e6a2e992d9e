/* SPDX-License-Identifier: GPL-2.0 */
/* Creating, finding and removing the device of a bus. */
#ifndef NECMON_BUS_DEV_H
#define NECMON_BUS_DEV_H

#include "device/device.h"

/**
 * struct necmon_backend - what carries the bytes of a new bus
 * @ops: how to send
 * @data: passed to @ops
 * @parent: the device that the bus appears under, or NULL
 * @port_name: the name of the tty, or of the serdev device
 * @tty_devt: the tty's device number, or 0 for a serdev device
 */
struct necmon_backend {
	const struct necmon_backend_ops *ops;
	void *data;
	struct device *parent;
	const char *port_name;
	dev_t tty_devt;
};

/*
 * Makes a bus with the lowest free number and the module's parameters, and starts its scan.
 * Return: a reference to it, or an error pointer.
 */
struct necmon_bus_dev *necmon_bus_dev_create(const struct necmon_backend *backend);

/* Ends the bus's requests, removes its devices and frees its number. It may be called twice. */
void necmon_bus_dev_remove(struct necmon_bus_dev *bus_dev);

/* Return: a reference to bus @number, or NULL. */
struct necmon_bus_dev *necmon_bus_dev_get(unsigned long number);

/* Return: a reference to the first bus from @number up, whose number is stored there; or NULL. */
struct necmon_bus_dev *necmon_bus_dev_get_next(unsigned long *number);

static inline void necmon_bus_dev_put(struct necmon_bus_dev *bus_dev)
{
	put_device(&bus_dev->dev);
}

#endif
