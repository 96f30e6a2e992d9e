/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading the texts that each generation gives in its own way: the firmware version, the MAC
 * address and the capabilities string.
 */
#ifndef NECCTL_IDENTITY_IO_H
#define NECCTL_IDENTITY_IO_H

#include "controls/control.h"
#include "base/monitor.h"

bool identity_io_serves(const struct control *control);

/* As control_io_read(). */
int identity_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		     struct text *text);

#endif
