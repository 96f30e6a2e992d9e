/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing a control that is a command with a value; see lib/command.h. These return a
 * negative errno on failure. Those that write or verify also report it.
 */
#ifndef NECCTL_COMMAND_IO_H
#define NECCTL_COMMAND_IO_H

#include "lib/command.h"
#include "lib/monitor.h"
#include "uapi/necmon.h"

/* @flags is as for control_io_read(). */
int command_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		    struct payload *value);

int command_io_write(const struct monitor *monitor, const struct control *control,
		     const struct payload *value);

/* Reads a write back. Returns -EIO if the value differs. */
int command_io_verify(const struct monitor *monitor, const struct control *control,
		      const struct payload *value);

#endif
