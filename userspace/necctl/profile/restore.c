// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/fail.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/subcommand.h"
#include "base/targets.h"
#include "controls/io.h"
#include "profile/profile.h"
#include "profile/restore.h"
#include "profile/setting.h"
#include "subcommands.h"

static const struct option_spec opt_check = { "check",
					      .help = "only read the file, and print it tidied" };

/* Each pair works in both directions. A value carries over as it is written, unless @words has it. */
static const struct pair {
	const char *names[2];
	const char *words[2][2];
} pairs[] = {
	{ .names = { "zoom", "zoom_percent" } },
	{ .names = { "zoom_h", "zoom_h_percent" } },
	{ .names = { "zoom_v", "zoom_v_percent" } },
	{ .names = { "pip_mode", "multi_picture" } },
	{ .names = { "alert_mail", "lan_alert_mail" } },
	{ .names = { "power_save_kind", "power_save_mode" } },
	{ .names = { "power_save_delay", "auto_power_save_time" } },
	{ .names = { "standby_delay", "auto_standby_time" } },
	{ { "power_save", "power_save_mode" }, { { "0", "off" }, { "1", "power_save" } } },
};

static bool convert(const struct pair *pair, int from, const char *word, struct control *other,
		    struct cell *cell)
{
	const char *why;

	*other = control_named(pair->names[!from]);
	for (size_t i = 0; i < ARRAY_SIZE(pair->words) && pair->words[i][from]; i++) {
		if (!strcmp(word, pair->words[i][from]))
			return !profile_parse_value(other, pair->words[i][!from], cell, &why);
	}
	/* A choice that has no name is shown as its number, which means nothing to the other. */
	return (control_is_number(other) || !isdigit((u8)*word)) &&
	       !profile_parse_value(other, word, cell, &why);
}

bool equivalent_next(const struct setting *setting, const struct cell *cell, size_t *cursor,
		     struct control *other, struct cell *converted)
{
	while (*cursor < 2 * ARRAY_SIZE(pairs)) {
		const struct pair *pair = &pairs[*cursor / 2];
		int from = (int)((*cursor)++ % 2);

		*converted = (struct cell){ .line = cell->line };
		if (!strcmp(setting->control.name, pair->names[from]) &&
		    convert(pair, from, profile_format(setting, cell), other, converted))
			return true;
	}
	return false;
}

/* @entries is how many events the display has; 0 if it has programs. */
struct fitter {
	const struct profile *profile;
	const struct monitor *monitor;
	unsigned int entries;
};

bool refit_prepare(struct profile *profile)
{
	struct control event = control_entry("event", 1);

	if (!profile->count || !profile_event(&profile->settings[profile->count - 1]))
		return true;
	strcpy(event.name, "event");
	return profile_add_each(profile, &event);
}

u32 refit_claimed(const struct profile *profile, unsigned int id)
{
	u32 claimed = 0;

	for (size_t i = profile->count; i-- && profile_event(&profile->settings[i]);)
		claimed |= profile_cell(&profile->settings[i], id) ?
				   BIT(profile_event(&profile->settings[i])) :
				   0;
	return claimed;
}

static bool is_used(const struct setting *setting, unsigned int id)
{
	const struct cell *cell = profile_cell(setting, id);

	return cell && !profile_is_empty_entry(setting, cell);
}

static void move(const struct fitter *fitter, struct setting *from, struct setting *to,
		 struct cell cell)
{
	unsigned int id = fitter->monitor->id;

	report_note("%s has no %s, so that becomes %s", monitor_name(fitter->monitor),
		    from->control.name, to->control.name);
	cell.line = 1;
	to->cells[id] = cell;
	from->cells[id] = (struct cell){ .line = 1, .dropped = true };
}

/* Returns the lowest program that says none, and whose entries the display has and no event claims. */
static struct setting *find_spare_program(const struct fitter *fitter)
{
	unsigned int id = fitter->monitor->id;
	u32 claimed = fitter->entries ? refit_claimed(fitter->profile, id) : 0;

	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		struct setting *setting = profile_find(fitter->profile, NULL, program);
		unsigned int last = schedule_event_entry(program, HALF_OFF);

		if (setting && profile_cell(setting, id) && !is_used(setting, id) &&
		    (!fitter->entries ||
		     (last <= fitter->entries && !(claimed & (BIT(last) | BIT(last - 1))))))
			return setting;
	}
	return NULL;
}

