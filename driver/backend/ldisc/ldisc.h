/* SPDX-License-Identifier: GPL-2.0 */
/* The line discipline: it makes a port of a tty, and serves that tty's users as one raw client. */
#ifndef NECMON_LDISC_H
#define NECMON_LDISC_H

#include <linux/tty.h>

#include "frontend/raw/stream.h"
#include "backend/ldisc/close_watch.h"

/**
 * necmon_ldisc_init() - register the line discipline
 *
 * Return: 0 or an error.
 */
int necmon_ldisc_init(void);

/**
 * necmon_ldisc_exit() - undo necmon_ldisc_init()
 */
void necmon_ldisc_exit(void);

/* The rest is for the discipline's own files. */

/**
 * struct necmon_tty - an attached tty's disc_data
 * @bus_dev: its port
 * @stream: serves those who have the tty open
 * @watch: tells when they have all gone
 * @old_lock: the tty's termios_locked before we came
 */
struct necmon_tty {
	struct necmon_bus_dev *bus_dev;
	struct necmon_stream *stream;
	struct necmon_close_watch *watch;
	struct ktermios old_lock;
};

/* For a bus whose line_data is a tty. */
extern const struct necmon_backend_ops necmon_port_ops;

/**
 * necmon_port_claim() - set a tty to the displays' speed and format, and keep it so
 * @tty: the tty
 * @old_lock: gets what necmon_port_release() needs
 */
void necmon_port_claim(struct tty_struct *tty, struct ktermios *old_lock);

/**
 * necmon_port_release() - let others change a tty's settings again
 * @tty: the tty
 * @old_lock: from necmon_port_claim()
 */
void necmon_port_release(struct tty_struct *tty, const struct ktermios *old_lock);

/**
 * necmon_parent_get() - find a tty's device, and see that ports under it are removed before it is
 * @tty: the tty
 *
 * Return: a reference to the device, NULL if the tty has none, or an error pointer.
 */
struct device *necmon_parent_get(struct tty_struct *tty);

/**
 * necmon_parent_exit() - stop watching, when no port is left
 */
void necmon_parent_exit(void);

/* The operations of &struct tty_ldisc_ops that serve the tty's users. */
ssize_t necmon_tty_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			void **cookie, unsigned long offset);
ssize_t necmon_tty_write(struct tty_struct *tty, struct file *file, const u8 *buf, size_t count);
__poll_t necmon_tty_poll(struct tty_struct *tty, struct file *file, poll_table *table);
int necmon_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);
void necmon_tty_flush(struct tty_struct *tty);

/* The ioctls that get and set termios; -ENOIOCTLCMD for any other. */
int necmon_termios_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);

#endif
