// SPDX-License-Identifier: GPL-2.0
/* dump: writing a profile. */
#include <stdlib.h>

#include "access.h"
#include "command.h"
#include "profile.h"
#include "report.h"
#include "targets.h"
#include "timer.h"

#define OP_INPUT_EXT 0x1106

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

static int read_settings(const struct display *display, const struct profile *profile)
{
	struct timer timer = { .display = display };
	int input = -1;

	for (size_t i = 0; i < profile->count; i++) {
		struct setting *setting = &profile->settings[i];
		struct cell *cell = &setting->cells[display->id];
		int err;

		report_progress("%s: %zu of %zu, %s", report_label(display).s, i + 1,
				profile->count, setting->control.name);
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

static int dump_display(const struct display *display, const void *context)
{
	const struct profile *profile = context;
	int err = access_require_on(display) ?: read_settings(display, profile);
	struct text comment = text_of("%s, serial %s", display->model, display->serial);

	if (report_is_json())
		return err;
	if (err)
		text_add(&comment, ". INCOMPLETE: the dump of this display was cut short.");
	report_progress(NULL);
	profile_write_section(stdout, profile, display->id, comment.s);
	if (err && !profile_has_section(profile, display->id))
		printf("\n# Monitor %u: %s\n", display->id, comment.s);
	fflush(stdout);
	return err;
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
	struct profile profile = {};
	struct targets targets;
	int err = targets_find(args, TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS, &targets);

	if (!err)
		err = list_settings(&profile, args->option[OPT_QUICK]);
	report_progress(NULL);
	if (!err && !report_is_json())
		profile_write_head(stdout);
	if (!err)
		targets_visit(&targets, dump_display, &profile);
	free(targets.displays);
	free(profile.settings);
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
