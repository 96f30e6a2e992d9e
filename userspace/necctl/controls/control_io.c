// SPDX-License-Identifier: GPL-2.0
#include "base/job.h"
#include "base/ipc.h"
#include "base/monotonic.h"
#include "controls/value.h"
#include "controls/command_io.h"
#include "controls/control_io.h"
#include "controls/identity_io.h"
#include "base/request.h"
#include "base/fail.h"

/* NEC's 15 s for a change of power, and the longest power-on delay that can be set. */
#define POWER_CHANGE_MS	   15000
#define POWER_DELAY_MAX_MS 50000
#define POWER_CHECK_MIN_MS 200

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
	if (control->maximum ?
		    !necmon_param_has_max(*param) :
		    !control->by_number && necmon_control_is_blank(&control->spec, param->value))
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

/* Nearly every model has both positions of a switch. */
static enum max_check needed_check(const struct control *control, u16 value, enum max_check check)
{
	return check == CHECK_FIRST && is_on_or_off(control, value) ? CHECK_AFTER : check;
}

int control_io_send(const struct monitor *monitor, const struct control *control, u16 value,
		    enum max_check check)
{
	u32 flags = write_flags(control);

	if (control->spec.write)
		return write_by_command(monitor, control, value);
	if (needed_check(control, value, check) != CHECK_FIRST)
		flags |= NECMON_F_UNCHECKED;
	return ipc_set_param(monitor, control->spec.opcode, control->selection, flags, value);
}

/* One that was switched on may go straight to standby, and many are silent while off. */
static int is_in_mode(const struct monitor *monitor, const struct control *power, u16 mode,
		      struct reading *reading)
{
	int err = control_io_read(monitor, power, NECMON_F_FRESH, reading);

	if (!err)
		return (reading->param.value == NECMON_POWER_OFF) == (mode == NECMON_POWER_OFF);
	if (mode == NECMON_POWER_OFF && (err == -ETIMEDOUT || err == -EBUSY))
		return 1;
	/* If it never tells its power mode, its acknowledgment has to do. */
	if (err == -EBUSY)
		return ipc_get_param(monitor, NECMON_OP_INPUT, 0, NECMON_F_FRESH, &reading->param) ?:
			       1;
	return err == -EOPNOTSUPP ? 1 : err;
}

/* The wait ends too if another program has asked for the other mode since. */
static int await_power(const struct monitor *monitor, const struct control *power, u16 mode)
{
	long long until_ms = monotonic_ms() + POWER_CHANGE_MS +
			     (mode == NECMON_POWER_ON ? POWER_DELAY_MAX_MS : 0);
	struct monitor now = *monitor;
	struct reading reading;
	struct bus bus;
	int done = ipc_get_bus(monitor->bus, &bus);

	while (!done && !(done = is_in_mode(monitor, power, mode, &reading))) {
		if (!ipc_get_monitor(&now) && now.power_told != mode)
			return 0;
		if (monotonic_ms() > until_ms)
			return fail_kept(monitor, power->name, value_format(power, mode).s,
					 reading.text.s);
		done = job_sleep(MAX(bus.settle_ms, POWER_CHECK_MIN_MS));
	}
	return fail_if(monitor, MIN(done, 0), power->name);
}

static int fail_too_high(const struct monitor *monitor, const struct control *control, u16 value,
			 u16 maximum)
{
	struct control limit = *control;

	limit.maximum = true;
	if (control_is_number(control) && control->spec.kind != NECMON_KIND_SWITCH)
		return fail_on(monitor, -ERANGE, "%s: %s is above this display's maximum of %s",
			       control->name, value_format(control, value).s,
			       value_format(&limit, maximum).s);
	return fail_on(monitor, -ERANGE, "%s: this display has no %s %s", control->name,
		       control->spec.names == necmon_input_names ? "input" : "choice",
		       value_format(control, value).s);
}

int control_io_finish(const struct monitor *monitor, const struct control *control, u16 value,
		      enum max_check check, int err)
{
	struct reading now;

	if (!err && control_is_power(control) && ipc_verifies(monitor->bus))
		return await_power(monitor, control, value);
	/* The driver has just read it, so this is answered from the cache. */
	if ((err != -ERANGE && err != -EIO) || control_io_read(monitor, control, 0, &now))
		return fail_if(monitor, err, control->name);
	if (necmon_param_has_max(now.param) && value > now.param.max &&
	    (err == -ERANGE || check != CHECK_NEVER) && !control_is_power(control))
		return fail_too_high(monitor, control, value, now.param.max);
	if (err == -ERANGE)
		return fail_if(monitor, err, control->name);
	return fail_kept(monitor, control->name, value_format(control, value).s, now.text.s);
}

int control_io_write(const struct monitor *monitor, const struct control *control, u16 value,
		     enum max_check check)
{
	int err = control_io_send(monitor, control, value, check);

	if (!monitor->id)
		return fail_if(monitor, err, control->name);
	return control_io_finish(monitor, control, value, check, err);
}

/* It compares the text, because a switch may have two values for off. */
int control_io_has_value(const struct monitor *monitor, const struct control *control, u16 value,
			 struct reading *reading)
{
	return control_io_read(monitor, control, NECMON_F_FRESH, reading) ?:
		       !strcmp(reading->text.s, value_format(control, value).s);
}

int control_io_save(const struct monitor *monitor)
{
	struct control save = control_named("save");

	return control_io_write(monitor, &save, 1, CHECK_NEVER);
}
