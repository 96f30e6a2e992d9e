/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing a control on a display. These return a negative errno on failure, and those
 * that write also report it. A u16 @value is the number on the line.
 */
#ifndef NECCTL_IO_H
#define NECCTL_IO_H

#include "base/ipc.h"
#include "controls/command.h"

/* A control's value. @payload is set if its row has a form, and else @param if it is a number. */
struct reading {
	struct necmon_param param;
	struct payload payload;
	const char *text;
};

/*
 * How a value is checked against the display's maximum.
 * @CHECK_FIRST: before it is sent, which costs a frame unless the driver knows the maximum
 * @CHECK_AFTER: only if it does not take; for a value that the manuals allow on every model
 */
enum max_check {
	CHECK_FIRST,
	CHECK_AFTER,
	CHECK_NEVER,
};

/* @flags is a mask of NECMON_F_FRESH and NECMON_F_UNEXPLAINED. */
int control_read(const struct monitor *monitor, const struct control *control, u32 flags,
		 struct reading *reading);

/* Has the driver write and confirm it. @monitor may be a broadcast. It reports no failure. */
int control_send(const struct monitor *monitor, const struct control *control, u16 value,
		 enum max_check check);

/*
 * For one display, after the driver has ended a write with @err: waits for a new power mode, and
 * reports any failure.
 */
int control_finish(const struct monitor *monitor, const struct control *control, u16 value,
		   enum max_check check, int err);

/* Both of those. */
int control_write(const struct monitor *monitor, const struct control *control, u16 value,
		  enum max_check check);

/* Returns 1 if the control has @value, or 0 if it has the value in @reading instead. */
int control_has_value(const struct monitor *monitor, const struct control *control, u16 value,
		      struct reading *reading);

/* Has the display store its settings. @monitor may be a broadcast. */
int control_save(const struct monitor *monitor);

/* For a control that has a form. @flags is as for control_read(). */
int command_read(const struct monitor *monitor, const struct control *control, u32 flags,
		 struct payload *value);

/* It is confirmed, if the control can be read. */
int command_write(const struct monitor *monitor, const struct control *control,
		  const struct payload *value);

/*
 * The two steps of that, for a form's own write. The first reports nothing, and returns the @status
 * of the reply or a negative errno.
 */
int command_send(const struct monitor *monitor, const struct control *control,
		 const struct payload *value);
int command_confirm(const struct monitor *monitor, const struct control *control,
		    const struct payload *value, int status);

/* Whether a setting can be read, which shows that a display is on if it refuses the power query. */
bool monitor_answers_settings(const struct monitor *monitor);

/*
 * Returns -EHOSTDOWN unless the display is on. One that is off would refuse every setting as
 * unsupported. @flags is NECMON_F_FRESH or 0.
 */
int monitor_check_on(const struct monitor *monitor, u32 flags);

/* The same at the start of a task, and it reports a failure. */
int monitor_require_on(const struct monitor *monitor);

/* Whether @monitor is its bus's watchdog; or is a broadcast on a bus that has one. */
bool watchdog_is_on(const struct monitor *monitor);

/* Whether the driver sets @control on @monitor, so that a change behind its back is dangerous. */
bool watchdog_owns(const struct monitor *monitor, const struct control *control);

#endif
