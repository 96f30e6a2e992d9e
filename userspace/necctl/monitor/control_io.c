// SPDX-License-Identifier: GPL-2.0
#include "lib/ipc.h"
#include "lib/value.h"
#include "monitor/command_io.h"
#include "monitor/control_io.h"
#include "monitor/identity_io.h"
#include "monitor/request.h"
#include "output/fail.h"

/* The driver lists a display with its model and serial number, so those need no request. */
static const char *listed_text(const struct monitor *monitor, enum necmon_wire command)
{
	if (command == NECMON_WIRE_MODEL)
		return monitor->model;
	return command == NECMON_WIRE_SERIAL ? monitor->serial : "";
}

static int parse_reply(const struct control *control, const struct necmon_msg *reply,
		       struct reading *reading)
{
	if (control->row->format) {
		reading->text = control->row->format(reply);
		/* The later commands refuse with a status, which leaves the formatter no value. */
		return *reading->text.s || !control_is_later(control) ? 0 : -EOPNOTSUPP;
	}
	reading->param = necmon_reply_param(reply);
	necmon_control_format_reply(&control->spec, reply, reading->text.s,
				    sizeof(reading->text.s));
	return 0;
}

static int read_by_command(const struct monitor *monitor, const struct control *control, u32 flags,
			   struct reading *reading)
{
	struct necmon_msg reply, request = request_build(control->spec.read, 0, 0);
	int err;

	if (identity_io_serves(control))
		return identity_io_read(monitor, control, flags, &reading->text);
	if (control->row->form) {
		err = command_io_read(monitor, control, flags, &reading->payload);
		if (!err)
			reading->text = command_format(control, &reading->payload);
		return err;
	}
	if (!(flags & NECMON_F_FRESH))
		text_add(&reading->text, "%s", listed_text(monitor, control->spec.read));
	if (*reading->text.s)
		return 0;
	err = request_send(monitor, &request, flags, &reply);
	return err ?: parse_reply(control, &reply, reading);
}

int control_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		    struct reading *reading)
{
	struct necmon_param *param = &reading->param;
	int err;

	*reading = (struct reading){};
	if (control->spec.read)
		return read_by_command(monitor, control, flags, reading);
	err = ipc_get_param(monitor, control->spec.opcode, control->selection, flags, param);
	if (err)
		return err;
	if (control->maximum && !necmon_param_has_max(*param))
		return -EOPNOTSUPP;
	reading->text = value_format(control, control->maximum ? param->max : param->value);
	return 0;
}

static u32 write_flags(const struct control *control)
{
	/* An action may not answer a get, so the driver cannot read its maximum. */
	if (control_is_action(control))
		return NECMON_F_UNCHECKED;
	/*
	 * Never repeat these: an unknown parameter may be an action, and a write that cuts the link
	 * may get no reply though it worked.
	 */
	if (!control->spec.name || control->row->traits & CUTS_LINK)
		return 0;
	if (control->spec.kind == NECMON_KIND_RANGE && !control->row->traits && !control->selection)
		return NECMON_F_REPEATABLE | NECMON_F_MERGEABLE;
	return NECMON_F_REPEATABLE;
}

static int write_by_command(const struct monitor *monitor, const struct control *control, u16 value)
{
	struct necmon_msg request, reply;

	necmon_control_write_msg(&control->spec, 0, value, &request);
	return request_send(monitor, &request, 0, &reply);
}

static bool is_on_or_off(const struct control *control, u16 value)
{
	const struct necmon_control *spec = &control->spec;

	return spec->kind == NECMON_KIND_SWITCH && (value == spec->on || value == spec->off);
}

static int write_parameter(const struct monitor *monitor, const struct control *control, u16 value,
			   enum max_check check)
{
	struct reading reading;
	u16 maximum;
	int err, has_value;

	if (check == CHECK_FIRST && is_on_or_off(control, value))
		check = CHECK_REPLY;
	err = ipc_set_param(monitor, control->spec.opcode, control->selection,
			    write_flags(control) | (check == CHECK_FIRST ? 0 : NECMON_F_UNCHECKED),
			    value, &maximum);
	if (err || check != CHECK_REPLY || !necmon_is_above_max(value, maximum))
		return err;
	/* Some displays report a maximum that is too low, so see whether the value took. */
	has_value = control_io_has_value(monitor, control, value, &reading);
	return has_value ? MIN(has_value, 0) : -ERANGE;
}

int control_io_write(const struct monitor *monitor, const struct control *control, u16 value,
		     enum max_check check)
{
	struct control limit = *control;
	struct reading reading;
	int err;

	if (control->spec.write)
		return fail_if(monitor, write_by_command(monitor, control, value), control->name);
	err = write_parameter(monitor, control, value, check);
	limit.maximum = true;
	if (err != -ERANGE || control_io_read(monitor, &limit, 0, &reading))
		return fail_if(monitor, err, control->name);
	if (!control_is_number(control))
		return fail_on(monitor, err, "%s: %s (%u) is above this display's maximum of %u",
			       control->name, value_format(control, value).s, value,
			       reading.param.max);
	return fail_on(monitor, err, "%s: %s is above this display's maximum of %s", control->name,
		       value_format(control, value).s, reading.text.s);
}

int control_io_has_value(const struct monitor *monitor, const struct control *control, u16 value,
			 struct reading *reading)
{
	int err = control_io_read(monitor, control, NECMON_F_FRESH, reading);

	/*
	 * Many displays do not reply while off. One that was switched on may go straight to
	 * standby, so any mode but off counts as on.
	 */
	if (control_is_power(control) && err == -ETIMEDOUT && value == NECMON_POWER_OFF)
		return 1;
	if (err)
		return err;
	if (control_is_power(control))
		return (reading->param.value == NECMON_POWER_OFF) == (value == NECMON_POWER_OFF);
	/* Compare the text, because a switch may have two values for off. */
	return !strcmp(reading->text.s, value_format(control, value).s);
}

int control_io_verify(const struct monitor *monitor, const struct control *control, u16 value)
{
	struct reading reading;
	int has_value = control_io_has_value(monitor, control, value, &reading);

	if (has_value)
		return fail_if(monitor, has_value < 0 ? has_value : 0, control->name);
	return fail_on(monitor, -EIO,
		       "%s: the display acknowledged %s but kept %s; it may not have that value",
		       control->name, value_format(control, value).s, reading.text.s);
}

int control_io_save(const struct monitor *monitor)
{
	struct control save = control_named("save");

	return control_io_write(monitor, &save, 1, CHECK_NEVER);
}
