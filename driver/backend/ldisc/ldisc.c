// SPDX-License-Identifier: GPL-2.0
/* Attaching and detaching, and what the tty tells us. */
#include "backend/ldisc/ldisc.h"

#include <linux/module.h>
#include <linux/slab.h>

#include "compat.h"
#include "device/params.h"

#define RECEIVE_ROOM 4096

static struct necmon_transport *necmon_ldisc_transport(struct tty_struct *tty)
{
	struct necmon_tty *attached = tty->disc_data;

	return &attached->bus_dev->bus.transport;
}

static struct necmon_bus_dev *necmon_ldisc_attach(struct tty_struct *tty)
{
	struct necmon_bus_dev_config config = {
		.backend = &necmon_port_ops,
		.backend_data = tty,
		.parent = necmon_parent_get(tty),
		.tty_name = tty_name(tty),
		.tty_devt = tty_devnum(tty),
	};
	struct necmon_bus_dev *bus_dev;

	if (IS_ERR(config.parent))
		return ERR_CAST(config.parent);
	necmon_params_get(&config);
	bus_dev = necmon_bus_dev_create(&config);
	put_device(config.parent);
	return bus_dev;
}

static int necmon_ldisc_open(struct tty_struct *tty)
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

	necmon_port_claim(tty, &attached->old_lock);
	attached->bus_dev = necmon_ldisc_attach(tty);
	if (IS_ERR(attached->bus_dev)) {
		err = PTR_ERR(attached->bus_dev);
		goto err_line;
	}
	attached->stream = necmon_stream_open(attached->bus_dev, NECMON_STREAM_TTY, &tty->read_wait,
					      &tty->fasync);
	if (!attached->stream)
		goto err_port;
	tty->disc_data = attached;
	attached->watch = necmon_close_watch_start(tty);
	if (IS_ERR(attached->watch)) {
		err = PTR_ERR(attached->watch);
		goto err_stream;
	}
	tty->receive_room = RECEIVE_ROOM;
	return 0;

err_stream:
	tty->disc_data = NULL;
	necmon_stream_close(attached->stream);
err_port:
	necmon_bus_dev_remove(attached->bus_dev);
	necmon_bus_dev_put(attached->bus_dev);
err_line:
	necmon_port_release(tty, &attached->old_lock);
	kfree(attached);
	return err;
}

static void necmon_ldisc_close(struct tty_struct *tty)
{
	struct necmon_tty *attached = tty->disc_data;

	necmon_close_watch_stop(attached->watch);
	necmon_bus_dev_remove(attached->bus_dev);
	necmon_stream_close(attached->stream);
	necmon_bus_dev_put(attached->bus_dev);
	necmon_port_release(tty, &attached->old_lock);
	tty->disc_data = NULL;
	kfree(attached);
}

/* The close that follows has to wait for the tty's users; our other users need not. */
static void necmon_ldisc_hangup(struct tty_struct *tty)
{
	necmon_transport_stop(necmon_ldisc_transport(tty));
}

static void necmon_ldisc_receive(struct tty_struct *tty, const u8 *bytes,
				 const NECMON_TTY_FLAG *flags, NECMON_TTY_COUNT count)
{
	struct necmon_transport *tp = necmon_ldisc_transport(tty);
	size_t start = 0;

	necmon_transport_lock(tp);
	/* Leaving a bad byte out spoils its frame for sure, which the check byte might not. */
	for (size_t i = 0; flags && i < count; i++) {
		if (flags[i] == TTY_NORMAL)
			continue;
		tp->stats[NECMON_STAT_RX_LINE_ERRORS]++;
		necmon_transport_rx(tp, bytes + start, i - start);
		start = i + 1;
	}
	necmon_transport_rx(tp, bytes + start, count - start);
	necmon_transport_run_and_unlock(tp);
}

/* This may come from an interrupt, with the port's lock held. */
static void necmon_ldisc_write_wakeup(struct tty_struct *tty)
{
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	necmon_transport_wake(necmon_ldisc_transport(tty));
}

/* Only a pty's master gets here. termios_locked does not keep the figures that TCGETS2 reports. */
static void necmon_ldisc_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	if (!old)
		return;
	tty->termios.c_ispeed = old->c_ispeed;
	tty->termios.c_ospeed = old->c_ospeed;
}

static struct tty_ldisc_ops ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "necmon",
	.open = necmon_ldisc_open,
	.close = necmon_ldisc_close,
	.hangup = necmon_ldisc_hangup,
	.receive_buf = necmon_ldisc_receive,
	.write_wakeup = necmon_ldisc_write_wakeup,
	.set_termios = necmon_ldisc_set_termios,
	.read = necmon_tty_read,
	.write = necmon_tty_write,
	.poll = necmon_tty_poll,
	.ioctl = necmon_tty_ioctl,
	.flush_buffer = necmon_tty_flush,
};

int __init necmon_ldisc_init(void)
{
	int err = necmon_close_watch_init();

	if (err)
		return err;
	ldisc_ops.num = necmon_params_ldisc();
	err = tty_register_ldisc(&ldisc_ops);
	if (err)
		necmon_close_watch_exit();
	return err;
}

void necmon_ldisc_exit(void)
{
	tty_unregister_ldisc(&ldisc_ops);
	necmon_parent_exit();
	necmon_close_watch_exit();
}
