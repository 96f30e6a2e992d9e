// SPDX-License-Identifier: GPL-2.0
#include "base/fail.h"
#include "base/ipc.h"
#include "base/report.h"
#include "controls/io.h"
#include "profile/setting.h"

void setting_io_report(const struct monitor *monitor, const struct setting *setting,
		       const struct cell *cell)
{
	const char *formatted = profile_format(setting, cell);

	report_put(monitor, setting->control.name,
		   setting->program ? json_object_new_string(formatted) :
				      report_value(&setting->control, formatted));
}

/* A display may report a value that it would not accept. */
static bool is_restorable(const struct control *control, const struct reading *reading)
{
	const char *why;

	return !reading->param.momentary &&
	       !profile_parse_value(control, reading->text, &(struct cell){}, &why);
}

/* Events that run once have dates, which only their own lines can keep. */
static bool is_kept_as_events(const struct schedule_io *io, const struct schedule *schedule)
{
	return io->has_events && !schedule->repeat;
}

/* As event_io_read(), but -EOPNOTSUPP on a display that has programs. */
static int read_entry(struct schedule_io *io, unsigned int entry)
{
	int err = schedule_io_find_form(io);

	if (err)
		return err;
	return io->has_events ? event_io_read(&io->events, entry) : -EOPNOTSUPP;
}

/* A dump has a line for each event that its program's line does not cover. */
static int read_event(struct schedule_io *io, const struct setting *setting, struct cell *cell)
{
	unsigned int entry = profile_event(setting), program = schedule_event_program(entry);
	struct schedule schedule;
	struct reading reading = { .text = "" };
	int err = read_entry(io, entry);

	if (!err && program <= SCHEDULE_PROGRAMS)
		err = schedule_io_read(io, program, &schedule);
	if (err)
		return err == -ERANGE ? -EOPNOTSUPP : err;
	cell->payload = io->events.events[entry];
	reading.text = profile_format(setting, cell);
	cell->line =
		is_restorable(&setting->control, &reading) &&
		(program > SCHEDULE_PROGRAMS || program_events_is_foreign(&io->events, entry) ||
		 (is_kept_as_events(io, &schedule) && !schedule_event_is_empty(&cell->payload)));
	return 0;
}

static int read_cell(struct schedule_io *io, struct setting *setting, struct cell *cell)
{
	const struct control *control = &setting->control;
	struct reading reading;
	int err;

	if (setting->program) {
		err = schedule_io_read(io, setting->program, &cell->schedule);
		if (is_kept_as_events(io, &cell->schedule))
			cell->schedule = SCHEDULE_EMPTY;
		cell->line = !err;
	} else if (profile_event(setting)) {
		err = read_event(io, setting, cell);
	} else {
		err = control_io_read(io->monitor, control,
				      NECMON_F_FRESH |
					      (control->spec.opcode ? NECMON_F_UNEXPLAINED : 0),
				      &reading);
		cell->unnamed = !err && control->spec.kind == NECMON_KIND_SWITCH &&
				control->spec.opcode && !reading.param.momentary &&
				!is_restorable(control, &reading);
		cell->line = cell->unnamed || (!err && is_restorable(control, &reading));
		cell->value = reading.param.value;
		cell->payload = reading.payload;
	}
	cell->lacking = err == -EOPNOTSUPP || err == -EBUSY;
	return err == -EOPNOTSUPP ? 0 : err;
}

int setting_io_read(struct schedule_io *io, struct setting *setting, struct cell *cell)
{
	int err = read_cell(io, setting, cell);
	struct necmon_param input;

	if (err != -EBUSY || (!setting->program && setting->control.row->evidence == MANUAL))
		return err;
	/*
	 * Some models answer NULL to a request that they do not know. To tell that from "busy",
	 * read a parameter that every display has, and try again. A second NULL means
	 * "unsupported".
	 */
	err = ipc_get_param(io->monitor, NECMON_OP_INPUT, 0, NECMON_F_FRESH, &input);
	if (err)
		return err;
	err = read_cell(io, setting, cell);
	return err == -EBUSY ? 0 : err;
}

static int compare_program(struct schedule_io *io, unsigned int program, struct schedule wanted,
			   u32 spared, const char **now)
{
	struct schedule schedule;
	int err = schedule_io_read(io, program, &schedule);

	if (err)
		return err;
	if (io->has_events)
		schedule = program_events_join(&io->events, program, spared);
	*now = schedule_format(&schedule);
	for (int half = 0; half < HALVES; half++) {
		unsigned int entry = schedule_event_entry(program, half);

		if (program_events_is_foreign(&io->events, entry) && !(spared & BIT(entry)))
			text_add(now, ", and event.%u", entry);
	}
	schedule_io_adapt(io, &wanted);
	return !strcmp(*now, schedule_format(&wanted));
}

static int compare_event(struct schedule_io *io, unsigned int entry, struct payload wanted,
			 const char **now)
{
	int err = read_entry(io, entry);

	if (err)
		return err;
	if (event_io_ignores_picture_mode(io->monitor))
		schedule_event_drop_picture_mode(&wanted);
	*now = schedule_event_format(&io->events.events[entry]);
	return !strcmp(*now, schedule_event_format(&wanted));
}

int setting_io_compare(struct schedule_io *io, const struct setting *setting,
		       const struct cell *cell, u32 spared, const char **now)
{
	const struct control *control = &setting->control;
	struct reading reading;
	int result;

	if (setting->program)
		return compare_program(io, setting->program, cell->schedule, spared, now);
	if (profile_event(setting))
		return compare_event(io, profile_event(setting), cell->payload, now);
	if (control->row->form)
		result = control_io_read(io->monitor, control, NECMON_F_FRESH, &reading) ?:
				 !strcmp(reading.text, profile_format(setting, cell));
	else
		result = control_io_has_value(io->monitor, control, cell->value, &reading);
	*now = reading.text;
	return result >= 0 && reading.param.momentary ? -EDOM : result;
}

int setting_io_fail(const struct schedule_io *io, const struct setting *setting, int err)
{
	if (err == -EDOM)
		return fail_on(io->monitor, -EINVAL, "%s is an action, not a setting",
			       setting->control.name);
	if (profile_event(setting))
		return event_io_fail(&io->events, err, setting->control.name);
	return fail_if(io->monitor, err, setting->control.name);
}

int setting_io_write(struct schedule_io *io, const struct setting *setting, const struct cell *cell,
		     u32 spared)
{
	const struct control *control = &setting->control;

	if (setting->program)
		return schedule_io_write(io, setting->program, &cell->schedule,
					 &(struct foreign_policy){ .overwrite = true,
								   .spared = spared });
	if (profile_event(setting))
		return event_io_write(&io->events, profile_event(setting), &cell->payload);
	if (control->row->form)
		return command_io_write(io->monitor, control, &cell->payload);
	return control_io_write(io->monitor, control, cell->value, CHECK_FIRST);
}
