/* SPDX-License-Identifier: GPL-2.0 */
/* A display's proof-of-play log. These return 0 or a negative errno, and report nothing. */
#ifndef NECCTL_PLAYLOG_IO_H
#define NECCTL_PLAYLOG_IO_H

#include "base/monitor.h"
#include "playlog/playlog.h"

#define PLAYLOG_NEWEST 0

int playlog_io_status(const struct monitor *monitor, struct playlog_status *status);

/* @number counts from 1, or is PLAYLOG_NEWEST. */
int playlog_io_read(const struct monitor *monitor, unsigned int number,
		    struct playlog_record *record);

/* @status is the present one, and is brought up to date. -EIO if the log stays as it was. */
int playlog_io_set_mode(const struct monitor *monitor, enum playlog_mode mode,
			struct playlog_status *status);

#endif