/* Whether the profile leaves this entry empty, by its own line or by that of its program. */
static bool is_spare_entry(const struct fitter *fitter, const struct setting *event)
{
	unsigned int id = fitter->monitor->id, entry = profile_event(event),
		     program = schedule_event_program(entry);
	const struct setting *owner = program <= SCHEDULE_PROGRAMS ?
					      profile_find(fitter->profile, NULL, program) :
					      NULL;
	const struct cell *cell = owner ? profile_cell(owner, id) : NULL;

	if (profile_cell(event, id))
		return !is_used(event, id);
	return cell && (entry == schedule_event_entry(program, HALF_ON) ?
				cell->schedule.on :
				cell->schedule.off) == SCHEDULE_NEVER;
}

static struct setting *find_spare_entry(const struct fitter *fitter)
{
	for (unsigned int entry = fitter->entries; entry; entry--) {
		struct control control = control_entry("event", entry);
		struct setting *event = profile_find(fitter->profile, &control, 0);

		if (event && is_spare_entry(fitter, event))
			return event;
	}
	return NULL;
}

static void refit(const struct fitter *fitter, struct setting *setting)
{
	struct cell cell = *profile_cell(setting, fitter->monitor->id);
	struct setting *spare = NULL;

	if (setting->program ||
	    (!fitter->entries && schedule_event_to_program(&cell.payload, &cell.schedule)))
		spare = find_spare_program(fitter);
	else if (fitter->entries)
		spare = find_spare_entry(fitter);
	if (spare)
		move(fitter, setting, spare, cell);
}

/* Whether it needs more than so many @entries. A program needs none on a display that has no events. */
static bool exceeds(const struct setting *setting, unsigned int entries)
{
	if (setting->program)
		return entries && schedule_event_entry(setting->program, HALF_OFF) > entries;
	return profile_event(setting) > entries;
}

int refit_schedules(struct schedule_io *io, const struct profile *profile)
{
	struct fitter fitter = { profile, io->monitor, 0 };

	for (size_t i = 0; i < profile->count; i++) {
		struct setting *setting = &profile->settings[i];
		unsigned int entry = setting->program ?
					     schedule_event_entry(setting->program, HALF_OFF) :
					     profile_event(setting);
		int err;

		if (!entry || !is_used(setting, io->monitor->id))
			continue;
		err = schedule_io_find_form(io) ?:
			      io->has_events	? event_io_read(&io->events, entry) :
						  0;
		if (err == -ERANGE)
			err = event_io_read_all(&io->events);
		if (err)
			return err;
		fitter.entries = io->has_events ? event_io_capacity(&io->events) : 0;
		if (exceeds(setting, fitter.entries))
			refit(&fitter, setting);
	}
	return 0;
}

/*
 * @claimed: as from refit_claimed()
 * @lacks_input: the display has refused the profile's input
 * @refitted: refit_schedules() has run
 */
struct writer {
	struct schedule_io io;
	const struct profile *profile;
	bool dry_run;
	u32 claimed;
	bool lacks_input;
	bool refitted;
};

static int change(struct writer *writer, const struct setting *setting, const struct cell *cell,
		  const char *now)
{
	const struct monitor *monitor = writer->io.monitor;
	int err = writer->dry_run ? 0 :
				    setting_io_write(&writer->io, setting, cell, writer->claimed);

	if (err)
		return err;
	setting_io_report(monitor, setting, cell);
	report_append(report_monitor(monitor), "changed",
		      json_object_new_string(setting->control.name));
	report_line("%s: %s: %s -> %s", monitor_name(monitor), setting->control.name, now,
		    profile_format(setting, cell));
	return 0;
}

/* Returns 1 if the display has no other control for it either. */
static int restore_equivalent(struct writer *writer, const struct setting *setting,
			      const struct cell *cell)
{
	const struct monitor *monitor = writer->io.monitor;
	struct setting other = {};
	struct cell converted;

	for (size_t at = 0; equivalent_next(setting, cell, &at, &other.control, &converted);) {
		const struct setting *listed = profile_find(writer->profile, &other.control, 0);
		const struct cell *own = listed ? profile_cell(listed, monitor->id) : NULL;
		const char *now;
		int same;

		/* The profile's own line for that control wins. */
		if ((own && strcmp(profile_format(listed, own),
				   profile_format(&other, &converted)) != 0) ||
		    (control_is_later(&other.control) &&
		     monitor_generation(monitor) == NECMON_GEN_EARLY))
			continue;
		same = setting_io_compare(&writer->io, &other, &converted, 0, &now);
		if (same == -EOPNOTSUPP)
			continue;
		if (same < 0)
			return setting_io_fail(&writer->io, &other, same);
		report_note("%s has no %s, so that becomes %s", monitor_name(monitor),
			    setting->control.name, other.control.name);
		return same || own ? 0 : change(writer, &other, &converted, now);
	}
	return 1;
}

