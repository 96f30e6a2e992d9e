// SPDX-License-Identifier: GPL-2.0
/*
 * When a UART is unbound, the serial core deletes the tty's device first and hangs up afterwards.
 * That would take our sysfs files away under us, after waiting for readers whom nobody has woken.
 * A class interface hears of the deletion in time.
 */
#include "compat.h"
#include "backend/ldisc/ldisc.h"

static void remove_children(NECMON_INTERFACE_PARAMS(dev))
{
	struct necmon_port *port;

	for (unsigned long number = 0; (port = necmon_port_get_next(&number)); number++) {
		if (port->dev.parent == dev)
			necmon_port_remove(port);
		necmon_port_put(port);
	}
}

static struct class_interface tty_interface = { .remove_dev = remove_children };
static DEFINE_MUTEX(tty_interface_lock);

/* The tty class is not exported, so we learn it from the first tty. */
static int watch(struct device *dev)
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
	err = watch(tty->dev);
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
