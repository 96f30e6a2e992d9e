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
static const struct option_spec opt_exit_code = {
	"exit-code", .help = "exit with 7 if anything was changed, or would be"
};

/* @changed: how many settings were changed on all displays, or would be in a @dry_run */
struct job {
	struct profile profile;
	bool dry_run;
	bool save;
	size_t *changed;
};

/*
 * Fails the job if the profile is incomplete for @monitor, or for any display if that is NULL. A dump
 * of the first release, which does not list its displays, only draws the warning.
 */
static void fail_on_gaps(const struct profile *profile, const struct monitor *monitor)
{
	bool has_gap = monitor ? profile_has_gap_for(profile, monitor) : profile_has_gaps(profile);

	if (has_gap && profile->dumped)
		report_status(-EIO);
}

/* Without -m, the gap of a display that is not listed counts too. But -b leaves out other labels. */
static void fail_on_selected_gaps(const struct profile *profile, const struct args *args,
				  const struct targets *selected)
{
	for (int i = 0; i < selected->count; i++)
		fail_on_gaps(profile, &selected->monitors[i]);
	if (args->selector.kind != SELECT_NOTHING)
		return;
	if (!option(args, &opt_bus))
		fail_on_gaps(profile, NULL);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++)
		fail_on_gaps(profile, &(struct monitor){ .id = id });
}

static int restore_and_save(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct restored result = {};
	int err = restore_display(monitor, &job->profile, job->dry_run ? RESTORE_DRY_RUN : 0,
				  &result);

	*job->changed += result.changed;
	return err || job->dry_run || !job->save ? err : control_save(monitor);
}

/* Adds the displays that @args select to @selected, in a list that lasts as a string does. */
static int add_selected(const struct args *args, unsigned int flags, struct targets *selected)
{
	struct monitor *longer;
	struct targets found;
	int err = targets_find(args, flags | TARGETS_WAIT, &found);

	if (err)
		return err;
	longer = text_buffer((selected->count + found.count) * sizeof(*longer));
	for (int i = 0; i < selected->count; i++)
		longer[i] = selected->monitors[i];
	selected->monitors = longer;
	for (int i = 0; i < found.count; i++) {
		if (!targets_lookup(selected, found.monitors[i].bus, found.monitors[i].id))
			longer[selected->count++] = found.monitors[i];
	}
	if (found.unknown.count)
		selected->unknown = found.unknown;
	free(found.monitors);
	return 0;
}

static int add_labels(const struct profile *profile, struct args args, struct targets *selected)
{
	args.selector = (struct selector){ SELECT_LABELS };
	for (size_t i = 0; profile_label(profile, i); i++)
		labels_add(&args.selector.labels, profile_label(profile, i));
	return args.selector.labels.count ? add_selected(&args, TARGETS_QUIET_UNKNOWN, selected) :
					    0;
}

/* An ID tells displays apart only within a bus. So with IDs, [all] is about that one bus too. */
static int add_ids(const struct profile *profile, struct args args, struct targets *selected)
{
	struct targets listed = {};
	struct ids ids = {};
	int err = 0;

	if (profile_has_all(profile))
		err = targets_find(&args, TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS, &listed);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (profile->parts[id].section.count ||
		    (listed.count && targets_lookup(&listed, listed.monitors[0].bus, id)))
			ids_add(&ids, id);
	}
	free(listed.monitors);
	args.selector = (struct selector){ SELECT_IDS, ids };
	return err ?: add_selected(&args, TARGETS_ONE_BUS, selected);
}

/* Without -m the file says which displays: those that it names, and for [all] those that exist. */
static int select_from_file(const struct profile *profile, const struct args *args,
			    struct targets *selected)
{
	int err = add_labels(profile, *args, selected);

	if (!err && profile_ids(profile).count)
		err = add_ids(profile, *args, selected);
	else if (!err && profile_has_all(profile))
		err = add_selected(args, TARGETS_DEFAULT_ALL, selected);
	if (err || option(args, &opt_bus))
		return err;
	for (int i = 0; i < selected->unknown.count; i++)
		err = targets_fail_unknown(selected->unknown.label[i]);
	return selected->count ? 0 : err;
}

static bool has_settings(const struct profile *profile, const struct monitor *monitor)
{
	struct section wanted = profile_settings(profile, monitor);

	free(wanted.settings);
	return wanted.count;
}

static int restore_targets(const char *path, const struct targets *selected, const struct job *job)
{
	struct targets targets = { text_buffer(selected->count * sizeof(*targets.monitors)),
				   .flags = job->dry_run ? 0 : TARGETS_LOCK };
	struct labels skipped_labels = {};
	struct ids skipped_ids = {};
	const char *skipped, *hours_only = "";

	for (int i = 0; i < selected->count; i++) {
		const struct monitor *monitor = &selected->monitors[i];
		bool is_covered = profile_covers(&job->profile, monitor);

		if (!is_covered && *monitor->label)
			labels_add(&skipped_labels, monitor->label);
		else if (!is_covered)
			ids_add(&skipped_ids, monitor->id);
		else if (monitor->absent || has_settings(&job->profile, monitor))
			targets.monitors[targets.count++] = *monitor;
		else
			text_join(&hours_only, ", ", "%s", monitor_title(monitor));
	}
	if (!targets.count && !*hours_only)
		return fail_usage(
			"%s has nothing for the selected displays; to copy another display's settings, change its heading to [all]",
			path);
	skipped = profile_format_displays(&skipped_labels, &skipped_ids);
	if (*skipped)
		report_note("%s has nothing for monitor %s", path, skipped);
	if (*hours_only)
		report_note("%s has only power_hours, which 'necctl keep' acts on, for %s", path,
			    hours_only);
	foreach_target(&targets, restore_and_save, job);
	return 0;
}

static int restore_selected(const struct args *args, const struct job *job)
{
	const struct profile *profile = &job->profile;
	bool has_ids = profile_ids(profile).count;
	struct targets selected = {};
	int err;

	if (args->selector.kind == SELECT_NOTHING)
		err = select_from_file(profile, args, &selected);
	else
		err = add_selected(args, has_ids ? TARGETS_ONE_BUS : 0, &selected);
	if (err == -EINVAL && has_ids && !option(args, &opt_bus))
		report_note(
			"%s has monitor IDs in its headings; with labels in their place it would cover every bus",
			args->words[0]);
	if (err)
		return err;
	err = restore_targets(args->words[0], &selected, job);
	fail_on_selected_gaps(profile, args, &selected);
	return err;
}

static int restore(const struct args *args)
{
	size_t changed = 0;
	struct job job = { .dry_run = option(args, &opt_dry_run),
			   .save = option(args, &opt_save),
			   .changed = &changed };
	int err;

	if (option(args, &opt_check) && option(args, &opt_exit_code))
		return fail_usage("--check asks no display; use --exit-code with --dry-run");
	err = profile_load(args->words[0], &job.profile);
	if (!err && option(args, &opt_check)) {
		if (!report_is_json())
			profile_write(stdout, &job.profile);
		fail_on_gaps(&job.profile, NULL);
	} else if (!err) {
		err = restore_selected(args, &job);
	}
	profile_free(&job.profile);
	/* The first status counts, so any failure wins over this one. */
	return !err && changed && option(args, &opt_exit_code) ? -EDIFFERS : err;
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
		"  [monitor lobby]\n"
		"  backlight = 60",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_dry_run,
			   &opt_check, &opt_save, &opt_exit_code),
	.min = 1,
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = restore,
};