/* Each setting is read just before it is written, because an earlier write may have changed it. */
static int restore_setting(struct writer *writer, const struct setting *setting)
{
	const struct cell *cell = profile_cell(setting, writer->io.monitor->id);
	const char *now;
	int result, same;

	if (writer->lacks_input && setting->control.spec.read == NECMON_WIRE_INPUT_NAME_READ)
		return fail_on(writer->io.monitor, -EOPNOTSUPP,
			       "input_name is left out, because it would name another input");
	same = setting_io_compare(&writer->io, setting, cell, writer->claimed, &now);
	if (same >= 0)
		return same ? 0 : change(writer, setting, cell, now);
	if ((same == -EOPNOTSUPP || same == -ERANGE) && profile_is_empty_entry(setting, cell))
		return 0;
	result = same == -EOPNOTSUPP ? restore_equivalent(writer, setting, cell) : 1;
	return result > 0 ? setting_io_fail(&writer->io, setting, same) : result;
}

static bool is_to_restore(const struct monitor *monitor, const struct setting *setting,
			  bool explain)
{
	if (!profile_cell(setting, monitor->id))
		return false;
	if (!watchdog_owns(monitor, &setting->control))
		return true;
	if (explain)
		report_note(
			"%s: %s is left out, because the driver sets it for its watchdog device",
			monitor_name(monitor), setting->control.name);
	return false;
}

/* If this fails, so do the schedules, each with its own report. */
static void refit_once(struct writer *writer)
{
	if (writer->refitted)
		return;
	refit_schedules(&writer->io, writer->profile);
	writer->claimed = refit_claimed(writer->profile, writer->io.monitor->id);
	writer->refitted = true;
}

int settings_write(const struct monitor *monitor, const struct profile *profile, bool dry_run)
{
	struct writer writer = { .io = SCHEDULE_IO(monitor),
				 .profile = profile,
				 .dry_run = dry_run };
	struct json_object *row = report_monitor(monitor);
	size_t changed, refused = 0, done = 0, total = 0;
	int err;

	for (size_t i = 0; i < profile->count; i++)
		total += is_to_restore(monitor, &profile->settings[i], true);
	job_expect(1 + total, NULL);
	err = state_require_on(monitor);
	if (err)
		return err;
	report_append(row, "changed", NULL);
	report_append(row, "refused", NULL);
	for (size_t i = 0; i < profile->count; i++) {
		const struct setting *setting = &profile->settings[i];

		if (setting->program || profile_event(setting))
			refit_once(&writer);
		if (!is_to_restore(monitor, setting, false))
			continue;
		job_expect(total - MIN(done, total), setting->control.name);
		done++;
		err = restore_setting(&writer, setting);
		if (err && (err == -EHOSTDOWN || !request_was_refused(err)))
			return err;
		if (!err)
			continue;
		report_append(row, "refused", json_object_new_string(setting->control.name));
		writer.lacks_input |= setting->control.spec.opcode == NECMON_OP_INPUT;
		refused++;
	}
	changed = json_object_array_length(json_object_object_get(row, "changed"));
	report_line("%s: %zu %s, %zu already right, %zu refused", monitor_name(monitor), changed,
		    dry_run ? "to change" : "changed", done - changed - refused, refused);
	return 0;
}

/* restore: make displays match a profile. */

struct job {
	const struct args *args;
	struct profile profile;
};

static void report_parse_error(const void *path, unsigned int line, const char *why)
{
	fail_report(NULL, -EINVAL, "%s%s: %s", (const char *)path,
		    line ? text_format(", line %u", line) : "", why);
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
			    name, ids_format(&ids));
	else if (ids.count || profile->gaps[PROFILE_ALL])
		report_note("%s is incomplete: it lacks settings of %s%s; see its " PROFILE_GAP
			    " comments, and delete them if that is as you want it",
			    name, ids.count ? "monitor " : "[all]", ids_format(&ids));
}

static int load_profile(const char *path, struct profile *profile)
{
	bool is_stdin = !strcmp(path, "-");
	const char *name = is_stdin ? "standard input" : path;
	const char *why;
	u8 *bytes;
	int err, size = file_load(is_stdin ? NULL : path, &bytes, &why);

	if (interrupt_pending())
		err = -EINTR;
	else if (size < 0)
		err = fail(size == -EACCES ? size : -EINVAL, "%s", why);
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
	bool dry_run = option(job->args, &opt_dry_run);
	int err = settings_write(monitor, &job->profile, dry_run);

	return err || dry_run || !option(job->args, &opt_save) ? err : control_io_save(monitor);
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
		report_note("%s has nothing for monitor %s", args.words[0], ids_format(&skipped));
	targets.flags = option(job->args, &opt_dry_run) ? 0 : TARGETS_LOCK;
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

	if (!err && option(args, &opt_check))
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
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_dry_run,
			   &opt_check, &opt_save),
	.min = 1,
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = restore,
};
