/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing the programs of a display's timer, in whichever form it knows. */
#ifndef NECCTL_SCHEDULE_IO_H
#define NECCTL_SCHEDULE_IO_H

#include "lib/monitor.h"
#include "lib/schedule.h"

/**
 * struct schedule_io - a display's timer; set @monitor, zero the rest
 * @monitor: the display
 * @old_form: it knows only the short form. Reading finds that out, so read before writing.
 */
struct schedule_io {
	const struct monitor *monitor;
	bool old_form;
};

/**
 * schedule_io_read() - read a program; reports nothing
 * @io: the timer
 * @program: its number, from 1
 * @schedule: where to
 *
 * Return: 0 or a negative errno.
 */
int schedule_io_read(struct schedule_io *io, unsigned int program, struct schedule *schedule);

/**
 * schedule_io_write() - write a program, and report a failure
 * @io: the timer
 * @program: its number, from 1
 * @schedule: the program
 *
 * Return: 0 or a negative errno.
 */
int schedule_io_write(const struct schedule_io *io, unsigned int program,
		      const struct schedule *schedule);

int schedule_io_enable(const struct schedule_io *io, unsigned int program, bool enable);

#endif
