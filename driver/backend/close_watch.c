// SPDX-License-Identifier: GPL-2.0
/*
 * The last close of a serial port drops its unread input and ends exclusive mode. An attached tty
 * never has a last close, since its holder, the process that attached it, keeps it open. And the
 * tty core tells a line discipline of no other close. So we watch the device file with fsnotify,
 * and do the same when only the holders are left.
 */
#include "backend/close_watch.h"

#include <linux/delay.h>
#include <linux/file.h>
#include <linux/fsnotify_backend.h>
#include <linux/slab.h>

#include "compat.h"

struct necmon_close_watch {
	struct fsnotify_mark mark; /* on the tty's device file */
	struct mutex lock; /* guards the rest */
	struct tty_struct *tty; /* NULL once it is detached */
	struct necmon_stream *stream;
	unsigned int holders; /* files that were open at attach, or the fewest since */
	/* The open files that last read and wrote, or NULL. They are only compared. */
	const struct file *reader;
	const struct file *writer;
	bool writer_reads; /* the writer was open for reading too */
	bool orphans; /* a write-only file has left its replies for whoever reads next */
};

static struct fsnotify_group *group;
static atomic_t marks;

/* A file that is being closed is still on the tty's list, with no references. */
static unsigned int necmon_count_open_files(struct necmon_close_watch *watch)
{
	const struct file *reader = NULL, *writer = NULL;
	struct tty_struct *tty = watch->tty;
	struct tty_file_private *entry;
	unsigned int count = 0;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		if (!file_count(entry->file))
			continue;
		count++;
		if (entry->file == watch->reader)
			reader = entry->file;
		if (entry->file == watch->writer)
			writer = entry->file;
	}
	spin_unlock(&tty->files_lock);
	watch->reader = reader;
	watch->writer = writer;
	return count;
}

static void necmon_close_watch_closed(struct necmon_close_watch *watch)
{
	unsigned int count = necmon_count_open_files(watch);

	lockdep_assert_held(&watch->lock);
	if (count > watch->holders)
		return;
	watch->holders = max(count, 1U);
	clear_bit(TTY_EXCLUSIVE, &watch->tty->flags);
	/* If the last writer is still open, it is a holder, and may yet read its replies. */
	if (watch->writer)
		return;
	if (watch->writer_reads)
		necmon_stream_drop_replies(watch->stream);
	else
		watch->orphans = !watch->reader;
}

static int necmon_close_watch_event(struct fsnotify_mark *mark, u32 mask, struct inode *inode,
				    struct inode *dir, const struct qstr *name, u32 cookie)
{
	struct necmon_close_watch *watch = container_of(mark, struct necmon_close_watch, mark);

	mutex_lock(&watch->lock);
	if (watch->tty)
		necmon_close_watch_closed(watch);
	mutex_unlock(&watch->lock);
	return 0;
}

static void necmon_close_watch_free(struct fsnotify_mark *mark)
{
	kfree(container_of(mark, struct necmon_close_watch, mark));
	atomic_dec(&marks);
}

static const struct fsnotify_ops ops = {
	.handle_inode_event = necmon_close_watch_event,
	.free_mark = necmon_close_watch_free,
};

void necmon_close_watch_note_read(struct necmon_close_watch *watch, const struct file *file)
{
	mutex_lock(&watch->lock);
	watch->reader = file;
	mutex_unlock(&watch->lock);
}

void necmon_close_watch_note_write(struct necmon_close_watch *watch, const struct file *file)
{
	mutex_lock(&watch->lock);
	if (watch->orphans)
		necmon_stream_drop_replies(watch->stream);
	watch->orphans = false;
	watch->writer = file;
	watch->writer_reads = file->f_mode & FMODE_READ;
	mutex_unlock(&watch->lock);
}

/* Return: a reference to the inode through which the tty is open, not counting /dev/tty; or NULL. */
static struct inode *necmon_get_device_file(struct tty_struct *tty)
{
	struct tty_file_private *entry;
	struct inode *found = NULL;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		if (file_inode(entry->file)->i_rdev == tty_devnum(tty))
			found = file_inode(entry->file);
	}
	if (found)
		found = igrab(found);
	spin_unlock(&tty->files_lock);
	return found;
}

struct necmon_close_watch *necmon_close_watch_start(struct tty_struct *tty,
						    struct necmon_stream *stream)
{
	struct necmon_close_watch *watch = kzalloc_obj(*watch, GFP_KERNEL);
	struct inode *inode;
	int err;

	if (!watch)
		return ERR_PTR(-ENOMEM);
	mutex_init(&watch->lock);
	watch->tty = tty;
	watch->stream = stream;
	watch->holders = necmon_count_open_files(watch);
	atomic_inc(&marks);
	fsnotify_init_mark(&watch->mark, group);
	watch->mark.mask = FS_CLOSE_WRITE | FS_CLOSE_NOWRITE;

	inode = necmon_get_device_file(tty);
	err = inode ? fsnotify_add_inode_mark(&watch->mark, inode, 0) : 0;
	iput(inode);
	if (!err)
		return watch;
	fsnotify_put_mark(&watch->mark);
	return ERR_PTR(err);
}

void necmon_close_watch_stop(struct necmon_close_watch *watch)
{
	mutex_lock(&watch->lock);
	watch->tty = NULL;
	mutex_unlock(&watch->lock);
	fsnotify_destroy_mark(&watch->mark, group);
	fsnotify_put_mark(&watch->mark);
}

int __init necmon_close_watch_init(void)
{
	group = fsnotify_alloc_group(&ops, 0);
	return PTR_ERR_OR_ZERO(group);
}

/* Whoever is deleting a device file may hold its mark a little longer than we did. */
void necmon_close_watch_exit(void)
{
	while (atomic_read(&marks))
		msleep(20);
	fsnotify_wait_marks_destroyed();
	fsnotify_put_group(group);
}
