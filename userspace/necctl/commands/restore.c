// SPDX-License-Identifier: GPL-2.0
/* restore: making displays match a profile. */
#include <stdlib.h>
#include <sys/stat.h>

#include "access.h"
#include "command.h"
#include "interrupt.h"
#include "parse/profile_file.h"
#include "report.h"
#include "targets.h"
#include "timer.h"

/**
 * struct job - what to do
 * @args: the command line
 * @profile: the file
 */
struct job {
	const struct args *args;
	struct profile profile;
};

static void complain(const void *path, unsigned int line, const char *why)
{
	report_error(NULL, -EINVAL, "%s%s: %s", (const char *)path,
		     line ? text_of(", line %u", line).s : "", why);
}

static int parse_file(FILE *file, const char *path, struct profile *profile)
{
	struct stat status;
	bool too_big = !fstat(fileno(file), &status) && status.st_size > PROFILE_SIZE_MAX;
	u8 *bytes = malloc(PROFILE_SIZE_MAX + 1);
	size_t size = bytes && !too_big ? fread(bytes, 1, PROFILE_SIZE_MAX + 1, file) : 0;
	int err;

	if (interrupted())
		err = -EINTR;
	else if (!bytes || ferror(file))
		err = fail_usage("%s: %s", path, strerror(errno));
	else if (too_big || size > PROFILE_SIZE_MAX)
		err = fail_usage("%s is larger than %d MiB, so it is no profile", path,
				 PROFILE_SIZE_MAX >> 20);
	else
		err = profile_parse(bytes, size, profile, complain, path);
	free(bytes);
	return err;
}

static int load(const char *path, struct profile *profile)
{
	FILE *file;
	int err;

	if (!strcmp(path, "-"))
		return parse_file(stdin, "standard input", profile);
	file = fopen(path, "re");
	if (!file) {
		err = errno == EACCES ? -EACCES : -EINVAL;
		return fail(err, "%s: %s", path, strerror(errno));
	}
	err = parse_file(file, path, profile);
	fclose(file);
	return err;
}

/* Return: 1 if the display has the value, 0 if it has @now instead, or a negative errno. */
static int compare(struct timer *timer, const struct setting *setting, const struct cell *cell,
		   struct text *now)
{
	struct schedule schedule;
	struct reading reading;
	int result;

	if (setting->program) {
		result = timer_read(timer, setting->program, &schedule);
		if (result)
			return check(timer->display, result, setting->control.name);
		*now = schedule_spell(&schedule);
		return !strcmp(now->s, profile_spell(setting, cell).s);
	}
	result = access_holds(timer->display, &setting->control, cell->value, &reading);
	if (result < 0)
		return check(timer->display, result, setting->control.name);
	if (reading.param.momentary)
		return fail_on(timer->display, -EINVAL, "%s is an action, not a setting",
			       setting->control.name);
	*now = reading.text;
	return result;
}

static int write_setting(const struct timer *timer, const struct setting *setting,
			 const struct cell *cell)
{
	if (setting->program)
		return timer_write(timer, setting->program, &cell->schedule);
	return access_write(timer->display, &setting->control, cell->value, 0) ?:
		       access_confirm(timer->display, &setting->control, cell->value);
}

/* Each is read just before its turn, because an earlier write may have changed it. */
static int restore_setting(struct timer *timer, const struct setting *setting, bool dry_run)
{
	const struct display *display = timer->display;
	const struct cell *cell = profile_cell(setting, display->id);
	struct text now;
	int err, same = compare(timer, setting, cell, &now);

	if (same)
		return same < 0 ? same : 0;
	err = dry_run ? 0 : write_setting(timer, setting, cell);
	if (err)
		return err;
	report_setting(display, setting, cell);
	report_append(report_display(display), "changed",
		      json_object_new_string(setting->control.name));
	report_line("%s: %s: %s -> %s", report_label(display).s, setting->control.name, now.s,
		    profile_spell(setting, cell).s);
	return 0;
}

static int restore_display(const struct display *display, const void *context)
{
	const struct job *job = context;
	bool dry_run = job->args->option[OPT_DRY_RUN];
	struct json_object *row = report_display(display);
	struct timer timer = { .display = display };
	size_t changed, refused = 0, total = 0;
	int err = access_require_on(display);

	if (err)
		return err;
	report_append(row, "changed", NULL);
	report_append(row, "refused", NULL);
	for (size_t i = 0; i < job->profile.count; i++) {
		const struct setting *setting = &job->profile.settings[i];

		if (!profile_cell(setting, display->id))
			continue;
		total++;
		report_progress("%s: %zu of %zu, %s", report_label(display).s, i + 1,
				job->profile.count, setting->control.name);
		err = restore_setting(&timer, setting, dry_run);
		if (err && (err == -EHOSTDOWN || !access_is_refusal(err)))
			return err;
		if (err) {
			report_append(row, "refused",
				      json_object_new_string(setting->control.name));
			refused++;
		}
	}
	changed = json_object_array_length(json_object_object_get(row, "changed"));
	report_line("%s: %zu %s, %zu already right, %zu refused", report_label(display).s, changed,
		    dry_run ? "to change" : "changed", total - changed - refused, refused);
	return job->args->option[OPT_SAVE] && !dry_run ? access_save(display) : 0;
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
			if (listed.displays[i].id == id)
				ids_add(ids, id);
		}
		if (profile_has_section(profile, id))
			ids_add(ids, id);
	}
	args->selector.kind = SELECT_IDS;
	free(listed.displays);
	return err;
}

static int restore_displays(const struct job *job)
{
	const struct profile *profile = &job->profile;
	struct args args = *job->args;
	struct targets targets = {};
	int count = 0, err = 0;

	if (args.selector.kind == SELECT_NOTHING)
		err = select_from_file(profile, &args);
	if (!err)
		err = targets_find(&args, TARGETS_ONE_BUS, &targets);
	for (int i = 0; i < targets.count; i++) {
		if (profile_has_section(profile, PROFILE_ALL) ||
		    profile_has_section(profile, targets.displays[i].id))
			targets.displays[count++] = targets.displays[i];
	}
	targets.count = count;
	if (!err && !count)
		err = fail_usage(
			"%s has nothing for the selected displays; to copy another display's settings, change its heading to [all]",
			args.words[0]);
	targets_visit(&targets, restore_display, job);
	free(targets.displays);
	return err;
}

static void print_tidied(const struct profile *profile)
{
	if (report_is_json())
		return;
	profile_write_head(stdout);
	for (unsigned int id = PROFILE_ALL; id <= NECMON_ID_MAX; id++)
		profile_write_section(stdout, profile, id, NULL);
}

static int restore(const struct args *args)
{
	struct job job = { .args = args };
	int err = load(args->words[0], &job.profile);

	if (!err && args->option[OPT_CHECK])
		print_tidied(&job.profile);
	else if (!err)
		err = restore_displays(&job);
	free(job.profile.settings);
	return err;
}

const struct command restore_command = {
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
	.options = TAKES_DISPLAY | TAKES(DRY_RUN) | TAKES(CHECK) | TAKES(SAVE),
	.min = 1,
	.max = 1,
	.run = restore,
};
