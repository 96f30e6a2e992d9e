// SPDX-License-Identifier: GPL-2.0
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "device/device.h"
#include "frontend/frontend.h"
#include "frontend/stream.h"

/* Writes up to this size are not mixed with those of others who share the open file. */
#define CHUNK 4096

struct client {
	struct necmon_bus_dev *bus_dev;
	struct necmon_stream *stream;
	struct fasync_struct *fasync;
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
	u8 bytes[NECMON_FRAME_MAX];
	size_t done = 0;

	while (done < count) {
		ssize_t size = necmon_stream_read(client->stream, bytes,
						  min(count - done, sizeof(bytes)));

		if (size > 0 && copy_to_user(buf + done, bytes, size))
			size = -EFAULT;
		if (size > 0)
			done += size;
		else if (done)
			break;
		else if (size != -EAGAIN || file->f_flags & O_NONBLOCK)
			return size;
		else if (wait_event_interruptible(client->bus_dev->files,
						  necmon_stream_readable(client->stream)))
			return -ERESTARTSYS;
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

static const struct file_operations fops = {
	.owner = THIS_MODULE,
	.open = necmon_chardev_open,
	.release = necmon_chardev_release,
	.read = necmon_chardev_read,
	.write = necmon_chardev_write,
	.poll = necmon_chardev_poll,
	.fasync = necmon_chardev_fasync,
};

bool necmon_chardev_grants(unsigned int fd, const struct necmon_bus_dev *bus_dev)
{
	struct file *file = fget(fd);
	bool granted;

	if (!file)
		return false;
	granted = file->f_op == &fops && file->f_mode & FMODE_WRITE &&
		  ((struct client *)file->private_data)->bus_dev == bus_dev;
	fput(file);
	return granted;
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
