// SPDX-License-Identifier: GPL-2.0
/*
 * Making one display match a profile. This works on a copy of the display's settings, which it may
 * rearrange to suit a model of another generation.
 */
#include <stdlib.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "controls/io.h"
#include "profile/apply.h"

/* In place of 0 or a negative errno: the display does not have the setting. Not yet reported. */
#define LACKING 1

/*
 * Settings that different generations keep in different controls. Each pair works in both
 * directions. A value carries over as it is written, unless @words has it.
 */
static const struct equivalent {
	const char *names[2];
	const char *words[2][2];
} equivalents[] = {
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

/*
 * The restore of one display.
 * @wanted: its own settings, and those of [all] that it does not override
 * @lacks_input: it has refused the profile's input
 * @lacking: the names of the settings that it does not have
 */
struct restorer {
	struct schedule_io io;
	struct section wanted;
	unsigned int flags;
	bool lacks_input;
	const char *lacking;
	struct restored *result;
};

static struct setting *find_program(const struct restorer *restorer, unsigned int program)
{
	return section_find(&restorer->wanted, setting_of_program(program));
}

static struct setting *find_event(const struct restorer *restorer, unsigned int entry)
{
	return section_find(&restorer->wanted, setting_of_control(control_entry("event", entry)));
}

/* The entries that have an event's own line, as a mask of BIT(entry). No program touches them. */
static u32 claimed_entries(const struct restorer *restorer)
{
	u32 claimed = 0;

	for (size_t i = 0; i < restorer->wanted.count; i++)
		claimed |= BIT(setting_event(&restorer->wanted.settings[i]));
	return claimed & ~BIT(0);
}

/* Whether it is a program, or an entry of a list, that says none. */
static bool is_empty(const struct setting *setting)
{
	return (setting->program || setting->control.row->traits & ENTRIES) &&
	       !strcmp(setting_format(setting), "none");
}

static bool is_schedule(const struct setting *setting)
{
	return setting->program || setting_event(setting);
}

/* The last entry that a program or an event takes in a table of events. */
static unsigned int last_entry(const struct setting *setting)
{
	return setting->program ? schedule_event_entry(setting->program, HALF_OFF) :
				  setting_event(setting);
}

static void note_move(const struct restorer *restorer, const struct setting *from,
		      const struct setting *to)
{
	report_note("%s has no %s, so that becomes %s", monitor_title(restorer->io.monitor),
		    from->control.name, to->control.name);
}

/* Returns the lowest program that says none and fits the display's @entries, if it has any; or 0. */
static unsigned int find_spare_program(const struct restorer *restorer, unsigned int entries)
{
	u32 claimed = claimed_entries(restorer);

	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		const struct setting *setting = find_program(restorer, program);
		unsigned int last = schedule_event_entry(program, HALF_OFF);

		if (setting && is_empty(setting) &&
		    (!entries || (last <= entries && !(claimed & (BIT(last) | BIT(last - 1))))))
			return program;
	}
	return 0;
}

/* Whether the profile leaves this entry empty, by its own line or by that of its program. */
static bool is_spare_entry(const struct restorer *restorer, unsigned int entry)
{
	unsigned int number = schedule_event_program(entry);
	const struct setting *event = find_event(restorer, entry);
	const struct setting *program = find_program(restorer, number);

	if (event || !program)
		return event && is_empty(event);
	if (entry == schedule_event_entry(number, HALF_ON))
		return program->schedule.on == SCHEDULE_NEVER;
	return program->schedule.off == SCHEDULE_NEVER;
}

/*
 * Moves a program or an event to where the profile says none. @entries is how many events the
 * display has; 0 if it has programs. It stays if there is no such place.
 */
static void move_schedule(struct restorer *restorer, struct setting *from, unsigned int entries)
{
	struct schedule schedule = from->schedule;
	unsigned int spare = entries;
	struct setting to;

	if (from->program || (!entries && schedule_event_to_program(&from->payload, &schedule))) {
		spare = find_spare_program(restorer, entries);
		to = setting_of_program(spare);
	} else {
		while (spare && !is_spare_entry(restorer, spare))
			spare--;
		if (spare)
			to = setting_of_control(control_entry("event", spare));
	}
	if (!spare)
		return;
	to.schedule = schedule;
	to.payload = from->payload;
	note_move(restorer, from, &to);
	section_remove(&restorer->wanted, from);
	section_put(&restorer->wanted, &to);
}

/* Returns how many events the display has, at least up to @needed; 0 if it has programs. */
static int count_entries(struct schedule_io *io, unsigned int needed)
{
	int err = schedule_io_find_form(io);

	if (err || !io->has_events)
		return err;
	err = event_io_read(&io->events, needed);
	if (err == -ERANGE)
		err = event_io_read_all(&io->events);
	return err ?: (int)event_io_capacity(&io->events);
}

/*
 * Fits the programs and events to a display that has fewer of them, or no events. What finds no
 * place stays, and is refused in its turn. That also reports a failure to read them.
 */
