// SPDX-License-Identifier: GPL-2.0
#include "controls/watchdog.h"
#include "base/job.h"
#include "base/request.h"
#include "base/state.h"
#include "base/fail.h"
#include "base/report.h"
#include "profile/equivalent.h"
#include "profile/refit.h"
#include "profile/setting_io.h"
#include "profile/settings_write.h"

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
	report_line("%s: %s: %s -> %s", monitor_name(monitor).s, setting->control.name, now,
		    profile_format(setting, cell).s);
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
		struct text now;
		int same;

		/* The profile's own line for that control wins. */
		if ((own && strcmp(profile_format(listed, own).s,
				   profile_format(&other, &converted).s) != 0) ||
		    (control_is_later(&other.control) &&
		     monitor_generation(monitor) == NECMON_GEN_EARLY))
			continue;
		same = setting_io_compare(&writer->io, &other, &converted, 0, &now);
		if (same == -EOPNOTSUPP)
			continue;
		if (same < 0)
			return setting_io_fail(&writer->io, &other, same);
		report_note("%s has no %s, so that becomes %s", monitor_name(monitor).s,
			    setting->control.name, other.control.name);
		return same || own ? 0 : change(writer, &other, &converted, now.s);
	}
	return 1;
}

/* Each setting is read just before it is written, because an earlier write may have changed it. */
static int restore_setting(struct writer *writer, const struct setting *setting)
{
	const struct cell *cell = profile_cell(setting, writer->io.monitor->id);
	struct text now;
	int result, same;

	if (writer->lacks_input && setting->control.spec.read == NECMON_WIRE_INPUT_NAME_READ)
		return fail_on(writer->io.monitor, -EOPNOTSUPP,
			       "input_name is left out, because it would name another input");
	same = setting_io_compare(&writer->io, setting, cell, writer->claimed, &now);
	if (same >= 0)
		return same ? 0 : change(writer, setting, cell, now.s);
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
			monitor_name(monitor).s, setting->control.name);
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
	report_line("%s: %zu %s, %zu already right, %zu refused", monitor_name(monitor).s, changed,
		    dry_run ? "to change" : "changed", done - changed - refused, refused);
	return 0;
}
