// SPDX-License-Identifier: GPL-2.0
/* dump: writing a profile. */
#include <stdlib.h>

#include "cli/subcommand.h"
#include "monitor/control_io.h"
#include "monitor/schedule_io.h"
#include "output/errors.h"
#include "output/report.h"
#include "profile/profile.h"
#include "select/targets.h"

#define OP_INPUT_EXT 0x1106

/**
 * struct job - a dump in the making
 * @profile: the settings to read, and their values so far
 * @reached: the displays that have had their turn
 */
struct job {
	struct profile profile;
	struct ids *reached;
};

/* A display may report a value that it would not take. */
static bool is_restorable(const struct control *control, const struct reading *reading)
{
	struct text why;
	u16 value;

	return !reading->param.momentary && !control_parse(control, reading->text.s, &value, &why);
}

static int read_cell(struct timer *timer, struct setting *setting, struct cell *cell)
{
	const struct control *control = &setting->control;
	struct reading reading;
	int err;

	if (setting->program) {
		err = timer_read(timer, setting->program, &cell->schedule);
		cell->line = !err;
	} else {
		err = access_read(timer->display, control, true, &reading);
		cell->line = !err && is_restorable(control, &reading);
		cell->value = reading.param.value;
	}
	return err == -EOPNOTSUPP ? 0 : err;
}

static int read_setting(struct timer *timer, struct setting *setting, struct cell *cell)
{
	int err = read_cell(timer, setting, cell);
	struct necmon_param input;

	if (err != -EBUSY || (!setting->program && setting->control.row->evidence == TARGET))
		return err;
	/*
	 * NULL is how some models turn down what they have never heard of. We believe that only of
	 * a display that has just shown that it is not busy.
	 */
	err = ipc_get(timer->display, NECMON_OP_INPUT, 0, NECMON_F_REPEATABLE | NECMON_F_FRESH,
		      &input);
	if (err)
		return err;
	err = read_cell(timer, setting, cell);
	return err == -EBUSY ? 0 : err;
}

/* Sets @last to the name of the setting that it got to. */
static int read_settings(const struct display *display, const struct profile *profile,
			 const char **last)
{
	struct timer timer = { .display = display };
	int input = -1;

	for (size_t i = 0; i < profile->count; i++) {
		struct setting *setting = &profile->settings[i];
		struct cell *cell = &setting->cells[display->id];
		int err;

		report_progress("%s: %zu of %zu, %s", report_label(display).s, i + 1,
				profile->count, setting->control.name);
		*last = setting->control.name;
		err = read_setting(&timer, setting, cell);
		if (err)
			return check(display, err, setting->control.name);
		/* A second line for the same input would undo a user's edit of the first. */
		if (setting->control.spec.opcode == NECMON_OP_INPUT && cell->line)
			input = cell->value;
		if (setting->control.spec.opcode == OP_INPUT_EXT && cell->value == input)
			cell->line = 0;
		if (cell->line)
			report_setting(display, setting, cell);
	}
	return 0;
}

static struct text spell_gap(const char *first, const char *cause)
{
	return text_of(PROFILE_GAP ": the dump of this display was cut short. It lacks %s%s: %s.",
		       first ?: "every setting", first ? " and all that would follow" : "", cause);
}

static void write_section(const struct job *job, unsigned int id, const char *comment)
{
	if (report_is_json())
		return;
	report_progress(NULL);
	profile_write_section(stdout, &job->profile, id, comment);
	fflush(stdout);
}

static int dump_display(const struct display *display, const void *context)
{
	const struct job *job = context;
	const char *last = NULL;
	int err = access_require_on(display) ?: read_settings(display, &job->profile, &last);
	struct text comment = text_of("%s, serial %s", display->model, display->serial);
	struct text cause = err == -EINTR ? text_of("interrupted") : cause_words(display->bus, err);

	/* The rest is advice. */
	cause.s[strcspn(cause.s, ";")] = '\0';
	if (err)
		text_add(&comment, ". %s", spell_gap(last, cause.s).s);
	write_section(job, display->id, comment.s);
	ids_add(job->reached, display->id);
	return err;
}

static void dump_displays(const struct job *job, const struct targets *targets)
{
	struct ids ids = targets->undecided;

	for (int i = 0; i < targets->count; i++)
		ids_add(&ids, targets->displays[i].id);
	report_progress(NULL);
	if (!report_is_json())
		profile_write_head(stdout, &ids);
	fflush(stdout);
	for (unsigned int i = 0; i < targets->undecided.count; i++)
		write_section(job, ids.id[i], spell_gap(NULL, "it did not tell its groups").s);

	targets_visit(targets, dump_display, job);
	for (int i = 0; i < targets->count; i++) {
		const struct display *display = &targets->displays[i];

		if (!ids_has(job->reached, display->id))
			write_section(job, display->id,
				      spell_gap(NULL,
						display->absent ? "no such display" : "not reached")
					      .s);
	}
	report_line("%s", "");
	report_line(PROFILE_DUMP_END);
}

static int list_settings(struct profile *profile, bool quick)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (profile_refusal(&control) || control.row->traits & NOT_DUMPED ||
		    (quick && control.row->evidence == LATER))
			continue;
		if (!profile_setting(profile, &control, 0))
			return check(NULL, -ENOMEM, NULL);
	}
	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		if (!profile_setting(profile, NULL, program))
			return check(NULL, -ENOMEM, NULL);
	}
	return 0;
}

static int dump(const struct args *args)
{
	const unsigned int flags = TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS | TARGETS_WAIT;
	struct ids reached = {};
	struct job job = { .reached = &reached };
	struct targets targets;
	int err = targets_find(args, flags, &targets);

	if (!err)
		err = list_settings(&job.profile, args->option[OPT_QUICK]);
	if (!err)
		dump_displays(&job, &targets);
	free(targets.displays);
	free(job.profile.settings);
	return err;
}

const struct command dump_command = {
	.name = "dump",
	.summary = "print the settings as a profile",
	.help = "Print the settings and schedules of the selected displays, or of all, as a\n"
		"profile for restore. Each is one request, so at the default pace a display takes\n"
		"about three minutes, or one with --quick.\n\n"
		"  necctl -m 1-9 dump > wall.ini",
	.options = TAKES_DISPLAY | TAKES(QUICK),
	.run = dump,
};