static void fit_schedules(struct restorer *restorer)
{
	for (unsigned int i = 1; i <= SCHEDULE_PROGRAMS + EVENTS_MAX; i++) {
		struct setting *setting = i <= SCHEDULE_PROGRAMS ?
						  find_program(restorer, i) :
						  find_event(restorer, i - SCHEDULE_PROGRAMS);
		int entries;

		if (!setting || is_empty(setting))
			continue;
		entries = count_entries(&restorer->io, last_entry(setting));
		if (entries < 0)
			return;
		if (entries ? last_entry(setting) > (unsigned int)entries : !setting->program)
			move_schedule(restorer, setting, entries);
	}
}

static int compare_program(struct restorer *restorer, const struct setting *setting,
			   const char **now)
{
	struct schedule_io *io = &restorer->io;
	struct schedule schedule, wanted = setting->schedule;
	u32 claimed = claimed_entries(restorer);
	int err = schedule_io_read(io, setting->program, &schedule);

	if (err)
		return err;
	if (io->has_events)
		schedule = program_events_join(&io->events, setting->program, claimed);
	*now = schedule_format(&schedule);
	for (int half = 0; half < HALVES; half++) {
		unsigned int entry = schedule_event_entry(setting->program, half);

		if (program_events_is_foreign(&io->events, entry) && !(claimed & BIT(entry)))
			text_add(now, ", and event.%u", entry);
	}
	schedule_io_adapt(io, &wanted);
	return !strcmp(*now, schedule_format(&wanted));
}

static int compare_event(struct schedule_io *io, const struct setting *setting, const char **now)
{
	struct payload wanted = setting->payload;
	int err = setting_read_event(io, setting);

	if (err)
		return err;
	if (event_io_ignores_picture_mode(io->monitor))
		schedule_event_drop_picture_mode(&wanted);
	*now = schedule_event_format(&io->events.events[setting_event(setting)]);
	return !strcmp(*now, schedule_event_format(&wanted));
}

/*
 * Returns 1 if the display has the value of @setting, 0 if it has @now, or a negative errno: -EDOM
 * if it says that this is an action. fail_compare() reports that.
 */
static int compare(struct restorer *restorer, const struct setting *setting, const char **now)
{
	struct reading reading;
	int err;

	if (setting->program)
		return compare_program(restorer, setting, now);
	if (setting_event(setting))
		return compare_event(&restorer->io, setting, now);
	err = control_read(restorer->io.monitor, &setting->control, NECMON_F_FRESH, &reading);
	if (err || reading.param.momentary)
		return err ?: -EDOM;
	*now = reading.text;
	return !strcmp(*now, setting_format(setting));
}

static int fail_compare(const struct schedule_io *io, const struct setting *setting, int err)
{
	if (err == -EDOM)
		return fail_on(io->monitor, -EINVAL, "%s is an action, not a setting",
			       setting->control.name);
	if (setting_event(setting))
		return event_io_fail(&io->events, err, setting->control.name);
	return fail_if(io->monitor, err, setting->control.name);
}

static int write_setting(struct restorer *restorer, const struct setting *setting)
{
	const struct foreign_policy policy = { .overwrite = true,
					       .spared = claimed_entries(restorer) };
	struct schedule_io *io = &restorer->io;

	if (setting->program)
		return schedule_io_write(io, setting->program, &setting->schedule, &policy);
	if (setting_event(setting))
		return event_io_write(&io->events, setting_event(setting), &setting->payload);
	if (setting->control.row->form)
		return command_write(io->monitor, &setting->control, &setting->payload);
	return control_write(io->monitor, &setting->control, setting->value, CHECK_FIRST);
}

static int change(struct restorer *restorer, const struct setting *setting, const char *now)
{
	const struct monitor *monitor = restorer->io.monitor;
	int err = restorer->flags & RESTORE_DRY_RUN ? 0 : write_setting(restorer, setting);

	if (err)
		return err;
	restorer->result->changed++;
	setting_report(monitor, setting);
	report_append(report_monitor(monitor), "changed",
		      json_object_new_string(setting->control.name));
	report_line("%s: %s: %s -> %s", monitor_title(monitor), setting->control.name, now,
		    setting_format(setting));
	return 0;
}

/* If @setting is one of @pair, gives the @other with the same value. False if there is none. */
static bool convert(const struct equivalent *pair, const struct setting *setting,
		    struct setting *other)
{
	int from = !strcmp(setting->control.name, pair->names[1]);
	const char *why, *word = setting_format(setting);

	if (strcmp(setting->control.name, pair->names[from]) != 0)
		return false;
	*other = setting_of_control(control_named(pair->names[!from]));
	for (size_t i = 0; i < ARRAY_SIZE(pair->words) && pair->words[i][from]; i++) {
		if (!strcmp(word, pair->words[i][from]))
			return !setting_parse(other, pair->words[i][!from], &why);
	}
	/* A choice that has no name is shown as its number, which means nothing to the other. */
	return (control_is_number(&other->control) || !isdigit((u8)*word)) &&
	       !setting_parse(other, word, &why);
}

