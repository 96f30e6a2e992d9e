// SPDX-License-Identifier: GPL-2.0
/* restore: make displays match a profile. */
#include <stdlib.h>

#include "base/complete.h"
#include "subcommands.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "controls/control_io.h"
#include "base/fail.h"
#include "base/report.h"
#include "profile/profile_parse.h"
#include "profile/profile_write.h"
#include "profile/refit.h"
#include "profile/settings_write.h"
#include "base/foreach.h"

struct job {
	const struct args *args;
	struct profile profile;
};

static void report_parse_error(const void *path, unsigned int line, const char *why)
{
	fail_report(NULL, -EINVAL, "%s%s: %s", (const char *)path,
		    line ? text_format(", line %u", line).s : "", why);
}

static void warn_gaps(const char *name, const struct profile *profile)
{
	struct ids ids = {};

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (profile->gaps[id])
			ids_add(&ids, id);
	}
	if (profile->cut_off)
		report_note("%s is incomplete: it was cut off before its line '" PROFILE_DUMP_END
			    "', so it lacks settings of monitor %s",
			    name, ids_format(&ids).s);
	else if (ids.count || profile->gaps[PROFILE_ALL])
		report_note("%s is incomplete: it lacks settings of %s%s; see its " PROFILE_GAP
			    " comments, and delete them if that is as you want it",
			    name, ids.count ? "monitor " : "[all]", ids_format(&ids).s);
}

static int load_profile(const char *path, struct profile *profile)
{
	bool is_stdin = !strcmp(path, "-");
	const char *name = is_stdin ? "standard input" : path;
	struct text why;
	u8 *bytes;
	int err, size = file_load(is_stdin ? NULL : path, &bytes, &why);

	if (interrupt_pending())
		err = -EINTR;
	else if (size < 0)
		err = fail(size == -EACCES ? size : -EINVAL, "%s", why.s);
	else
		err = profile_parse(bytes, size, profile, report_parse_error, name);
	free(bytes);
	warn_gaps(name, profile);
	return err;
}

/*
 * Fails the job if the profile is incomplete for one of @targets, or for any display if that is
 * NULL. Older dumps, which do not list their displays, never fail: scripts rely on that.
 */
static void fail_on_gaps(const struct profile *profile, const struct targets *targets)
{
	bool matters = profile->gaps[PROFILE_ALL] ||
		       (!targets && memchr(profile->gaps, true, sizeof(profile->gaps)));

	for (int i = 0; targets && i < targets->count; i++)
		matters = matters || profile->gaps[targets->monitors[i].id];
	if (matters && profile->dumped.count)
		report_status(-EIO);
}

static int restore_monitor(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	bool dry_run = job->args->option[OPT_DRY_RUN];
	int err = settings_write(monitor, &job->profile, dry_run);

	return err || dry_run || !job->args->option[OPT_SAVE] ? err : control_io_save(monitor);
}

/* Without -m the file says which displays: those that it names, and for [all] those that exist. */
static int select_from_file(const struct profile *profile, struct args *args)
{
	struct ids *ids = &args->selector.ids;
	struct targets listed = {};
	int err = 0;

	if (profile_has_section(profile, PROFILE_ALL))
		err = targets_find(args, TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS, &listed);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		for (int i = 0; i < listed.count; i++) {
			if (listed.monitors[i].id == id)
				ids_add(ids, id);
		}
		if (profile_has_section(profile, id))
			ids_add(ids, id);
	}
	args->selector.kind = SELECT_IDS;
	free(listed.monitors);
	return err;
}

static int restore_monitors(const struct job *job)
{
	const struct profile *profile = &job->profile;
	bool by_file = job->args->selector.kind == SELECT_NOTHING;
	struct targets selected = {}, targets = {};
	struct args args = *job->args;
	struct ids skipped = {};
	int err = by_file ? select_from_file(profile, &args) : 0;

	if (!err)
		err = targets_find(&args, TARGETS_ONE_BUS | TARGETS_WAIT, &selected);
	if (err)
		return err;
	targets.monitors = calloc(selected.count, sizeof(*targets.monitors));
	for (int i = 0; targets.monitors && i < selected.count; i++) {
		const struct monitor *monitor = &selected.monitors[i];

		if (profile_has_section(profile, PROFILE_ALL) ||
		    profile_has_section(profile, monitor->id))
			targets.monitors[targets.count++] = *monitor;
		else
			ids_add(&skipped, monitor->id);
	}
	if (!targets.monitors)
		err = fail_if(NULL, -ENOMEM, NULL);
	else if (!targets.count)
		err = fail_usage(
			"%s has nothing for the selected displays; to copy another display's settings, change its heading to [all]",
			args.words[0]);
	else if (skipped.count)
		report_note("%s has nothing for monitor %s", args.words[0], ids_format(&skipped).s);
	targets.flags = job->args->option[OPT_DRY_RUN] ? 0 : TARGETS_LOCK;
	foreach_target(&targets, restore_monitor, job);
	fail_on_gaps(profile, by_file ? NULL : &selected);
	free(targets.monitors);
	free(selected.monitors);
	return err;
}

static void check_only(const struct profile *profile)
{
	if (!report_is_json())
		profile_write(stdout, profile);
	fail_on_gaps(profile, NULL);
}

static int restore(const struct args *args)
{
	struct job job = { .args = args };
	int err = load_profile(args->words[0], &job.profile);

	if (!err && args->option[OPT_CHECK])
		check_only(&job.profile);
	else if (!err)
		err = refit_prepare(&job.profile) ? restore_monitors(&job) :
						    fail_if(NULL, -ENOMEM, NULL);
	free(job.profile.settings);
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
	.options = TAKES_TARGETS | TAKES_VERIFY | TAKES(DRY_RUN) | TAKES(CHECK) | TAKES(SAVE),
	.min = 1,
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = restore,
};
