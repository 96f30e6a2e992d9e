/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Events, which later displays have in place of programs: each switches on or off. A display has a
 * table of them, whose entries count from 1.
 *
 * Program N is the events 2N - 1, which switches on, and 2N, which switches off. An event in one of
 * those entries that no such program could have made is foreign to it.
 *
 * The functions that do I/O return a negative errno on failure. Only those that write report it.
 */
#ifndef NECCTL_EVENT_H
#define NECCTL_EVENT_H

#include <time.h>

#include "controls/command.h"
#include "schedule/program.h"

#define EVENTS_MAX 30

/* The bytes that say what it does. Its place in the running order, and three reserved, follow. */
#define EVENT_SIZE 10

/* A program's two events, in the order of their entries. */
enum half {
	HALF_ON,
	HALF_OFF,
	HALVES
};

static inline unsigned int schedule_event_entry(unsigned int program, enum half half)
{
	return (program - 1) * HALVES + half + 1;
}

static inline unsigned int schedule_event_program(unsigned int entry)
{
	return (entry + 1) / HALVES;
}

extern const struct catalog_row event_catalog[];

/* As "on 07:30 days mon-fri input hdmi", "off 14:00 date 2026-12-24" or "none". */
const char *schedule_event_format(const struct payload *event);

bool schedule_event_is_empty(const struct payload *event);

/* Returns whether it had one. */
bool schedule_event_drop_picture_mode(struct payload *event);

/* Gives the program that does just what @event does every week. False if there is none. */
bool schedule_event_to_program(const struct payload *event, struct schedule *program);

/* Gives the program in two entries. Sets @foreign for each that is neither empty nor part of it. */
struct schedule schedule_event_join(const struct payload pair[HALVES], bool foreign[HALVES]);

/* Changes @program to what reading its events back would give. */
void schedule_event_normalize(struct schedule *program);

/* Makes the two events. A program that runs once gets the next dates after @now that fit it. */
void schedule_event_split(const struct schedule *program, const struct tm *now,
			  struct payload pair[HALVES]);

/*
 * A display's table, of which each entry is read once. Set @monitor and zero the rest.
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

/* Reports the failure of a read, as fail_if() does. */
int event_io_fail(const struct event_io *io, int err, const char *what);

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
