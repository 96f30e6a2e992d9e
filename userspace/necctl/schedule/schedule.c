// SPDX-License-Identifier: GPL-2.0
#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "clock/clock.h"
#include "schedule/schedule.h"
#include "subcommands.h"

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
	const char *event = schedule_event_format(&io->events[entry]);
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
			program, entry, event);
	err = event_io_copy(io, entry, free);
	if (err)
		return err;
	report_note("%s: event.%u is no part of schedule%u, so it moves to event.%d: %s",
		    monitor_name(io->monitor), entry, program, free, event);
	return 1;
}

/* An event that looks like part of the program may be someone else's, so any loss is told. */
static int replace(struct event_io *io, unsigned int entry, const struct payload *event,
		   bool is_kept)
{
	const char *old = schedule_event_format(&io->events[entry]);
	bool was_empty = schedule_event_is_empty(&io->events[entry]);
	int err = event_io_write(io, entry, event);

	if (!err && !was_empty && !is_kept &&
	    strcmp(old, schedule_event_format(&io->events[entry])) != 0)
		report_note("%s: schedule%u overwrites event.%u, which was: %s",
			    monitor_name(io->monitor), schedule_event_program(entry), entry, old);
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
			return event_io_fail(io, -ERANGE, text_format("schedule%u", program));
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

static int read_form(const struct monitor *monitor, unsigned int program, bool old_form,
		     struct schedule *schedule)
{
	enum necmon_wire command = old_form ? NECMON_WIRE_SCHEDULE_READ_OLD :
					      NECMON_WIRE_SCHEDULE_READ;
	struct necmon_msg reply, request = request_build(command, 2, program - 1);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	if (err)
		return err;
	return schedule_decode(&reply, NECMON_CODE_DIGITS, old_form, schedule) == program ?
		       0 :
		       -EBADMSG;
}

static int read_program(struct schedule_io *io, unsigned int program, struct schedule *schedule)
{
	int old_err, err = read_form(io->monitor, program, io->old_form, schedule);

	if (io->old_form || (err != -EOPNOTSUPP && err != -EBUSY))
		return err;
	old_err = read_form(io->monitor, program, true, schedule);
	if (old_err)
		return old_err;
	/*
	 * A NULL reply may have meant "busy" and not "unknown". Try the new form once more, because
	 * the old one would lose the input and the picture mode.
	 */
	if (err == -EBUSY)
		err = read_form(io->monitor, program, false, schedule);
	io->old_form = err == -EOPNOTSUPP || err == -EBUSY;
	return io->old_form ? 0 : err;
}

int schedule_io_find_form(struct schedule_io *io)
{
	int err = 0;

	if (io->has_events || io->has_programs)
		return 0;
	if (request_is_too_new(io->monitor, NECMON_WIRE_EVENT_READ))
		err = -EOPNOTSUPP;
	else if (!request_is_documented(io->monitor, NECMON_WIRE_EVENT_READ))
		err = event_io_read(&io->events, 1);
	io->has_events = !err;
	io->has_programs = err == -EOPNOTSUPP;
	return io->has_programs ? 0 : err;
}

int schedule_io_read(struct schedule_io *io, unsigned int program, struct schedule *schedule)
{
	int err = schedule_io_find_form(io);

	if (err)
		return err;
	return io->has_events ? program_events_read(&io->events, program, schedule) :
				read_program(io, program, schedule);
}

void schedule_io_adapt(const struct schedule_io *io, struct schedule *schedule)
{
	if (!io->has_events)
		return;
	schedule_event_normalize(schedule);
	if (event_io_ignores_picture_mode(io->monitor))
		schedule->picture_mode = 0;
}

struct written {
	const struct schedule_io *io;
	unsigned int program;
	const char *wanted;
	const char *now;
};

static int holds_program(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct schedule now;
	int err = read_form(monitor, written->program, written->io->old_form, &now);

	if (err)
		return err;
	written->now = schedule_format(&now);
	return !strcmp(written->now, written->wanted);
}

/* Sends @request, after which the program is to be @wanted. */
static int write_program(const struct schedule_io *io, unsigned int program,
			 const struct necmon_msg *request, const struct schedule *wanted)
{
	struct written written = {
		.io = io, .now = "", .program = program, .wanted = schedule_format(wanted)
	};
	const char *name = text_format("schedule%u", program);
	int err = request_confirm(io->monitor, request_write(io->monitor, request), holds_program,
				  &written);

	if (err == -EIO)
		return fail_kept(io->monitor, name, written.wanted, written.now);
	return fail_if(io->monitor, err, name);
}

int schedule_io_write(struct schedule_io *io, unsigned int program, const struct schedule *schedule,
		      const struct foreign_policy *policy)
{
	struct necmon_msg request;

	if (io->has_events)
		return program_events_write(&io->events, program, schedule, policy);
	if (!schedule_encode(schedule, program, io->old_form, &request))
		return fail_on(
			io->monitor, -EOPNOTSUPP,
			"schedule%u: this display has the old form of schedules, with no picture mode and only the inputs dvi, vga, rgbhv, component1, video1 and svideo",
			program);
	return write_program(io, program, &request, schedule);
}

int schedule_io_enable(struct schedule_io *io, unsigned int program, const struct schedule *wanted)
{
	struct necmon_msg request = request_build(NECMON_WIRE_SCHEDULE_ENABLE, 2, program - 1);

	if (io->has_events)
		return program_events_enable(&io->events, program, wanted->enabled);
	necmon_msg_append(&request, 2, wanted->enabled);
	return write_program(io, program, &request, wanted);
}

/* schedule: show or change a display's seven schedule programs, and show its other events. */

enum action {
	SHOW,
	EDIT,
	ENABLE,
	DISABLE,
	CLEAR
};

static const struct necmon_name actions[] = {
	{ "enable", ENABLE }, { "disable", DISABLE }, { "clear", CLEAR }, {}
};

static void complete_input(void)
{
	complete_values("input");
}

static void complete_picture_mode(void)
{
	complete_values("picture_mode");
}

static const struct option_spec field_options[SCHEDULE_FIELDS] = {
	[SCHEDULE_ON] = { "on", "HH:MM", "when to switch on, or none" },
	[SCHEDULE_OFF] = { "off", "HH:MM", "when to switch off, or none" },
	[SCHEDULE_DAYS] = { "days", "DAYS", "as mon-fri, sat,sun, daily or once",
			    .choices = "daily once mon-fri sat,sun mon tue wed thu fri sat sun" },
	[SCHEDULE_INPUT] = { "input", "INPUT", "the input to show, or last",
			     .complete = complete_input },
	[SCHEDULE_PICTURE_MODE] = { "picture-mode", "MODE", "the picture mode to use, or last",
				    .complete = complete_picture_mode },
};

/* @program is 0 for all programs. */
struct job {
	const struct args *args;
	enum action action;
	unsigned int program;
};

static int apply_options(const struct args *args, struct schedule *schedule, const char **why)
{
	for (int field = 0; field < SCHEDULE_FIELDS; field++) {
		const char *word = option(args, &field_options[field]);

		if (word && schedule_parse_field(schedule, field, word, why))
			return -EINVAL;
	}
	return 0;
}

static void report_program(const struct monitor *monitor, unsigned int program,
			   const struct schedule *schedule)
{
	struct json_object *object;

	if (!report_is_json()) {
		report_string(report_monitor(monitor), text_format("schedule%u", program),
			      schedule_format(schedule));
		return;
	}
	object = report_item(report_monitor(monitor), "schedules");
	json_object_object_add(object, "program", json_object_new_int((int)program));
	json_object_object_add(object, "enabled", json_object_new_boolean(schedule->enabled));
	for (int field = 0; field < SCHEDULE_FIELDS; field++)
		report_string(object, schedule_field_names[field],
			      schedule_format_field(schedule, field));
}

/* Those in the entries of @program, or all if that is 0. */
static int report_foreign_events(struct event_io *io, unsigned int program)
{
	int err = program ? 0 : event_io_read_all(io);

	for (unsigned int entry = 1; entry <= EVENTS_MAX && !err; entry++) {
		if ((!program || schedule_event_program(entry) == program) &&
		    program_events_is_foreign(io, entry))
			report_entry(io->monitor, "event", entry,
				     schedule_event_format(&io->events[entry]));
	}
	return fail_if(io->monitor, err, "schedule");
}

static int change_program(struct schedule_io *io, const struct job *job, unsigned int program,
			  struct schedule *schedule)
{
	const struct foreign_policy policy = { .overwrite_if_full = option(job->args, &opt_force) };
	const char *why;

	if (job->action == CLEAR) {
		*schedule = SCHEDULE_EMPTY;
		return schedule_io_write(io, program, schedule, &policy);
	}
	schedule->enabled = job->action != DISABLE;
	if (job->action != EDIT)
		return schedule_io_enable(io, program, schedule);
	if (schedule_is_empty(schedule)) {
		*schedule = SCHEDULE_EMPTY;
		schedule->enabled = true;
		schedule_parse_field(schedule, SCHEDULE_DAYS, "daily", &why);
	}
	apply_options(job->args, schedule, &why);
	if (schedule_is_empty(schedule))
		return fail_on(io->monitor, -EINVAL,
			       "schedule%u would have no time; give --on or --off, or clear it",
			       program);
	return schedule_io_write(io, program, schedule, &policy);
}

static int visit_programs(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	unsigned int last = job->program ?: SCHEDULE_PROGRAMS;
	size_t frames = request_is_documented(monitor, NECMON_WIRE_EVENT_READ) ? HALVES : 1;
	struct schedule_io io = SCHEDULE_IO(monitor);

	for (unsigned int program = job->program ?: 1; program <= last; program++) {
		struct schedule schedule;
		int err;

		job_expect((last - program + 1 + (job->action != SHOW)) * frames,
			   text_format("schedule%u", program));
		err = fail_if(monitor, schedule_io_read(&io, program, &schedule), "schedule");
		if (!err && !job->program && io.has_events &&
		    schedule_event_entry(program, HALF_ON) > event_io_capacity(&io.events))
			break;
		if (!err && job->action != SHOW)
			err = change_program(&io, job, program, &schedule);
		if (err)
			return err;
		/* What is left in its entries may now make another program. */
		if (io.has_events)
			schedule = program_events_join(&io.events, program, 0);
		report_program(monitor, program, &schedule);
	}
	return io.has_events ? report_foreign_events(&io.events, job->program) : 0;
}

static int parse_words(const struct args *args, struct job *job)
{
	for (int i = 0; i < args->count; i++) {
		int action = text_lookup(actions, args->words[i]);
		u32 program;

		if (action >= 0 && job->action == SHOW)
			job->action = action;
		else if (!job->program && !necmon_number_parse(args->words[i], &program) &&
			 program >= 1 && program <= SCHEDULE_PROGRAMS)
			job->program = program;
		else
			return fail_usage(
				"'%s' is out of place; name a program from 1 to %d, then enable, disable, clear or options",
				args->words[i], SCHEDULE_PROGRAMS);
	}
	return 0;
}

static int schedule(const struct args *args)
{
	struct schedule trial = SCHEDULE_EMPTY;
	struct job job = { .args = args };
	bool edits = false;
	const char *why;

	if (parse_words(args, &job))
		return -EINVAL;
	for (int field = 0; field < SCHEDULE_FIELDS; field++)
		edits = edits || option(args, &field_options[field]);
	if (edits && job.action != SHOW)
		return fail_usage("%s takes no times, days, input or picture mode",
				  text_name(actions, job.action));
	if (edits)
		job.action = EDIT;
	if (job.action != SHOW && !job.program)
		return fail_usage("say which program, from 1 to %d", SCHEDULE_PROGRAMS);
	if (apply_options(args, &trial, &why))
		return fail_usage("%s", why);
	return foreach_selected(args, job.action == SHOW ? 0 : TARGETS_LOCK, visit_programs, &job);
}

const struct subcommand cmd_schedule = {
	.name = "schedule",
	.usage = "[N [ACTION]]",
	.summary = "show or change the timer's programs",
	.help = "Show the programs of a display's timer, or change program N. ACTION is\n"
		"enable, disable or clear. Options change what they name, keep the rest, and\n"
		"enable the program; a new one runs daily. Set the clock first.\n\n"
		"On later models a program is two events. Any other event is shown too, and is\n"
		"moved to a free entry if a program needs its place.\n\n"
		"  necctl schedule 1 --on 07:30 --off 22:00 --days mon-fri --input hdmi\n"
		"  necctl -m all schedule 1 disable",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify,
			   &field_options[SCHEDULE_ON], &field_options[SCHEDULE_OFF],
			   &field_options[SCHEDULE_DAYS], &field_options[SCHEDULE_INPUT],
			   &field_options[SCHEDULE_PICTURE_MODE], &opt_force),
	.max = 2,
	.layout = LAYOUT_RECORDS,
	.choices = { "1 2 3 4 5 6 7", "enable disable clear" },
	.run = schedule,
};
