// SPDX-License-Identifier: GPL-2.0
/* dump: print the displays' settings as a profile. */
#include <stdlib.h>

#include "cmd/cmd.h"
#include "monitor/state.h"
#include "output/errors.h"
#include "output/fail.h"
#include "output/progress.h"
#include "output/report.h"
#include "profile/profile_write.h"
#include "profile/setting_io.h"
#include "select/foreach.h"

#define OP_INPUT_EXT 0x1106

/*
 * @profile lists the settings to read, and collects their values. @reached is the displays tried.
 */
struct job {
	struct profile profile;
	struct ids *reached;
};

/* Sets @last to the name of the last setting that it tried. */
static int read_settings(const struct monitor *monitor, const struct profile *profile,
			 const char **last)
{
	struct schedule_io io = { .monitor = monitor };
	int input = -1;

	for (size_t i = 0; i < profile->count; i++) {
		struct setting *setting = &profile->settings[i];
		struct cell *cell = &setting->cells[monitor->id];
		int err;

		progress_show("%s: %zu of %zu, %s", monitor_name(monitor).s, i + 1, profile->count,
			      setting->control.name);
		*last = setting->control.name;
		err = setting_io_read(&io, setting, cell);
		if (err)
			return fail_if(monitor, err, setting->control.name);
		/*
		 * Omit input_ext if it equals input, or it would undo a user's edit of that line.
		 */
		if (setting->control.spec.opcode == NECMON_OP_INPUT && cell->line)
			input = cell->value;
		if (setting->control.spec.opcode == OP_INPUT_EXT && cell->value == input)
			cell->line = 0;
		if (cell->line)
			setting_io_report(monitor, setting, cell);
	}
	return 0;
}

static struct text format_gap(const char *first, const char *cause)
{
	return text_format(PROFILE_GAP
			   ": the dump of this display was cut short. It lacks %s%s: %s.",
			   first ?: "every setting", first ? " and all that would follow" : "",
			   cause);
}

static void write_section(const struct job *job, unsigned int id, const char *comment)
{
	if (report_is_json())
		return;
	progress_clear();
	profile_write_section(stdout, &job->profile, id, comment);
	fflush(stdout);
}

static int dump_monitor(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	const char *last = NULL;
	int err = state_require_on(monitor) ?: read_settings(monitor, &job->profile, &last);
	struct text comment = text_format("%s, serial %s", monitor->model, monitor->serial);
	struct text cause = err == -EINTR ? text_format("interrupted") :
					    errors_explain(monitor->bus, err);

	/* Keep the cause, and drop the advice after the ';'. */
	cause.s[strcspn(cause.s, ";")] = '\0';
	if (err)
		text_add(&comment, ". %s", format_gap(last, cause.s).s);
	write_section(job, monitor->id, comment.s);
	ids_add(job->reached, monitor->id);
	return err;
}

static void dump_monitors(const struct job *job, const struct targets *targets)
{
	struct ids ids = targets->undecided;

	for (int i = 0; i < targets->count; i++)
		ids_add(&ids, targets->monitors[i].id);
	progress_clear();
	if (!report_is_json())
		profile_write_head(stdout, &ids);
	fflush(stdout);
	for (unsigned int i = 0; i < targets->undecided.count; i++)
		write_section(job, ids.id[i], format_gap(NULL, "it did not tell its groups").s);

	foreach_target(targets, dump_monitor, job);
	for (int i = 0; i < targets->count; i++) {
		const struct monitor *monitor = &targets->monitors[i];

		if (!ids_has(job->reached, monitor->id))
			write_section(job, monitor->id,
				      format_gap(NULL, monitor->absent ? "no such display" :
									 "not reached")
					      .s);
	}
	report_line("%s", "");
	report_line(PROFILE_DUMP_END);
}

static int list_settings(struct profile *profile, bool quick)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (profile_why_excluded(&control) || control.row->traits & NOT_DUMPED ||
		    (quick && control.row->evidence == LATER))
			continue;
		if (!profile_setting(profile, &control, 0))
			return fail_if(NULL, -ENOMEM, NULL);
	}
	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		if (!profile_setting(profile, NULL, program))
			return fail_if(NULL, -ENOMEM, NULL);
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
		dump_monitors(&job, &targets);
	free(targets.monitors);
	free(job.profile.settings);
	return err;
}

const struct subcommand cmd_dump = {
	.name = "dump",
	.summary = "print the settings as a profile",
	.help = "Print the settings and schedules of the selected displays, or of all, as a\n"
		"profile for restore. Each is one request, so at the default pace a display takes\n"
		"about three minutes, or one with --quick.\n\n"
		"  necctl -m 1-9 dump > wall.ini",
	.options = TAKES_TARGETS | TAKES(QUICK),
	.run = dump,
};
