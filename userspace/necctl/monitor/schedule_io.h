/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing a display's schedule programs, in whichever form it knows. These return 0 or
 * a negative errno. Those that write also report it.
 */
#ifndef NECCTL_SCHEDULE_IO_H
#define NECCTL_SCHEDULE_IO_H

#include "lib/monitor.h"
#include "lib/schedule.h"

/*
 * Set @monitor and zero the rest. The first read sets @old_form if the display knows only the short
 * commands, so read before writing.
 */
struct schedule_io {
	const struct monitor *monitor;
	bool old_form;
};

int schedule_io_read(struct schedule_io *io, unsigned int program, struct schedule *schedule);

int schedule_io_write(const struct schedule_io *io, unsigned int program,
		      const struct schedule *schedule);

int schedule_io_enable(const struct schedule_io *io, unsigned int program, bool enable);

#endif