/* For a setting that the display lacks. Returns LACKING if it has no equivalent either. */
static int restore_equivalent(struct restorer *restorer, const struct setting *setting)
{
	bool is_early = monitor_generation(restorer->io.monitor) == NECMON_GEN_EARLY;

	for (size_t i = 0; i < ARRAY_SIZE(equivalents); i++) {
		const struct setting *own;
		struct setting other;
		const char *now;
		int same;

		if (!convert(&equivalents[i], setting, &other) ||
		    (is_early && control_is_later(&other.control)))
			continue;
		/* The profile's own line for that control wins. */
		own = section_find(&restorer->wanted, other);
		if (own && strcmp(setting_format(own), setting_format(&other)) != 0)
			continue;
		same = compare(restorer, &other, &now);
		if (same == -EOPNOTSUPP)
			continue;
		if (same < 0)
			return fail_compare(&restorer->io, &other, same);
		note_move(restorer, setting, &other);
		return same || own ? 0 : change(restorer, &other, now);
	}
	return LACKING;
}

/* Each setting is read just before it is written, because an earlier write may have changed it. */
static int restore_setting(struct restorer *restorer, const struct setting *setting)
{
	const char *now;
	int same;

	if (restorer->lacks_input && setting->control.spec.read == NECMON_WIRE_INPUT_NAME_READ)
		return fail_on(restorer->io.monitor, -EOPNOTSUPP,
			       "input_name is left out, because it would name another input");
	same = compare(restorer, setting, &now);
	if (same >= 0)
		return same ? 0 : change(restorer, setting, now);
	if ((same == -EOPNOTSUPP || same == -ERANGE) && is_empty(setting))
		return 0;
	if (same == -EOPNOTSUPP)
		return restore_equivalent(restorer, setting);
	return fail_compare(&restorer->io, setting, same);
}

static int restore_settings(struct restorer *restorer)
{
	const struct monitor *monitor = restorer->io.monitor;
	const struct section *wanted = &restorer->wanted;
	struct json_object *row = report_monitor(monitor);

	report_append(row, "changed", NULL);
	report_append(row, "refused", NULL);
	for (size_t i = 0; i < wanted->count; i++) {
		const struct setting *setting;
		int err;

		/* Programs and events come last. Fitting them moves no other setting. */
		if (is_schedule(&wanted->settings[i]) &&
		    (!i || !is_schedule(&wanted->settings[i - 1])))
			fit_schedules(restorer);
		setting = &wanted->settings[i];
		job_expect(wanted->count - i, setting->control.name);
		err = restore_setting(restorer, setting);
		if (!err)
			continue;
		if (err == LACKING) {
			text_join(&restorer->lacking, ", ", "%s", setting->control.name);
			report_append(row, "lacking",
				      json_object_new_string(setting->control.name));
			restorer->result->lacking++;
		} else if (err != -EHOSTDOWN && request_was_refused(err)) {
			restorer->result->failed++;
		} else {
			return err;
		}
		report_append(row, "refused", json_object_new_string(setting->control.name));
		restorer->lacks_input |= setting->control.spec.opcode == NECMON_OP_INPUT;
	}
	return 0;
}

static void report_totals(const struct restorer *restorer)
{
	const struct restored *result = restorer->result;
	size_t refused = result->failed + result->lacking;

	report_line("%s: %zu %s, %zu already right, %zu refused",
		    monitor_title(restorer->io.monitor), result->changed,
		    restorer->flags & RESTORE_DRY_RUN ? "to change" : "changed",
		    restorer->wanted.count - result->changed - refused, refused);
}

static struct section settings_for(const struct monitor *monitor, const struct profile *profile)
{
	struct section wanted = profile_settings(profile, monitor);

	for (size_t i = 0; i < wanted.count;) {
		struct setting *setting = &wanted.settings[i];

		if (!watchdog_owns(monitor, &setting->control)) {
			i++;
			continue;
		}
		setting_note_watchdog(monitor, setting);
		section_remove(&wanted, setting);
	}
	return wanted;
}

int restore_display(const struct monitor *monitor, const struct profile *profile,
		    unsigned int flags, struct restored *result)
{
	struct restorer restorer = { .io = SCHEDULE_IO(monitor),
				     .wanted = settings_for(monitor, profile),
				     .flags = flags,
				     .lacking = "",
				     .result = result };
	int err = 0;

	*result = (struct restored){};
	job_expect(1 + restorer.wanted.count, NULL);
	/* A display for which the file has only power_hours may well be off. */
	if (restorer.wanted.count)
		err = monitor_require_on(monitor);
	err = err ?: restore_settings(&restorer);
	/* This comes last, so that a setting that did not take decides the exit status. */
	if (result->lacking)
		fail_report(monitor, -EOPNOTSUPP,
			    "unsupported by this model, or with its present input or settings: %s",
			    restorer.lacking);
	if (!err && !(flags & RESTORE_NO_TOTALS))
		report_totals(&restorer);
	free(restorer.wanted.settings);
	return err;
}
