// SPDX-License-Identifier: GPL-2.0
#include "lib/ipc.h"
#include "lib/value.h"
#include "monitor/control_io.h"
#include "output/fail.h"
#include "output/report.h"
#include "profile/setting_io.h"

void setting_io_report(const struct monitor *monitor, const struct setting *setting,
		       const struct cell *cell)
{
	struct text formatted = profile_format(setting, cell);

	report_put(monitor, setting->control.name,
		   setting->program ? json_object_new_string(formatted.s) :
				      report_value(&setting->control, formatted.s));
}

/* A display may report a value that it would not accept. */
static bool is_restorable(const struct control *control, const struct reading *reading)
{
	struct text why;
	u16 value;

	return !reading->param.momentary && !value_parse(control, reading->text.s, &value, &why);
}

static int read_cell(struct schedule_io *io, struct setting *setting, struct cell *cell)
{
	const struct control *control = &setting->control;
	struct reading reading;
	int err;

	if (setting->program) {
		err = schedule_io_read(io, setting->program, &cell->schedule);
		cell->line = !err;
	} else {
		err = control_io_read(io->monitor, control, NECMON_F_FRESH | NECMON_F_UNEXPLAINED,
				      &reading);
		cell->line = !err && is_restorable(control, &reading);
		cell->value = reading.param.value;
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

int setting_io_compare(struct schedule_io *io, const struct setting *setting,
		       const struct cell *cell, struct text *now)
{
	struct schedule schedule;
	struct reading reading;
	int result;

	if (setting->program) {
		result = schedule_io_read(io, setting->program, &schedule);
		if (result)
			return fail_if(io->monitor, result, setting->control.name);
		*now = schedule_format(&schedule);
		return !strcmp(now->s, profile_format(setting, cell).s);
	}
	result = control_io_has_value(io->monitor, &setting->control, cell->value, &reading);
	if (result < 0)
		return fail_if(io->monitor, result, setting->control.name);
	if (reading.param.momentary)
		return fail_on(io->monitor, -EINVAL, "%s is an action, not a setting",
			       setting->control.name);
	*now = reading.text;
	return result;
}

int setting_io_write(const struct schedule_io *io, const struct setting *setting,
		     const struct cell *cell)
{
	if (setting->program)
		return schedule_io_write(io, setting->program, &cell->schedule);
	return control_io_write(io->monitor, &setting->control, cell->value, CHECK_FIRST) ?:
		       control_io_verify(io->monitor, &setting->control, cell->value);
}
