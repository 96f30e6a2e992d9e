// SPDX-License-Identifier: GPL-2.0
/* restore: load a profile, choose its displays, and apply it to each. */
#include <stdlib.h>

#include "base/fail.h"
#include "base/report.h"
#include "base/targets.h"
#include "controls/io.h"
#include "profile/apply.h"
#include "subcommands.h"

static const struct option_spec opt_check = { "check",
					      .help = "only read the file, and print it tidied" };

struct job {
	struct profile profile;
	bool dry_run;
	bool save;
};

/*
 * Fails the job if the profile is incomplete for one of @targets, or for any display if that is
 * NULL. A dump of the first release, which does not list its displays, only draws the warning.
 */
static void fail_on_gaps(const struct profile *profile, const struct targets *targets)
{
	bool matters = targets ? profile->gaps[PROFILE_ALL] : profile_has_gaps(profile);

	for (int i = 0; targets && i < targets->count; i++)
		matters = matters || profile->gaps[targets->monitors[i].id];
	if (matters && profile->dumped.count)
		report_status(-EIO);
}

static int restore_and_save(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct restored result;
	int err = restore_display(monitor, &job->profile, job->dry_run ? RESTORE_DRY_RUN : 0,
				  &result);

	return err || job->dry_run || !job->save ? err : control_save(monitor);
}

/* Without -m the file says which displays: those that it names, and for [all] those that exist. */
static int select_from_file(const struct profile *profile, struct args *args)
{
	struct targets listed = {};
	int err = 0;

	if (profile->sections[PROFILE_ALL].count)
		err = targets_find(args, TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS, &listed);
	args->selector.kind = SELECT_IDS;
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (profile->sections[id].count ||
		    (listed.count && targets_lookup(&listed, listed.monitors[0].bus, id)))
			ids_add(&args->selector.ids, id);
	}
	free(listed.monitors);
	return err;
}

static int restore_selected(struct args args, const struct job *job)
{
	const struct profile *profile = &job->profile;
	bool by_file = args.selector.kind == SELECT_NOTHING;
	struct targets selected, targets = { .flags = job->dry_run ? 0 : TARGETS_LOCK };
	struct ids skipped = {};
	int err = by_file ? select_from_file(profile, &args) : 0;

	if (!err)
		err = targets_find(&args, TARGETS_ONE_BUS | TARGETS_WAIT, &selected);
	if (err)
		return err;
	targets.monitors = text_buffer(selected.count * sizeof(*targets.monitors));
	for (int i = 0; i < selected.count; i++) {
		const struct monitor *monitor = &selected.monitors[i];

		if (profile->sections[PROFILE_ALL].count || profile->sections[monitor->id].count)
			targets.monitors[targets.count++] = *monitor;
		else
			ids_add(&skipped, monitor->id);
	}
	if (!targets.count)
		err = fail_usage(
			"%s has nothing for the selected displays; to copy another display's settings, change its heading to [all]",
			args.words[0]);
	else if (skipped.count)
		report_note("%s has nothing for monitor %s", args.words[0], ids_format(&skipped));
	foreach_target(&targets, restore_and_save, job);
	fail_on_gaps(profile, by_file ? NULL : &selected);
	free(selected.monitors);
	return err;
}

static int restore(const struct args *args)
{
	struct job job = { .dry_run = option(args, &opt_dry_run), .save = option(args, &opt_save) };
	int err = profile_load(args->words[0], &job.profile);

	if (!err && option(args, &opt_check)) {
		if (!report_is_json())
			profile_write(stdout, &job.profile);
		fail_on_gaps(&job.profile, NULL);
	} else if (!err) {
		err = restore_selected(*args, &job);
	}
	profile_free(&job.profile);
	return err;
}

const struct subcommand cmd_restore = {
	.name = "restore",
	.usage = "FILE",
	.summary = "make displays match a profile",
	.help = "Check a whole profile, then write what differs and read it back. Without -m, the\n"
		"file says which displays. FILE may be - for standard input. For example:\n\n"
		"  [all]\n"
		"  input = hdmi\n"
		"  schedule1 = on 07:30 off 22:00 days mon-fri\n"
		"  [monitor 3]\n"
		"  backlight = 60",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_dry_run,
			   &opt_check, &opt_save),
	.min = 1,
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = restore,
};
