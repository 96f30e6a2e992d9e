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
 * access_read() - read a control; reports nothing
 * @display: whose
 * @control: which
 * @fresh: ask the display, not the cache
 * @reading: where to
 *
 * Return: 0 or a negative errno.
 */
int access_read(const struct display *display, const struct control *control, bool fresh,
		struct reading *reading);

/**
 * access_write() - write a control, and report a failure
 * @display: whose; may be a broadcast
 * @control: which
 * @value: the value on the line
 * @flags: %NECMON_F_UNCHECKED or 0
 *
 * Return: 0 or a negative errno.
 */
int access_write(const struct display *display, const struct control *control, u16 value,
		 u32 flags);

/**
 * access_holds() - find out whether a control has a value, taking silence for off; reports nothing
 * @display: whose
 * @control: which
 * @value: the value on the line
 * @reading: the value that it has
 *
 * Return: 1 if it has, 0 if not, or a negative errno.
 */
int access_holds(const struct display *display, const struct control *control, u16 value,
		 struct reading *reading);

/**
 * access_confirm() - make sure that a write took, since its reply is only an echo; and report
 * @display: whose
 * @control: which
 * @value: the value on the line
 *
 * Return: 0, -EIO if the display kept another value, or another negative errno.
 */
int access_confirm(const struct display *display, const struct control *control, u16 value);

/**
 * access_save() - have a display store its settings, and report a failure
 * @display: the display; may be a broadcast
 *
 * Return: 0 or a negative errno.
 */
int access_save(const struct display *display);

/* Whether a display is on, to judge by a setting; for one that does not tell its power mode. */
bool access_serves_settings(const struct display *display);

/**
 * access_require_on() - make sure that a display is on, and report if not
 * @display: the display
 *
 * One that is off calls every setting unsupported.
 *
 * Return: 0, -EHOSTDOWN, or another negative errno.
 */
int access_require_on(const struct display *display);

/**
 * access_ask() - send a command that only reads, past the cache; reports nothing
 * @display: to whom
 * @body: the command
 * @reply: where to
 *
 * Return: 0 or a negative errno.
 */
int access_ask(const struct display *display, const char *body, struct necmon_msg *reply);

/* Bring &display.online up to date by asking the display, which may have gone since the last poll. */
void access_check_online(struct display *display);

/**
 * access_tell() - send a command whose reply has a result behind its code; reports nothing
 * @display: to whom
 * @request: the command, which must be safe to repeat
 *
 * Return: 0, -EOPNOTSUPP if the result is not success, or another negative errno.
 */
int access_tell(const struct display *display, const struct necmon_msg *request);

/**
 * access_read_asset() - read the asset text; reports nothing
 * @display: whose
 * @text: where to; printable ASCII
 *
 * Return: 0 or a negative errno.
 */
int access_read_asset(const struct display *display, struct text *text);

/**
 * access_is_refusal() - whether a failure is about one request, so that others may still work
 * @err: a negative errno
 *
 * Return: true if so.
 */
bool access_is_refusal(int err);

#endif
