/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Programs on a display that has events in their place; lib/schedule_event.h has the mapping. These
 * return a negative errno on failure. Those that write also report it.
 */
#ifndef NECCTL_PROGRAM_EVENTS_H
#define NECCTL_PROGRAM_EVENTS_H

#include "schedule/event_io.h"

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

#endif
