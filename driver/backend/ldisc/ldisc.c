// SPDX-License-Identifier: GPL-2.0
/* Attaching and detaching a tty, and the callbacks from its driver. */
#include "backend/ldisc/ldisc.h"

#include <linux/file.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "compat.h"

#define RECEIVE_ROOM 4096

static unsigned int ldisc = N_DEVELOPMENT;

/* The tty core falls back on N_TTY and then on N_NULL, and would let us replace either. */
static int necmon_ldisc_param_set(const char *text, const struct kernel_param *param)
{
	unsigned int number;

	if (!text || kstrtouint(text, 0, &number) || number == N_TTY || number == N_NULL ||
	    number >= NR_LDISCS)
		return -EINVAL;
	ldisc = number;
	return 0;
}

static const struct kernel_param_ops ldisc_param_ops = {
	.set = necmon_ldisc_param_set,
	.get = param_get_uint,
};
module_param_cb(ldisc, &ldisc_param_ops, &ldisc, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (29)");

static struct necmon_bus_dev *necmon_ldisc_attach(struct tty_struct *tty)
{
	struct necmon_backend backend = {
		.ops = &necmon_port_ops,
		.data = tty,
		.parent = necmon_parent_get(tty),
		.port_name = tty_name(tty),
		.tty_devt = tty_devnum(tty),
	};
	struct necmon_bus_dev *bus_dev;

	if (IS_ERR(backend.parent))
		return ERR_CAST(backend.parent);
	bus_dev = necmon_bus_dev_create(&backend);
	put_device(backend.parent);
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
		goto err_port;
	}
	attached->stream = necmon_stream_open(attached->bus_dev, NECMON_STREAM_TTY, &tty->read_wait,
					      &tty->fasync);
	if (!attached->stream)
		goto err_bus;
	tty->disc_data = attached;
	attached->watch = necmon_close_watch_start(tty, attached->stream);
	if (IS_ERR(attached->watch)) {
		err = PTR_ERR(attached->watch);
		goto err_stream;
	}
	tty->receive_room = RECEIVE_ROOM;
	return 0;

err_stream:
	tty->disc_data = NULL;
	necmon_stream_close(attached->stream);
err_bus:
	necmon_bus_dev_remove(attached->bus_dev);
	necmon_bus_dev_put(attached->bus_dev);
err_port:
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
	if (attached->kept)
		fput(attached->kept);
	kfree(attached);
}

/* The close that follows a hangup has to wait for the tty's users. Fail all other requests now. */
static void necmon_ldisc_hangup(struct tty_struct *tty)
{
	necmon_backend_hangup(necmon_tty_of(tty)->bus_dev);
}

static void necmon_ldisc_receive(struct tty_struct *tty, const u8 *bytes,
				 const NECMON_TTY_FLAG *flags, NECMON_TTY_COUNT count)
{
	BUILD_BUG_ON(TTY_NORMAL != 0);
	necmon_backend_rx(necmon_tty_of(tty)->bus_dev, bytes, (const u8 *)flags, count);
}

/* This may come from an interrupt, with the port's lock held. */
static void necmon_ldisc_write_wakeup(struct tty_struct *tty)
{
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	necmon_backend_tx_wakeup(necmon_tty_of(tty)->bus_dev);
}

/*
 * Only a change through a pty's master gets here. termios_locked does not protect the speed as a
 * number, which TCGETS2 reports, so that is put back.
 */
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
	ldisc_ops.num = ldisc;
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
