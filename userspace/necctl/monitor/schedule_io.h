/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing the programs of a display's timer, in whichever form it knows. */
#ifndef NECCTL_SCHEDULE_IO_H
#define NECCTL_SCHEDULE_IO_H

#include "lib/ipc.h"
#include "lib/schedule.h"

/**
 * struct timer - a display's timer; set @display, zero the rest
 * @display: the display
 * @old_form: it knows only the short form. Reading finds that out, so read before writing.
 */
struct timer {
	const struct display *display;
	bool old_form;
};

/**
 * timer_read() - read a program; reports nothing
 * @timer: the timer
 * @program: its number, from 1
 * @schedule: where to
 *
 * Return: 0 or a negative errno.
 */
int timer_read(struct timer *timer, unsigned int program, struct schedule *schedule);

/**
 * timer_write() - write a program, and report a failure
 * @timer: the timer
 * @program: its number, from 1
 * @schedule: the program
 *
 * Return: 0 or a negative errno.
 */
int timer_write(const struct timer *timer, unsigned int program, const struct schedule *schedule);

#endif
