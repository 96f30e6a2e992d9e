// SPDX-License-Identifier: GPL-2.0
#include "lib/ipc.h"
#include "lib/value.h"
#include "monitor/control_io.h"
#include "monitor/request.h"
#include "output/fail.h"

static int read_by_command(const struct monitor *monitor, const struct control *control, u32 flags,
			   struct reading *reading)
{
	const char *known = control->spec.read != NECMON_WIRE_MODEL ? monitor->serial :
								      monitor->model;
	bool is_text = control->row->traits & TEXT;
	struct necmon_msg request, reply;
	int err;

	if (is_text && *known && !(flags & NECMON_F_FRESH)) {
		text_add(&reading->text, "%s", known);
		return 0;
	}
	necmon_control_read_msg(&control->spec, 0, &request);
	err = request_send(monitor, &request, flags, &reply);
	if (err)
		return err;
	reading->param = necmon_reply_param(&reply);
	if (is_text)
		necmon_reply_text(&reply, reading->text.s);
	else
		necmon_control_format_reply(&control->spec, &reply, reading->text.s,
					    sizeof(reading->text.s));
	return 0;
}

int control_io_read(const struct monitor *monitor, const struct control *control, bool fresh,
		    struct reading *reading)
{
	u32 flags = fresh ? NECMON_F_FRESH : 0;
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
	/* An action may not answer a get, so it has no maximum to check. */
	if (control_is_action(control))
		return NECMON_F_UNCHECKED;
	/* An unknown parameter may be an action; after a cut link nobody hears a second frame. */
	if (!control->spec.name || control->row->traits & CUTS_LINK)
		return 0;
	if (control->spec.kind == NECMON_KIND_RANGE && !control->row->traits && !control->selection)
		return NECMON_F_REPEATABLE | NECMON_F_MERGEABLE;
	return NECMON_F_REPEATABLE;
}

int control_io_write(const struct monitor *monitor, const struct control *control, u16 value,
		     u32 flags)
{
	struct necmon_msg request, reply;
	struct control limit = *control;
	struct reading reading;
	int err;

	if (control->spec.write) {
		necmon_control_write_msg(&control->spec, 0, value, &request);
		err = request_send(monitor, &request, 0, &reply);
		return fail_if(monitor, err, control->name);
	}
	err = ipc_set_param(monitor, control->spec.opcode, control->selection,
			    flags | write_flags(control), value);
	limit.maximum = true;
	if (err != -ERANGE || control_io_read(monitor, &limit, false, &reading))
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
	int err = control_io_read(monitor, control, true, reading);

	/* Many displays are silent while off; one that is on may at once go to standby. */
	if (control_is_power(control) && err == -ETIMEDOUT && value == NECMON_POWER_OFF)
		return 1;
	if (err)
		return err;
	if (control_is_power(control))
		return (reading->param.value == NECMON_POWER_OFF) == (value == NECMON_POWER_OFF);
	/* As spelled, because a switch may have two values for off. */
	return !strcmp(reading->text.s, value_format(control, value).s);
}

int control_io_verify(const struct monitor *monitor, const struct control *control, u16 value)
{
	struct reading reading;
	int holds = control_io_has_value(monitor, control, value, &reading);

	if (holds)
		return fail_if(monitor, holds < 0 ? holds : 0, control->name);
	return fail_on(monitor, -EIO,
		       "%s: the display acknowledged %s but kept %s; it may not have that value",
		       control->name, value_format(control, value).s, reading.text.s);
}

int control_io_save(const struct monitor *monitor)
{
	struct control save = control_named("save");

	return control_io_write(monitor, &save, 1, 0);
}
