/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Events, which later displays have in place of programs: each switches on or off. No I/O.
 *
 * Program N is the events 2N - 1, which switches on, and 2N, which switches off. An event in one of
 * those entries that no such program could have made is foreign to it.
 */
#ifndef NECCTL_EVENT_H
#define NECCTL_EVENT_H

#include <time.h>

#include "base/ipc.h"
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

/* Parses "on 07:30 days mon-fri input hdmi", "off 14:00 date 2026-12-24" or "none", as in command.h. */
bool schedule_event_parse(const char *line, struct payload *event, const char **why);
const char *schedule_event_format(const struct payload *event);

extern const struct payload schedule_event_none;

bool schedule_event_is_empty(const struct payload *event);

void schedule_event_enable(struct payload *event, bool enable);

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
 * A display's table of events, whose entries count from 1. Each is read once. These return a
 * negative errno on failure. Only the writes report it.
 */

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
