/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The line discipline: a back end that makes a bus of a tty. Programs that open the attached tty
 * are served as one raw stream.
 */
#ifndef NECMON_LDISC_H
#define NECMON_LDISC_H

#include <linux/tty.h>

#include "backend/backend.h"
#include "backend/ldisc/close_watch.h"
#include "frontend/raw/stream.h"

int necmon_ldisc_init(void);
void necmon_ldisc_exit(void);

/* The rest is for the line discipline's own files. */

/* An attached tty's disc_data. */
struct necmon_tty {
	struct necmon_bus_dev *bus_dev;
	struct necmon_stream *stream;
	struct necmon_close_watch *watch;
	struct file *kept; /* keeps the tty open after its holder has gone; or NULL */
	struct ktermios old_lock; /* the tty's termios_locked before it was attached */
};

static inline struct necmon_tty *necmon_tty_of(struct tty_struct *tty)
{
	return tty->disc_data;
}

/* port.c. The data of these operations is the tty. */
extern const struct necmon_backend_ops necmon_port_ops;

/* Sets the tty to the displays' speed and format, and locks those settings until the release. */
void necmon_port_claim(struct tty_struct *tty, struct ktermios *old_lock);
void necmon_port_release(struct tty_struct *tty, const struct ktermios *old_lock);

/*
 * parent.c. Finds the tty's device, and sees to it that a bus under that is removed before it is.
 * Return: a reference to the device, NULL if the tty has none, or an error pointer.
 */
struct device *necmon_parent_get(struct tty_struct *tty);
void necmon_parent_exit(void);

/* file_ops.c */
ssize_t necmon_tty_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			void **cookie, unsigned long offset);
ssize_t necmon_tty_write(struct tty_struct *tty, struct file *file, const u8 *buf, size_t count);
__poll_t necmon_tty_poll(struct tty_struct *tty, struct file *file, poll_table *table);
int necmon_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);
void necmon_tty_flush(struct tty_struct *tty);

/* termios.c. Return: -ENOIOCTLCMD unless the ioctl gets or sets termios. */
int necmon_termios_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);

#endif
