// SPDX-License-Identifier: GPL-2.0
#include "schedule/program_events.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"

static const struct payload *pair_of(const struct event_io *io, unsigned int program)
{
	return &io->events[schedule_event_entry(program, HALF_ON)];
}

struct schedule program_events_join(const struct event_io *io, unsigned int program, u32 spared)
{
	struct payload pair[HALVES];
	bool foreign[HALVES];

	for (int half = 0; half < HALVES; half++)
		pair[half] = spared & BIT(schedule_event_entry(program, half)) ?
				     schedule_event_none :
				     pair_of(io, program)[half];
	return schedule_event_join(pair, foreign);
}

int program_events_read(struct event_io *io, unsigned int program, struct schedule *schedule)
{
	int err = 0;

	for (int half = 0; half < HALVES && !err; half++)
		err = event_io_read(io, schedule_event_entry(program, half));
	*schedule = program_events_join(io, program, 0);
	return err == -ERANGE ? 0 : err;
}

bool program_events_is_foreign(const struct event_io *io, unsigned int entry)
{
	unsigned int program = schedule_event_program(entry);
	bool foreign[HALVES];

	if (program > SCHEDULE_PROGRAMS)
		return !schedule_event_is_empty(&io->events[entry]);
	schedule_event_join(pair_of(io, program), foreign);
	return foreign[entry - schedule_event_entry(program, HALF_ON)];
}

/* Returns the highest free entry outside @program, 0 if there is none, or a negative errno. */
static int find_free(struct event_io *io, unsigned int program)
{
	for (unsigned int entry = event_io_capacity(io); entry; entry--) {
		int err = event_io_read(io, entry);

		/* Its model does not tell how many it has, and a refusal is slower than an answer. */
		if (err == -ERANGE)
			err = event_io_read_all(io);
		if (err)
			return err;
		if (io->events[entry].len && schedule_event_is_empty(&io->events[entry]) &&
		    schedule_event_program(entry) != program)
			return (int)entry;
	}
	return 0;
}

/* Copies the foreign event in @entry to a free one. Returns 1, or 0 if it may be overwritten. */
static int rescue(struct event_io *io, unsigned int entry, const struct foreign_policy *policy)
{
	struct text event = schedule_event_format(&io->events[entry]);
	unsigned int program = schedule_event_program(entry);
	int err, free = policy->overwrite ? 0 : find_free(io, program);

	if (free < 0)
		return fail_if(io->monitor, free, "schedule");
	if (!free && (policy->overwrite || policy->overwrite_if_full))
		return 0;
	if (!free)
		return fail_on(
			io->monitor, -EINVAL,
			"schedule%u needs the entry of event.%u (%s), and no other is free; add --force to overwrite it",
			program, entry, event.s);
	err = event_io_copy(io, entry, free);
	if (err)
		return err;
	report_note("%s: event.%u is no part of schedule%u, so it moves to event.%d: %s",
		    monitor_name(io->monitor).s, entry, program, free, event.s);
	return 1;
}

/* An event that looks like part of the program may be someone else's, so any loss is told. */
static int replace(struct event_io *io, unsigned int entry, const struct payload *event,
		   bool is_kept)
{
	struct text old = schedule_event_format(&io->events[entry]);
	bool was_empty = schedule_event_is_empty(&io->events[entry]);
	int err = event_io_write(io, entry, event);

	if (!err && !was_empty && !is_kept &&
	    strcmp(old.s, schedule_event_format(&io->events[entry]).s) != 0)
		report_note("%s: schedule%u overwrites event.%u, which was: %s",
			    monitor_name(io->monitor).s, schedule_event_program(entry), entry,
			    old.s);
	return err;
}

/* Events run once only on a date, so such a program needs the display's clock. */
static int make_events(const struct event_io *io, const struct schedule *schedule,
		       struct payload *pair)
{
	struct tm now = {};
	int err = schedule->repeat || schedule_is_empty(schedule) ?
			  0 :
			  request_clock(io->monitor, &now);

	if (!err)
		schedule_event_split(schedule, &now, pair);
	return fail_if(io->monitor, err, "clock");
}

/* Sets @skip for the entries to leave alone, and @kept for those whose event is safe elsewhere. */
static int make_room(struct event_io *io, unsigned int program, const struct payload *pair,
		     const struct foreign_policy *policy, u32 *skip, u32 *kept)
{
	for (int half = 0; half < HALVES; half++) {
		unsigned int entry = schedule_event_entry(program, half);
		bool is_needed = !schedule_event_is_empty(&pair[half]);
		bool is_foreign = program_events_is_foreign(io, entry);
		int moved = 0;

		if (is_needed && entry > event_io_capacity(io))
			return event_io_fail(io, -ERANGE, text_format("schedule%u", program).s);
		if (is_needed && policy->spared & BIT(entry))
			return fail_on(io->monitor, -EINVAL,
				       "schedule%u and event.%u are one entry; leave one out",
				       program, entry);
		if (!is_needed && (entry > event_io_capacity(io) || policy->spared & BIT(entry) ||
				   (is_foreign && !policy->overwrite)))
			*skip |= BIT(entry);
		else if (is_foreign)
			moved = rescue(io, entry, policy);
		if (moved < 0)
			return moved;
		*kept |= moved ? BIT(entry) : 0;
	}
	return 0;
}

int program_events_write(struct event_io *io, unsigned int program, const struct schedule *schedule,
			 const struct foreign_policy *policy)
{
	struct payload pair[HALVES];
	u32 skip = 0, kept = 0;
	int err = make_events(io, schedule, pair) ?:
			  make_room(io, program, pair, policy, &skip, &kept);

	for (int half = 0; half < HALVES && !err; half++) {
		unsigned int entry = schedule_event_entry(program, half);

		if (!(skip & BIT(entry)))
			err = replace(io, entry, &pair[half], kept & BIT(entry));
	}
	return err;
}

int program_events_enable(struct event_io *io, unsigned int program, bool enable)
{
	const struct payload *stored = pair_of(io, program);
	bool foreign[HALVES];
	int err = 0;

	schedule_event_join(stored, foreign);
	for (int half = 0; half < HALVES && !err; half++) {
		struct payload event = stored[half];

		schedule_event_enable(&event, enable);
		if (!foreign[half] && !schedule_event_is_empty(&event))
			err = event_io_write(io, schedule_event_entry(program, half), &event);
	}
	return err;
}
