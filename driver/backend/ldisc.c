// SPDX-License-Identifier: GPL-2.0
/*
 * The line discipline: a back end that makes a bus of a tty. Programs that open the attached tty
 * are served as one raw stream.
 */
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "backend/backend.h"
#include "backend/close_watch.h"
#include "compat.h"
#include "frontend/stream.h"
#include "frontend/termios.h"

/* An attached tty's disc_data. */
struct necmon_tty {
	struct necmon_bus_dev *bus_dev;
	struct necmon_stream *stream;
	struct necmon_termios termios;
	struct necmon_close_watch *watch;
	struct file *kept; /* keeps the tty open after its holder has gone; or NULL */
	struct ktermios old_lock; /* the tty's termios_locked before it was attached */
};

static inline struct necmon_tty *necmon_tty_of(struct tty_struct *tty)
{
	return tty->disc_data;
}

/* The tty as a bus's serial port: its settings, and sending. */

static size_t necmon_port_write(void *data, const u8 *bytes, size_t count)
{
	struct tty_struct *tty = data;
	ssize_t taken;

	/* The last close shuts the port down before it detaches us. */
	if (tty_io_error(tty))
		return 0;
	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	taken = tty->ops->write(tty, bytes, count);
	if (taken == count)
		clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return max_t(ssize_t, taken, 0);
}

static bool necmon_port_tx_pending(void *data)
{
	struct tty_struct *tty = data;

	return !tty_io_error(tty) && tty_chars_in_buffer(tty);
}

static bool necmon_port_tx_flush(void *data)
{
	struct tty_struct *tty = data;

	if (tty_io_error(tty))
		return true;
	tty_driver_flush_buffer(tty);
	return tty->ops->flush_buffer;
}

/* Takes a reference to the oldest open file, which is normally the holder's. */
static void necmon_port_keep_open(void *data)
{
	struct tty_struct *tty = data;
	struct necmon_tty *attached = necmon_tty_of(tty);
	struct tty_file_private *entry;

	spin_lock(&tty->files_lock);
	list_for_each_entry_reverse(entry, &tty->tty_files, list) {
		if (!attached || attached->kept)
			break;
		attached->kept = get_file_active(&entry->file);
	}
	spin_unlock(&tty->files_lock);
}

static const struct necmon_backend_ops necmon_port_ops = {
	.write = necmon_port_write,
	.tx_pending = necmon_port_tx_pending,
	.tx_flush = necmon_port_tx_flush,
	.keep_open = necmon_port_keep_open,
};

/* Sets the tty to the displays' speed and format, and locks those settings until the release. */
static void necmon_port_claim(struct tty_struct *tty, struct ktermios *old_lock)
{
	struct ktermios termios;

	down_write(&tty->termios_rwsem);
	*old_lock = tty->termios_locked;
	memset(&tty->termios_locked, 0, sizeof(tty->termios_locked));
	termios = tty->termios;
	up_write(&tty->termios_rwsem);

	necmon_termios_make_raw(&termios);
	tty_set_termios(tty, &termios);

	down_write(&tty->termios_rwsem);
	tty->termios_locked.c_iflag = ~0;
	tty->termios_locked.c_cflag = ~0;
	tty->termios_locked.c_line = 1;
	up_write(&tty->termios_rwsem);

	/* Restart the output. We ignore XON and tcflow(), so a stop would last for ever. */
	spin_lock_irq(&tty->NECMON_TTY_FLOW_LOCK);
	tty->NECMON_TTY_TCO_STOPPED = false;
	spin_unlock_irq(&tty->NECMON_TTY_FLOW_LOCK);
	start_tty(tty);
	/* N_TTY stops the receiver when nobody reads, and leaves it so. */
	tty_unthrottle(tty);
}

