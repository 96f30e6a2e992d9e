/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Programs on a display that has events in their place; lib/schedule_event.h has the mapping. These
 * return a negative errno on failure. Those that write also report it.
 */
#ifndef NECCTL_SCHEDULE_H
#define NECCTL_SCHEDULE_H

#include "schedule/event.h"

/*
 * What becomes of a foreign event in one of a program's entries. By default it is moved to a free
 * entry if the program needs its own, and the write fails if none is free. The user is told.
 * @overwrite_if_full: then it is overwritten instead
 * @overwrite: it is always overwritten, also by a program that leaves the entry empty
 * @spared: a mask of the entries, as BIT(entry), that are not to be touched
 */
struct foreign_policy {
	bool overwrite_if_full;
	bool overwrite;
	u32 spared;
};

/* A program for which the display has no room is empty. */
int program_events_read(struct event_io *io, unsigned int program, struct schedule *schedule);

/* What has been read of a program, without the entries in the mask @spared. */
struct schedule program_events_join(const struct event_io *io, unsigned int program, u32 spared);

/* Whether an entry that has been read holds an event that is no part of a program. */
bool program_events_is_foreign(const struct event_io *io, unsigned int entry);

/* These follow a read of the same program. */
int program_events_write(struct event_io *io, unsigned int program, const struct schedule *schedule,
			 const struct foreign_policy *policy);
int program_events_enable(struct event_io *io, unsigned int program, bool enable);

/*
 * Reading and writing a display's schedule programs, in whichever form it knows. These return a
 * negative errno on failure. Those that write also report it.
 */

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

/* @wanted is the program as it was read, but for "enabled". */
int schedule_io_enable(struct schedule_io *io, unsigned int program, const struct schedule *wanted);

#endif
