// SPDX-License-Identifier: GPL-2.0
#include "controls/io.h"

#include "base/fail.h"
#include "base/interrupt.h"
#include "base/job.h"
#include "base/request.h"

/* NEC's 15 s for a change of power, and the longest power-on delay that can be set. */
#define POWER_CHANGE_MS	   15000
#define POWER_DELAY_MAX_MS 50000
#define POWER_CHECK_MIN_MS 200

int command_read(const struct monitor *monitor, const struct control *control, u32 flags,
		 struct payload *value)
{
	struct necmon_msg reply, request = command_read_request(control);

	if (control->row->form->read)
		return control->row->form->read(monitor, control, value);
	return request_send(monitor, &request, flags, &reply) ?:
		       command_decode_reply(control, &reply, value);
}

int command_send(const struct monitor *monitor, const struct control *control,
		 const struct payload *value)
{
	struct necmon_msg request = command_write_request(control, value);
	int status = request_status(monitor, &request);

	explicit_bzero(&request, sizeof(request));
	return status;
}

struct written {
	const struct control *control;
	const char *wanted;
	const char *now;
};

static int holds_value(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct payload now;
	int err = command_read(monitor, written->control, NECMON_F_FRESH, &now);

	if (err)
		return err;
	written->now = command_format(written->control, &now);
	return !strcmp(written->now, written->wanted);
}

int command_confirm(const struct monitor *monitor, const struct control *control,
		    const struct payload *value, int status)
{
	struct written written = { .control = control,
				   .wanted = command_format(control, value),
				   .now = "" };
	int err = status > 0 ? -EOPNOTSUPP : status;

	/* A wrong PIN is a failure even if the display has the value. */
	if (status > 0 && control->row->traits & NEEDS_PIN)
		return fail_on(monitor, -EACCES, "%s: the PIN is wrong", control->name);
	if (status > 0 && control->spec.write == NECMON_WIRE_PING)
		return fail_on(monitor, -EIO, "ping: the display cannot reach %s", written.wanted);
	if (!control_is_action(control))
		err = request_confirm(monitor, err, holds_value, &written);
	if (err == -EIO)
		return fail_kept(monitor, control->name, written.wanted, written.now);
	if (err && status > 0)
		return fail_on(
			monitor, err,
			"%s: the display refuses '%s', always or with its present input or settings",
			control->name, written.wanted);
	/* Some models take a setting that they cannot be asked for. */
	return fail_if(monitor, !status && err == -EOPNOTSUPP ? 0 : err, control->name);
}

int command_write(const struct monitor *monitor, const struct control *control,
		  const struct payload *value)
{
	if (control->row->form->write)
		return control->row->form->write(monitor, control, value);
	return command_confirm(monitor, control, value, command_send(monitor, control, value));
}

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
	char *text = text_buffer(NECMON_DIAGNOSIS_SIZE);

	if (control->row->format) {
		reading->text = control->row->format(reply);
		/* The later commands refuse with a status, which leaves the formatter no value. */
		return *reading->text || !control_is_later(control) ? 0 : -EOPNOTSUPP;
	}
	reading->param = necmon_reply_param(reply);
	necmon_control_format_reply(&control->spec, reply, text, NECMON_DIAGNOSIS_SIZE);
	reading->text = text;
	return 0;
}

static int read_by_command(const struct monitor *monitor, const struct control *control, u32 flags,
			   struct reading *reading)
{
	struct necmon_msg reply, request = request_build(control->spec.read, 0, 0);
	int err;

	if (control->row->read_text)
		return control->row->read_text(monitor, control, flags, &reading->text);
	if (control->row->form) {
		err = command_read(monitor, control, flags, &reading->payload);
		if (!err)
			reading->text = command_format(control, &reading->payload);
		return err;
	}
	if (!(flags & NECMON_F_FRESH))
		reading->text = text_format("%s", listed_text(monitor, control->spec.read));
	if (*reading->text)
		return 0;
	err = request_send(monitor, &request, flags, &reply);
	return err ?: parse_reply(control, &reply, reading);
}

int control_read(const struct monitor *monitor, const struct control *control, u32 flags,
		 struct reading *reading)
{
	struct necmon_param *param = &reading->param;
	int err;

