// SPDX-License-Identifier: GPL-2.0
#include <linux/compat.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "device/device.h"
#include "frontend/frontend.h"
#include "frontend/stream.h"
#include "frontend/termios.h"

/* Writes up to this size are not mixed with those of others who share the open file. */
#define CHUNK 4096

/* The size of a 32-bit program's struct serial_struct, which the tty core keeps to itself. */
#define SERIAL_STRUCT32_SIZE 60

#define MODEM_LINES (TIOCM_DTR | TIOCM_RTS | TIOCM_CTS | TIOCM_DSR | TIOCM_CAR)

struct client {
	struct necmon_bus_dev *bus_dev;
	struct necmon_stream *stream;
	struct fasync_struct *fasync;
	struct necmon_termios termios;
	struct ktermios settings;
	struct rw_semaphore settings_lock;
};

static unsigned int chardev_major;

static int necmon_chardev_open(struct inode *inode, struct file *file)
{
	struct necmon_bus_dev *bus_dev = necmon_bus_dev_get(iminor(inode));
	enum necmon_stream_kind kind = NECMON_STREAM_FILE;
	struct client *client;

	if (!bus_dev)
		return -ENODEV;
	if (!(file->f_mode & FMODE_READ))
		kind = NECMON_STREAM_WRITE_ONLY;
	client = kzalloc_obj(*client, GFP_KERNEL_ACCOUNT);
	if (!client)
		goto err_bus;
	client->bus_dev = bus_dev;
	client->stream = necmon_stream_open(bus_dev, kind, &bus_dev->files, &client->fasync);
	if (!client->stream)
		goto err_client;
	necmon_termios_make_raw(&client->settings);
	init_rwsem(&client->settings_lock);
	client->termios = (struct necmon_termios){
		.stream = client->stream,
		.settings = &client->settings,
		.lock = &client->settings_lock,
	};
	file->private_data = client;
	return stream_open(inode, file);

err_client:
	kfree(client);
err_bus:
	necmon_bus_dev_put(bus_dev);
	return -ENOMEM;
}

static int necmon_chardev_release(struct inode *inode, struct file *file)
{
	struct client *client = file->private_data;

	necmon_stream_close(client->stream);
	necmon_bus_dev_put(client->bus_dev);
	kfree(client);
	return 0;
}

static ssize_t necmon_chardev_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct client *client = file->private_data;
	long timeout = necmon_termios_read_timeout(&client->termios);
	u8 bytes[NECMON_FRAME_MAX];
	size_t done = 0;

	while (done < count) {
		ssize_t size = necmon_stream_read(client->stream, bytes,
						  min(count - done, sizeof(bytes)));

		if (size > 0 && copy_to_user(buf + done, bytes, size))
			size = -EFAULT;
		if (size > 0) {
			done += size;
			continue;
		}
		if (done || (size == -EAGAIN && !timeout))
			break;
		if (size != -EAGAIN || file->f_flags & O_NONBLOCK)
			return size;
		timeout = wait_event_interruptible_timeout(client->bus_dev->files,
							   necmon_stream_readable(client->stream),
							   timeout);
		if (timeout < 0)
			return timeout;
	}
	return done;
}

static ssize_t necmon_chardev_write_chunk(struct client *client, const char __user *buf,
					  size_t count, struct necmon_stream_counts *counts)
{
	u8 *bytes = memdup_user(buf, count);
	ssize_t taken;

	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	taken = necmon_stream_write(client->stream, bytes, count, counts);
	kfree(bytes);
	return taken;
}

static ssize_t necmon_chardev_write(struct file *file, const char __user *buf, size_t count,
				    loff_t *pos)
{
	struct necmon_stream_counts counts = {};
	size_t done = 0;

	while (done < count && !(done && signal_pending(current))) {
		ssize_t taken = necmon_chardev_write_chunk(file->private_data, buf + done,
							   min_t(size_t, count - done, CHUNK),
							   &counts);

		if (taken < 0 && !done)
			return taken;
		if (taken < 0)
			break;
		done += taken;
		cond_resched();
	}
	/* An error must mean that nothing was sent. */
	return counts.rejected && !counts.accepted ? -EINVAL : (ssize_t)done;
}

static __poll_t necmon_chardev_poll(struct file *file, poll_table *table)
{
	struct client *client = file->private_data;

	poll_wait(file, &client->bus_dev->files, table);
	return necmon_stream_poll(client->stream);
}

/* A file gets SIGIO for its own replies, and for events of the whole bus, such as its removal. */
static int necmon_chardev_fasync(int fd, struct file *file, int on)
{
	struct client *client = file->private_data;
	int err = fasync_helper(fd, file, on, &client->fasync);

	if (err >= 0)
		err = fasync_helper(fd, file, on, &client->bus_dev->fasync);
	if (err < 0)
		fasync_helper(fd, file, false, &client->fasync);
	return err;
}

/*
 * Serial libraries also make the calls that the tty core would answer. Here they succeed and do
 * nothing: an open file gives no power over the real port, or over other clients.
 */
static long necmon_chardev_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct client *client = file->private_data;
	int __user *user = (int __user *)arg;
	size_t size;

	/* A program that polls FIONREAD has no other way to learn of the removal. */
	if (READ_ONCE(client->bus_dev->bus.transport.stopped) &&
	    !necmon_stream_unread(client->stream))
		return -ENODEV;

	switch (cmd) {
	case TIOCEXCL:
	case TIOCNXCL:
	case TCSBRK: /* also tcdrain() */
	case TCSBRKP:
	case TIOCSBRK:
	case TIOCCBRK:
	case TIOCMSET:
	case TIOCMBIS:
	case TIOCMBIC:
	case TIOCSSERIAL:
		return 0;
	case TIOCGEXCL:
		return put_user(0, user);
	case TIOCMGET:
		return put_user(MODEM_LINES, user);
	case TIOCGSERIAL:
		size = in_compat_syscall() ? SERIAL_STRUCT32_SIZE : sizeof(struct serial_struct);
		return clear_user(user, size) ? -EFAULT : 0;
	case TIOCGWINSZ: /* musl's isatty() */
		return clear_user(user, sizeof(struct winsize)) ? -EFAULT : 0;
	default:
		return necmon_termios_ioctl(&client->termios, cmd, arg);
	}
}

static const struct file_operations fops = {
	.owner = THIS_MODULE,
	.open = necmon_chardev_open,
	.release = necmon_chardev_release,
	.read = necmon_chardev_read,
	.write = necmon_chardev_write,
	.poll = necmon_chardev_poll,
	.fasync = necmon_chardev_fasync,
	.unlocked_ioctl = necmon_chardev_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

fmode_t necmon_chardev_mode(unsigned int fd, const struct necmon_bus_dev *bus_dev)
{
	struct file *file = fget(fd);
	fmode_t mode = 0;

	if (!file)
		return 0;
	if (file->f_op == &fops && ((struct client *)file->private_data)->bus_dev == bus_dev)
		mode = file->f_mode & (FMODE_READ | FMODE_WRITE);
	fput(file);
	return mode;
}

int __init necmon_chardev_init(unsigned int *major)
{
	int result = __register_chrdev(0, 0, NECMON_BUSES_MAX, "necmon", &fops);

	if (result < 0)
		return result;
	chardev_major = result;
	*major = result;
	return 0;
}

void necmon_chardev_exit(void)
{
	__unregister_chrdev(chardev_major, 0, NECMON_BUSES_MAX, "necmon");
}
