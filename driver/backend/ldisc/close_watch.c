// SPDX-License-Identifier: GPL-2.0
/*
 * The last close of a serial port drops its unread input and ends exclusive mode. An attached port
 * never gets there, because its holder keeps it open, and the tty core tells a line discipline of
 * no other close. So we watch the port's device file, and do the same when its clients have gone.
 */
#include <linux/delay.h>
#include <linux/file.h>
#include <linux/fsnotify_backend.h>
#include <linux/slab.h>

#include "compat.h"
#include "backend/ldisc/ldisc.h"

/**
 * struct necmon_closes - the watch on one tty
 * @mark: on its device file
 * @lock: guards the rest
 * @tty: the tty, or NULL once it is detached
 * @holders: how many files had it open from the start, or the fewest since
 * @reader: the open file that read last, or NULL. These two are only compared.
 * @writer: the open file that wrote last, or NULL
 * @writer_reads: the file that wrote last was open for reading too
 * @orphans: the replies that are due were left by a write-only file, for whoever reads next
 */
struct necmon_closes {
	struct fsnotify_mark mark;
	struct mutex lock; /* see above */
	struct tty_struct *tty;
	unsigned int holders;
	const struct file *reader;
	const struct file *writer;
	bool writer_reads;
	bool orphans;
};

static struct fsnotify_group *group;
static atomic_t marks;

static struct necmon_stream *stream_of(struct necmon_closes *closes)
{
	struct necmon_tty *attached = closes->tty->disc_data;

	return attached->stream;
}

/* A file that is being closed is still on the tty's list, with no references. */
static unsigned int count_open_files(struct necmon_closes *closes)
{
	const struct file *reader = NULL, *writer = NULL;
	struct tty_struct *tty = closes->tty;
	struct tty_file_private *entry;
	unsigned int count = 0;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		if (!file_count(entry->file))
			continue;
		count++;
		if (entry->file == closes->reader)
			reader = entry->file;
		if (entry->file == closes->writer)
			writer = entry->file;
	}
	spin_unlock(&tty->files_lock);
	closes->reader = reader;
	closes->writer = writer;
	return count;
}

static void note_close(struct necmon_closes *closes)
{
	unsigned int count = count_open_files(closes);

	if (count > closes->holders)
		return;
	closes->holders = max(count, 1U);
	clear_bit(TTY_EXCLUSIVE, &closes->tty->flags);
	/* A holder may be a client as well. */
	if (closes->writer)
		return;
	if (closes->writer_reads)
		necmon_stream_disown(stream_of(closes));
	else
		closes->orphans = !closes->reader;
}

static int handle_event(struct fsnotify_mark *mark, u32 mask, struct inode *inode,
			struct inode *dir, const struct qstr *name, u32 cookie)
{
	struct necmon_closes *closes = container_of(mark, struct necmon_closes, mark);

	mutex_lock(&closes->lock);
	if (closes->tty)
		note_close(closes);
	mutex_unlock(&closes->lock);
	return 0;
}

static void free_mark(struct fsnotify_mark *mark)
{
	kfree(container_of(mark, struct necmon_closes, mark));
	atomic_dec(&marks);
}

static const struct fsnotify_ops ops = {
	.handle_inode_event = handle_event,
	.free_mark = free_mark,
};

void necmon_closes_note_read(struct necmon_closes *closes, const struct file *file)
{
	mutex_lock(&closes->lock);
	closes->reader = file;
	mutex_unlock(&closes->lock);
}

void necmon_closes_note_write(struct necmon_closes *closes, const struct file *file)
{
	mutex_lock(&closes->lock);
	if (closes->orphans)
		necmon_stream_disown(stream_of(closes));
	closes->orphans = false;
	closes->writer = file;
	closes->writer_reads = file->f_mode & FMODE_READ;
	mutex_unlock(&closes->lock);
}

/* Return: a reference to the inode through which the tty is open, not counting /dev/tty; or NULL. */
static struct inode *get_device_file(struct tty_struct *tty)
{
	struct tty_file_private *entry;
	struct inode *found = NULL;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		if (file_inode(entry->file)->i_rdev == tty_devnum(tty))
			found = file_inode(entry->file);
	}
	if (found)
		ihold(found);
	spin_unlock(&tty->files_lock);
	return found;
}

struct necmon_closes *necmon_closes_watch(struct tty_struct *tty)
{
	struct necmon_closes *closes = kzalloc_obj(*closes, GFP_KERNEL);
	struct inode *inode;
	int err;

	if (!closes)
		return ERR_PTR(-ENOMEM);
	mutex_init(&closes->lock);
	closes->tty = tty;
	closes->holders = count_open_files(closes);
	atomic_inc(&marks);
	fsnotify_init_mark(&closes->mark, group);
	closes->mark.mask = FS_CLOSE_WRITE | FS_CLOSE_NOWRITE;

	inode = get_device_file(tty);
	err = inode ? fsnotify_add_inode_mark(&closes->mark, inode, 0) : 0;
	iput(inode);
	if (!err)
		return closes;
	fsnotify_put_mark(&closes->mark);
	return ERR_PTR(err);
}

void necmon_closes_unwatch(struct necmon_closes *closes)
{
	mutex_lock(&closes->lock);
	closes->tty = NULL;
	mutex_unlock(&closes->lock);
	fsnotify_destroy_mark(&closes->mark, group);
	fsnotify_put_mark(&closes->mark);
}

int __init necmon_closes_init(void)
{
	group = fsnotify_alloc_group(&ops, 0);
	return PTR_ERR_OR_ZERO(group);
}

/* Whoever is deleting a device file may hold its mark a little longer than we did. */
void necmon_closes_exit(void)
{
	while (atomic_read(&marks))
		msleep(20);
	fsnotify_wait_marks_destroyed();
	fsnotify_put_group(group);
}
