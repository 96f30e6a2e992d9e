/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display's table of events, whose entries count from 1. Each is read once. These return a
 * negative errno on failure. Only the writes report it.
 */
#ifndef NECCTL_EVENT_IO_H
#define NECCTL_EVENT_IO_H

#include "base/monitor.h"
#include "schedule/schedule_event.h"

/*
 * Set @monitor and zero the rest.
 * @events: by entry; the length of one that has not been read is 0
 * @end: the lowest entry that a model of unknown generation has refused, or 0
 * @short_form: the display takes only the write of the G4 manual
 */
struct event_io {
	const struct monitor *monitor;
	struct payload events[EVENTS_MAX + 1];
	unsigned int end;
	bool short_form;
};

/* How many entries it has, or at most has if its model does not tell. */
unsigned int event_io_capacity(const struct event_io *io);

/* Fills in @io->events[@entry]. Returns -ERANGE past the last entry. */
int event_io_read(struct event_io *io, unsigned int entry);

/* After this, event_io_capacity() is exact. */
int event_io_read_all(struct event_io *io);

bool event_io_ignores_picture_mode(const struct monitor *monitor);

/* Sends nothing if the entry holds that event already. Tells the user of a picture mode that is lost. */
int event_io_write(struct event_io *io, unsigned int entry, const struct payload *event);

/* As that, but always confirmed, since the original is about to be overwritten. */
int event_io_copy(struct event_io *io, unsigned int from, unsigned int to);

/* Reports the failure of a read, as fail_if() does. */
int event_io_fail(const struct event_io *io, int err, const char *what);

#endif
