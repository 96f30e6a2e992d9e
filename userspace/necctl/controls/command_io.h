/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing a control that is a command with a value; see lib/command.h. These return a
 * negative errno on failure. The write also reports it.
 */
#ifndef NECCTL_COMMAND_IO_H
#define NECCTL_COMMAND_IO_H

#include "controls/command.h"
#include "base/monitor.h"
#include "uapi/necmon.h"

/* @flags is as for control_io_read(). */
int command_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		    struct payload *value);

/* It is confirmed, if the control can be read. */
int command_io_write(const struct monitor *monitor, const struct control *control,
		     const struct payload *value);

#endif
