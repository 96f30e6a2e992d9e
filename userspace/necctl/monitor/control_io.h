/* SPDX-License-Identifier: GPL-2.0 */
/* The exchanges that commands share: reading and writing a control, asking and telling. */
#ifndef NECCTL_CONTROL_IO_H
#define NECCTL_CONTROL_IO_H

#include "lib/control.h"
#include "lib/monitor.h"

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

#endif