	*reading = (struct reading){ .text = "" };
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

int control_send(const struct monitor *monitor, const struct control *control, u16 value,
		 enum max_check check)
{
	const struct necmon_control *spec = &control->spec;
	struct necmon_msg request, reply;
	u32 flags = write_flags(control);

	if (spec->write) {
		necmon_control_write_msg(spec, 0, value, &request);
		return request_send(monitor, &request, 0, &reply);
	}
	/* Nearly every model has both positions of a switch. */
	if (check != CHECK_FIRST || (spec->on && (value == spec->on || value == spec->off)))
		flags |= NECMON_F_UNCHECKED;
	return ipc_set_param(monitor, spec->opcode, control->selection, flags, value);
}

/* One that was switched on may go straight to standby, and many are silent while off. */
static int is_in_mode(const struct monitor *monitor, const struct control *power, u16 mode,
		      struct reading *reading)
{
	int err = control_read(monitor, power, NECMON_F_FRESH, reading);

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
			return fail_kept(monitor, power->name, value_format(power, mode),
					 reading.text);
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
			       control->name, value_format(control, value),
			       value_format(&limit, maximum));
	return fail_on(monitor, -ERANGE, "%s: this display has no %s %s", control->name,
		       control->spec.names == necmon_input_names ? "input" : "choice",
		       value_format(control, value));
}

int control_finish(const struct monitor *monitor, const struct control *control, u16 value,
		   enum max_check check, int err)
{
	struct reading now;

	if (!err && control_is_power(control) && ipc_verifies(monitor->bus))
		return await_power(monitor, control, value);
	/* The driver has just read it, so this is answered from the cache. */
	if ((err != -ERANGE && err != -EIO) || control_read(monitor, control, 0, &now))
		return fail_if(monitor, err, control->name);
	if (necmon_param_has_max(now.param) && value > now.param.max &&
	    (err == -ERANGE || check != CHECK_NEVER) && !control_is_power(control))
		return fail_too_high(monitor, control, value, now.param.max);
	if (err == -ERANGE)
		return fail_if(monitor, err, control->name);
	return fail_kept(monitor, control->name, value_format(control, value), now.text);
}

int control_write(const struct monitor *monitor, const struct control *control, u16 value,
		  enum max_check check)
{
	int err = control_send(monitor, control, value, check);

	if (!monitor->id)
		return fail_if(monitor, err, control->name);
	return control_finish(monitor, control, value, check, err);
}

/* It compares the text, because a switch may have two values for off. */
int control_has_value(const struct monitor *monitor, const struct control *control, u16 value,
		      struct reading *reading)
{
	return control_read(monitor, control, NECMON_F_FRESH, reading) ?:
		       !strcmp(reading->text, value_format(control, value));
}

int control_save(const struct monitor *monitor)
{
	struct control save = control_named("save");

	return control_write(monitor, &save, 1, CHECK_NEVER);
}

bool monitor_answers_settings(const struct monitor *monitor)
{
	struct control backlight = control_named("backlight");
	struct reading reading;

	return !control_read(monitor, &backlight, NECMON_F_FRESH | NECMON_F_UNEXPLAINED, &reading);
}

int monitor_check_on(const struct monitor *monitor, u32 flags)
{
	struct control power = control_named("power_mode");
	struct reading reading;
	int err = control_read(monitor, &power, flags, &reading);

	if (request_was_refused(err) && monitor_answers_settings(monitor))
		return 0;
	if (!err && reading.param.value != NECMON_POWER_ON)
		err = -EHOSTDOWN;
	return err;
}

/* A cached "on" will do, since a refusal would be explained. A cached "off" would end the job. */
int monitor_require_on(const struct monitor *monitor)
{
	u32 flags = monitor->power == NECMON_POWER_ON ? 0 : NECMON_F_FRESH;

	return fail_if(monitor, monitor_check_on(monitor, flags), NULL);
}

bool watchdog_is_on(const struct monitor *monitor)
{
	struct bus bus;

	return !ipc_get_bus(monitor->bus, &bus) && bus.watchdog_id &&
	       (!monitor->id || monitor->id == bus.watchdog_id);
}

bool watchdog_owns(const struct monitor *monitor, const struct control *control)
{
	return control->row && control->row->traits & WATCHDOG_STATE && watchdog_is_on(monitor);
}