static void necmon_port_release(struct tty_struct *tty, const struct ktermios *old_lock)
{
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	down_write(&tty->termios_rwsem);
	tty->termios_locked = *old_lock;
	/* After a hangup, the next open() would attach the line discipline that this names. */
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

/*
 * When a UART is unbound, the serial core deletes the tty's device first and hangs up afterwards.
 * The deletion would remove our sysfs files too, and wait for their readers, whom nobody has woken
 * yet. A class interface hears of it in time to remove the bus properly.
 */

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

/*
 * Finds the tty's device, and sees to it that a bus under that is removed before it is.
 * Return: a reference to the device, NULL if the tty has none, or an error pointer.
 */
static struct device *necmon_parent_get(struct tty_struct *tty)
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

static void necmon_parent_exit(void)
{
	if (tty_interface.class)
		class_interface_unregister(&tty_interface);
}

/* To a program that opens it, the attached tty looks like a raw port with displays behind it. */

/* Detach and hangup wake the readers and then wait for them, so a reader must return then. */
static ssize_t necmon_tty_wait_and_read(struct tty_struct *tty, struct file *file, u8 *buf,
					size_t count)
{
	struct necmon_stream *stream = necmon_tty_of(tty)->stream;
	long timeout = necmon_termios_read_timeout(&necmon_tty_of(tty)->termios);

	necmon_close_watch_note_read(necmon_tty_of(tty)->watch, file);
	for (;;) {
		ssize_t size = necmon_stream_read(stream, buf, count);

		if (size > 0)
			return size;
		if (size == -ENODEV || tty_hung_up_p(file) || !timeout)
			return 0;
		if (tty_io_nonblock(tty, file))
			return -EAGAIN;
		timeout = wait_event_interruptible_timeout(tty->read_wait,
							   necmon_stream_readable(stream) ||
								   tty_hung_up_p(file) ||
								   tty_io_nonblock(tty, file),
							   timeout);
		if (timeout < 0)
			return timeout;
	}
}

/* The tty core reads through a small buffer, and calls again for as long as *@cookie is set. */
static ssize_t necmon_tty_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			       void **cookie, unsigned long offset)
{
	ssize_t size = 0;

	if (count && *cookie)
		size = max_t(ssize_t, necmon_stream_read(necmon_tty_of(tty)->stream, buf, count),
			     0);
	else if (count)
		size = necmon_tty_wait_and_read(tty, file, buf, count);
	*cookie = size > 0 && necmon_stream_unread(necmon_tty_of(tty)->stream) ? tty : NULL;
	return size;
}

/* A serial port takes any bytes, so what is no frame is dropped without an error. */
static ssize_t necmon_tty_write(struct tty_struct *tty, struct file *file, const u8 *buf,
				size_t count)
{
	struct necmon_stream_counts counts = {};
	ssize_t taken;

	necmon_close_watch_note_write(necmon_tty_of(tty)->watch, file);
	taken = necmon_stream_write(necmon_tty_of(tty)->stream, buf, count, &counts);
	return taken == -ENODEV ? -EIO : taken;
}

static __poll_t necmon_tty_poll(struct tty_struct *tty, struct file *file, poll_table *table)
{
	poll_wait(file, &tty->read_wait, table);
	return necmon_stream_poll(necmon_tty_of(tty)->stream);
}

static void necmon_tty_flush(struct tty_struct *tty)
{
	/* A UART's last close flushes us just before it shuts down. Our close() comes too late. */
	if (tty->closing)
		necmon_backend_closing(necmon_tty_of(tty)->bus_dev);
	necmon_stream_flush(necmon_tty_of(tty)->stream);
}

/*
 * termios_locked does not cover the speed as a number, which adapters such as the CP210x go by, nor
 * TIOCSSOFTCAR. So no call that sets anything gets as far as the port's driver.
 */
static int necmon_tty_ioctl(NECMON_IOCTL_TTY(tty), unsigned int cmd, unsigned long arg)
{
	if (cmd == TIOCGLCKTRMIOS || cmd == TIOCSLCKTRMIOS)
		return tty_mode_ioctl(tty, cmd, arg);
	return necmon_termios_ioctl(&necmon_tty_of(tty)->termios, cmd, arg);
}

/* Attaching and detaching a tty, and the callbacks from its driver. */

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
	attached->termios = (struct necmon_termios){
		.stream = attached->stream,
		.settings = &tty->termios,
		.lock = &tty->termios_rwsem,
		.is_shared = true,
	};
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
static NECMON_HANGUP_RESULT necmon_ldisc_hangup(struct tty_struct *tty)
{
	necmon_backend_hangup(necmon_tty_of(tty)->bus_dev);
	return (NECMON_HANGUP_RESULT)0;
}

static void necmon_ldisc_receive(struct tty_struct *tty, const u8 *bytes, NECMON_TTY_FLAG *flags,
				 NECMON_TTY_COUNT count)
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
static void necmon_ldisc_set_termios(struct tty_struct *tty, NECMON_KTERMIOS *old)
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
