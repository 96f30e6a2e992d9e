/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The calls with which a program sets up a serial port, answered for a raw stream. They succeed, but
 * none reaches the real port, whose settings and unsent bytes belong to the bus.
 */
#ifndef NECMON_TERMIOS_H
#define NECMON_TERMIOS_H

#include <linux/rwsem.h>
#include <linux/tty.h>

#include "frontend/stream.h"

/**
 * struct necmon_termios - a stream, with the settings that its client sees
 * @stream: the stream
 * @settings: of these, only VMIN, VTIME and ICANON have an effect on it
 * @lock: guards @settings
 * @is_shared: a port's driver goes by @settings too, so the input flags must stay as they are
 */
struct necmon_termios {
	struct necmon_stream *stream;
	struct ktermios *settings;
	struct rw_semaphore *lock;
	bool is_shared;
};

/* Sets raw mode, and the displays' speed and format. */
void necmon_termios_make_raw(struct ktermios *settings);

/* Return: how long a read may wait, in jiffies. */
long necmon_termios_read_timeout(const struct necmon_termios *termios);

/* The ioctls that the tty core leaves to a line discipline. Return: -ENOIOCTLCMD for others. */
int necmon_termios_ioctl(const struct necmon_termios *termios, unsigned int cmd, unsigned long arg);

#endif
