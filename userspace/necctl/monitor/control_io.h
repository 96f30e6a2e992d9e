/* SPDX-License-Identifier: GPL-2.0 */
/* The exchanges that commands share: reading and writing a control, asking and telling. */
#ifndef NECCTL_CONTROL_IO_H
#define NECCTL_CONTROL_IO_H

#include "lib/control.h"
#include "lib/ipc.h"

/**
 * struct reading - a control's value
 * @param: as on the line, if it is a number there
 * @text: as it is spelled
 */
struct reading {
	struct necmon_param param;
	struct text text;
};

/**
 * control_io_read() - read a control; reports nothing
 * @monitor: whose
 * @control: which
 * @fresh: ask the display, not the cache
 * @reading: where to
 *
 * Return: 0 or a negative errno.
 */
int control_io_read(const struct monitor *monitor, const struct control *control, bool fresh,
		    struct reading *reading);

/**
 * control_io_write() - write a control, and report a failure
 * @monitor: whose; may be a broadcast
 * @control: which
 * @value: the value on the line
 * @flags: %NECMON_F_UNCHECKED or 0
 *
 * Return: 0 or a negative errno.
 */
int control_io_write(const struct monitor *monitor, const struct control *control, u16 value,
		     u32 flags);

/**
 * control_io_has_value() - find out whether a control has a value, taking silence for off; reports nothing
 * @monitor: whose
 * @control: which
 * @value: the value on the line
 * @reading: the value that it has
 *
 * Return: 1 if it has, 0 if not, or a negative errno.
 */
int control_io_has_value(const struct monitor *monitor, const struct control *control, u16 value,
			 struct reading *reading);

/**
 * control_io_verify() - make sure that a write took, since its reply is only an echo; and report
 * @monitor: whose
 * @control: which
 * @value: the value on the line
 *
 * Return: 0, -EIO if the display kept another value, or another negative errno.
 */
int control_io_verify(const struct monitor *monitor, const struct control *control, u16 value);

/**
 * control_io_save() - have a display store its settings, and report a failure
 * @monitor: the display; may be a broadcast
 *
 * Return: 0 or a negative errno.
 */
int control_io_save(const struct monitor *monitor);

/* Whether a display is on, to judge by a setting; for one that does not tell its power mode. */
bool state_answers_settings(const struct monitor *monitor);

/**
 * state_require_on() - make sure that a display is on, and report if not
 * @monitor: the display
 *
 * One that is off calls every setting unsupported.
 *
 * Return: 0, -EHOSTDOWN, or another negative errno.
 */
int state_require_on(const struct monitor *monitor);

/**
 * request_read() - send a command that only reads, past the cache; reports nothing
 * @monitor: to whom
 * @body: the command
 * @reply: where to
 *
 * Return: 0 or a negative errno.
 */
int request_read(const struct monitor *monitor, const char *body, struct necmon_msg *reply);

/* Bring &monitor.online up to date by asking the display, which may have gone since the last poll. */
void state_refresh_online(struct monitor *monitor);

/**
 * request_write() - send a command whose reply has a result behind its code; reports nothing
 * @monitor: to whom
 * @request: the command, which must be safe to repeat
 *
 * Return: 0, -EOPNOTSUPP if the result is not success, or another negative errno.
 */
int request_write(const struct monitor *monitor, const struct necmon_msg *request);

/**
 * asset_io_read() - read the asset text; reports nothing
 * @monitor: whose
 * @text: where to; printable ASCII
 *
 * Return: 0 or a negative errno.
 */
int asset_io_read(const struct monitor *monitor, struct text *text);

/**
 * request_was_refused() - whether a failure is about one request, so that others may still work
 * @err: a negative errno
 *
 * Return: true if so.
 */
bool request_was_refused(int err);

#endif
