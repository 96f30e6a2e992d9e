// SPDX-License-Identifier: GPL-2.0
/* Attaching and detaching, and what the tty tells us. */
#include "backend/ldisc/ldisc.h"

#include <linux/module.h>
#include <linux/slab.h>

#include "compat.h"
#include "device/params.h"

#define RECEIVE_ROOM 4096

static struct necmon_bus *bus_of(struct tty_struct *tty)
{
	struct necmon_tty *attached = tty->disc_data;

	return &attached->port->chain.bus;
}

static struct necmon_port *create_port(struct tty_struct *tty)
{
	struct necmon_port_config config = {
		.line = &necmon_tty_line_ops,
		.line_data = tty,
		.parent = necmon_parent_get(tty),
		.tty_name = tty_name(tty),
		.tty_devt = tty_devnum(tty),
	};
	struct necmon_port *port;

	if (IS_ERR(config.parent))
		return ERR_CAST(config.parent);
	necmon_params_get(&config);
	port = necmon_port_create(&config);
	put_device(config.parent);
	return port;
}

static int ldisc_open(struct tty_struct *tty)
{
	struct necmon_tty *attached;
	int err = -ENOMEM;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's master has no settings of its own. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;
	attached = kzalloc_obj(*attached, GFP_KERNEL);
	if (!attached)
		return -ENOMEM;

	necmon_line_claim(tty, &attached->old_lock);
	attached->port = create_port(tty);
	if (IS_ERR(attached->port)) {
		err = PTR_ERR(attached->port);
		goto err_line;
	}
	attached->stream = necmon_stream_open(attached->port, NECMON_STREAM_TTY, &tty->read_wait,
					      &tty->fasync);
	if (!attached->stream)
		goto err_port;
	tty->disc_data = attached;
	attached->closes = necmon_closes_watch(tty);
	if (IS_ERR(attached->closes)) {
		err = PTR_ERR(attached->closes);
		goto err_stream;
	}
	tty->receive_room = RECEIVE_ROOM;
	return 0;

err_stream:
	tty->disc_data = NULL;
	necmon_stream_close(attached->stream);
err_port:
	necmon_port_remove(attached->port);
	necmon_port_put(attached->port);
err_line:
	necmon_line_release(tty, &attached->old_lock);
	kfree(attached);
	return err;
}

static void ldisc_close(struct tty_struct *tty)
{
	struct necmon_tty *attached = tty->disc_data;

	necmon_closes_unwatch(attached->closes);
	necmon_port_remove(attached->port);
	necmon_stream_close(attached->stream);
	necmon_port_put(attached->port);
	necmon_line_release(tty, &attached->old_lock);
	tty->disc_data = NULL;
	kfree(attached);
}

/* The close that follows has to wait for the tty's users; our other users need not. */
static void ldisc_hangup(struct tty_struct *tty)
{
	necmon_bus_stop(bus_of(tty));
}

static void ldisc_receive(struct tty_struct *tty, const u8 *bytes, const NECMON_TTY_FLAG *flags,
			  NECMON_TTY_COUNT count)
{
	struct necmon_bus *bus = bus_of(tty);
	size_t start = 0;

	necmon_bus_lock(bus);
	/* Leaving a bad byte out spoils its frame for sure, which the check byte might not. */
	for (size_t i = 0; flags && i < count; i++) {
		if (flags[i] == TTY_NORMAL)
			continue;
		bus->stats[NECMON_STAT_RX_LINE_ERRORS]++;
		necmon_bus_receive(bus, bytes + start, i - start);
		start = i + 1;
	}
	necmon_bus_receive(bus, bytes + start, count - start);
	necmon_bus_unlock(bus);
}

/* This may come from an interrupt, with the port's lock held. */
static void ldisc_write_wakeup(struct tty_struct *tty)
{
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	necmon_bus_wake(bus_of(tty));
}

/* Only a pty's master gets here. termios_locked does not keep the figures that TCGETS2 reports. */
static void ldisc_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	if (!old)
		return;
	tty->termios.c_ispeed = old->c_ispeed;
	tty->termios.c_ospeed = old->c_ospeed;
}

static struct tty_ldisc_ops ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "necmon",
	.open = ldisc_open,
	.close = ldisc_close,
	.hangup = ldisc_hangup,
	.receive_buf = ldisc_receive,
	.write_wakeup = ldisc_write_wakeup,
	.set_termios = ldisc_set_termios,
	.read = necmon_client_read,
	.write = necmon_client_write,
	.poll = necmon_client_poll,
	.ioctl = necmon_client_ioctl,
	.flush_buffer = necmon_client_flush,
};

int __init necmon_ldisc_init(void)
{
	int err = necmon_closes_init();

	if (err)
		return err;
	ldisc_ops.num = necmon_params_ldisc();
	err = tty_register_ldisc(&ldisc_ops);
	if (err)
		necmon_closes_exit();
	return err;
}

void necmon_ldisc_exit(void)
{
	tty_unregister_ldisc(&ldisc_ops);
	necmon_parent_exit();
	necmon_closes_exit();
}
