// SPDX-License-Identifier: GPL-2.0
/* dump: print the displays' settings as a profile. */
#include <stdlib.h>

#include "subcommands.h"
#include "base/job.h"
#include "base/state.h"
#include "base/errors.h"
#include "base/fail.h"
#include "base/progress.h"
#include "base/report.h"
#include "profile/profile_write.h"
#include "profile/settings_read.h"
#include "base/foreach.h"

/*
 * @profile: lists the settings to read, and collects their values
 * @reached: the displays that were tried
 */
struct job {
	struct profile profile;
	struct ids *reached;
};

static struct text format_gap(const char *first, const char *cause)
{
	return text_format(PROFILE_GAP
			   ": the dump of this display was cut short. It lacks %s%s: %s.",
			   first ?: "every setting", first ? " and all that would follow" : "",
			   cause);
}

static void write_section(const struct job *job, unsigned int id, const char *comment)
{
	char *text = NULL;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	if (stream)
		profile_write_section(stream, &job->profile, id, comment);
	if (!stream || fclose(stream))
		fail_report_errno(NULL, -ENOMEM, NULL);
	else
		report_text(text);
	free(text);
}

static int dump_monitor(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct text cause, comment = text_format("%s, serial %s", monitor->model, monitor->serial);
	const char *gap = NULL;
	int err;

	job_expect(1 + job->profile.count, NULL);
	err = state_require_on(monitor) ?: settings_read(monitor, &job->profile, &gap);
	cause = err == -EINTR ? text_format("interrupted") : errors_explain(monitor, err);
	/* Keep the cause, and drop the advice after the ';'. */
	cause.s[strcspn(cause.s, ";")] = '\0';
	if (err)
		text_add(&comment, ". %s", format_gap(gap, cause.s).s);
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

/* Events are part of the schedule, so even a quick dump has them. */
static int list_settings(struct profile *profile, bool quick)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (profile_why_excluded(&control) || control.row->traits & NOT_DUMPED ||
		    (quick && control_is_later(&control) && control.row->form != FORM_EVENT))
			continue;
		if (!profile_add_each(profile, &control))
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
	const unsigned int flags = TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS | TARGETS_WAIT |
				   TARGETS_IDENTIFY;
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
		"profile for restore. Each is one request, so a P402 takes three and a half\n"
		"minutes, or one and a half with --quick. On a bus of models that need no pause,\n"
		"a display takes under a minute.\n\n"
		"  necctl -m 1-9 dump > wall.ini",
	.options = TAKES_TARGETS | TAKES(QUICK),
	.run = dump,
};
