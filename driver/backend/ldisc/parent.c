// SPDX-License-Identifier: GPL-2.0
/*
 * When a UART is unbound, the serial core deletes the tty's device first and hangs up afterwards.
 * The deletion would remove our sysfs files too, and wait for their readers, whom nobody has woken
 * yet. A class interface hears of it in time to remove the bus properly.
 */
#include "compat.h"
#include "backend/ldisc/ldisc.h"

static void necmon_parent_removed(NECMON_INTERFACE_PARAMS(dev))
{
	struct necmon_bus_dev *bus_dev;

	for (unsigned long number = 0; (bus_dev = necmon_bus_dev_get_next(&number)); number++) {
		if (bus_dev->dev.parent == dev)
			necmon_bus_dev_remove(bus_dev);
		necmon_bus_dev_put(bus_dev);
	}
}

static struct class_interface tty_interface = { .remove_dev = necmon_parent_removed };
static DEFINE_MUTEX(tty_interface_lock);

/* The tty class is not exported, so we learn it from the first tty. */
static int necmon_parent_watch(struct device *dev)
{
	int err = 0;

	mutex_lock(&tty_interface_lock);
	if (!tty_interface.class) {
		tty_interface.class = dev->class;
		err = class_interface_register(&tty_interface);
		if (err)
			tty_interface.class = NULL;
	}
	mutex_unlock(&tty_interface_lock);
	return err;
}

struct device *necmon_parent_get(struct tty_struct *tty)
{
	int err;

	if (!tty->dev)
		return NULL;
	err = necmon_parent_watch(tty->dev);
	if (err)
		return ERR_PTR(err);
	/* A tty that stayed open while its UART was unbound and bound again has the old device. */
	return class_find_device_by_devt(tty->dev->class, tty_devnum(tty)) ?: ERR_PTR(-ENODEV);
}

void necmon_parent_exit(void)
{
	if (tty_interface.class)
		class_interface_unregister(&tty_interface);
}
