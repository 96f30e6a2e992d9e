// SPDX-License-Identifier: GPL-2.0
/* schedule: show or change a display's seven schedule programs, and show its other events. */
#include "subcommands.h"
#include "base/job.h"
#include "base/request.h"
#include "schedule/schedule_io.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

#define TAKES_FIELDS (TAKES(ON) | TAKES(OFF) | TAKES(DAYS) | TAKES(INPUT) | TAKES(PICTURE_MODE))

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

static const enum option_id field_options[SCHEDULE_FIELDS] = {
	[SCHEDULE_ON] = OPT_ON,
	[SCHEDULE_OFF] = OPT_OFF,
	[SCHEDULE_DAYS] = OPT_DAYS,
	[SCHEDULE_INPUT] = OPT_INPUT,
	[SCHEDULE_PICTURE_MODE] = OPT_PICTURE_MODE,
};

/* @program is 0 for all programs. */
struct job {
	const struct args *args;
	enum action action;
	unsigned int program;
};

static int apply_options(const struct args *args, struct schedule *schedule, struct text *why)
{
	for (int field = 0; field < SCHEDULE_FIELDS; field++) {
		const char *word = args->option[field_options[field]];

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
		report_string(report_monitor(monitor), text_format("schedule%u", program).s,
			      schedule_format(schedule).s);
		return;
	}
	object = report_item(report_monitor(monitor), "schedules");
	json_object_object_add(object, "program", json_object_new_int((int)program));
	json_object_object_add(object, "enabled", json_object_new_boolean(schedule->enabled));
	for (int field = 0; field < SCHEDULE_FIELDS; field++)
		report_string(object, schedule_field_names[field],
			      schedule_format_field(schedule, field).s);
}

/* Those in the entries of @program, or all if that is 0. */
static int report_foreign_events(struct event_io *io, unsigned int program)
{
	int err = program ? 0 : event_io_read_all(io);

	for (unsigned int entry = 1; entry <= EVENTS_MAX && !err; entry++) {
		if ((!program || schedule_event_program(entry) == program) &&
		    program_events_is_foreign(io, entry))
			report_entry(io->monitor, "event", entry,
				     schedule_event_format(&io->events[entry]).s);
	}
	return fail_if(io->monitor, err, "schedule");
}

static int change_program(struct schedule_io *io, const struct job *job, unsigned int program,
			  struct schedule *schedule)
{
	const struct foreign_policy policy = { .overwrite_if_full = job->args->option[OPT_FORCE] };
	struct text why;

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
			   text_format("schedule%u", program).s);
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
	struct text why;

	if (parse_words(args, &job))
		return -EINVAL;
	for (int field = 0; field < SCHEDULE_FIELDS; field++)
		edits = edits || args->option[field_options[field]];
	if (edits && job.action != SHOW)
		return fail_usage("%s takes no times, days, input or picture mode",
				  text_name(actions, job.action));
	if (edits)
		job.action = EDIT;
	if (job.action != SHOW && !job.program)
		return fail_usage("say which program, from 1 to %d", SCHEDULE_PROGRAMS);
	if (apply_options(args, &trial, &why))
		return fail_usage("%s", why.s);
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
	.options = TAKES_TARGETS | TAKES_VERIFY | TAKES_FIELDS | TAKES(FORCE),
	.max = 2,
	.layout = LAYOUT_RECORDS,
	.choices = { "1 2 3 4 5 6 7", "enable disable clear" },
	.run = schedule,
};
