/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing a display's schedule programs, in whichever form it knows. These return a
 * negative errno on failure. Those that write also report it.
 */
#ifndef NECCTL_SCHEDULE_H
#define NECCTL_SCHEDULE_H

#include "schedule/event.h"

/*
 * Start with SCHEDULE_IO(), and read before writing: the first read finds the form.
 * @has_events: its programs are pairs of events
 * @has_programs: it has the seven programs
 * @old_form: and for those only the short commands
 */
struct schedule_io {
	const struct monitor *monitor;
	struct event_io events;
	bool has_events;
	bool has_programs;
	bool old_form;
};

#define SCHEDULE_IO(display) \
	((struct schedule_io){ .monitor = (display), .events.monitor = (display) })

/* Sets @has_events or @has_programs, by the model's name or else by asking. */
int schedule_io_find_form(struct schedule_io *io);

/* A program for which the display has no room is empty. */
int schedule_io_read(struct schedule_io *io, unsigned int program, struct schedule *schedule);

/* Changes @schedule to what reading it back from this display would give. */
void schedule_io_adapt(const struct schedule_io *io, struct schedule *schedule);

int schedule_io_write(struct schedule_io *io, unsigned int program, const struct schedule *schedule,
		      const struct foreign_policy *policy);

#endif
