// SPDX-License-Identifier: GPL-2.0
#include "clock/zone.h"
#include "controls/command_io.h"
#include "schedule/event_io.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"

int command_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		    struct payload *value)
{
	struct necmon_msg reply, request = command_read_request(control);
	struct event_io io = { .monitor = monitor };
	int err;

	if (control->row->form != FORM_EVENT)
		return request_send(monitor, &request, flags, &reply) ?:
			       command_decode_reply(control, &reply, value);
	err = event_io_read(&io, control->selection);
	*value = io.events[control->selection];
	return err == -ERANGE ? -EOPNOTSUPP : err;
}

/* Returns the status of the reply, or a negative errno. */
static int send_value(const struct monitor *monitor, const struct control *control,
		      const struct payload *value)
{
	struct necmon_msg request = command_write_request(control, value);
	int status = request_status(monitor, &request);

	explicit_bzero(&request, sizeof(request));
	return status;
}

struct written {
	const struct control *control;
	struct text wanted;
	struct text now;
};

static int holds_value(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct payload now;
	int err = command_io_read(monitor, written->control, NECMON_F_FRESH, &now);

	if (err)
		return err;
	written->now = command_format(written->control, &now);
	return !strcmp(written->now.s, written->wanted.s);
}

/* @status is that of the write. A wrong PIN is a failure even if the display has the value. */
static int confirm(const struct monitor *monitor, const struct control *control,
		   const struct payload *value, int status)
{
	struct written written = { .control = control, .wanted = command_format(control, value) };
	int err = status > 0 ? -EOPNOTSUPP : status;

	if (status > 0 && control->row->traits & NEEDS_PIN)
		return fail_on(monitor, -EACCES, "%s: the PIN is wrong", control->name);
	if (status > 0 && control->spec.write == NECMON_WIRE_PING)
		return fail_on(monitor, -EIO, "ping: the display cannot reach %s",
			       written.wanted.s);
	if (!control_is_action(control))
		err = request_confirm(monitor, err, holds_value, &written);
	if (err == -EIO)
		return fail_kept(monitor, control->name, written.wanted.s, written.now.s);
	if (err && status > 0)
		return fail_on(
			monitor, err,
			"%s: the display refuses '%s', always or with its present input or settings",
			control->name, written.wanted.s);
	/* Some models take a setting that they cannot be asked for. */
	return fail_if(monitor, !status && err == -EOPNOTSUPP ? 0 : err, control->name);
}

/*
 * Displays may differ in the base of a rule's numbers. The present rule shows which it is, unless it
 * makes sense in both; then hex is tried first.
 */
static int write_rule(const struct monitor *monitor, const struct control *control,
		      const struct payload *rule)
{
	struct payload now, decimal = zone_rule_to_decimal(rule);
	int status = command_io_read(monitor, control, NECMON_F_FRESH, &now);
	bool is_decimal = !status && zone_rule_is_decimal(&now);

	if (status && status != -EBADMSG)
		return fail_if(monitor, status, control->name);
	status = send_value(monitor, control, is_decimal ? &decimal : rule);
	if (status > 0 && !is_decimal)
		status = send_value(monitor, control, &decimal);
	return confirm(monitor, control, rule, status);
}

static int write_event(const struct monitor *monitor, const struct control *control,
		       const struct payload *event)
{
	struct event_io io = { .monitor = monitor };
	const struct payload *stored = &io.events[control->selection];
	int err = event_io_fail(&io, event_io_read(&io, control->selection), control->name);
	struct payload old = *stored;

	err = err ?: event_io_write(&io, control->selection, event);
	if (!err && !schedule_event_is_empty(&old) &&
	    memcmp(old.bytes, stored->bytes, EVENT_SIZE) != 0)
		report_note("%s: %s was: %s", monitor_name(monitor).s, control->name,
			    schedule_event_format(&old).s);
	return err;
}

int command_io_write(const struct monitor *monitor, const struct control *control,
		     const struct payload *value)
{
	if (control->row->form == FORM_EVENT)
		return write_event(monitor, control, value);
	if (control->row->form == FORM_SUMMER_RULE)
		return write_rule(monitor, control, value);
	return confirm(monitor, control, value, send_value(monitor, control, value));
}
