/* SPDX-License-Identifier: GPL-2.0 */
/* Reading, writing and reporting a profile's setting, be it a control or a schedule program. */
#ifndef NECCTL_SETTING_IO_H
#define NECCTL_SETTING_IO_H

#include "monitor/schedule_io.h"
#include "profile/profile.h"

int setting_io_read(struct schedule_io *io, struct setting *setting, struct cell *cell);

int setting_io_compare(struct schedule_io *io, const struct setting *setting,
		       const struct cell *cell, struct text *now);

int setting_io_write(const struct schedule_io *io, const struct setting *setting,
		     const struct cell *cell);

void setting_io_report(const struct monitor *monitor, const struct setting *setting,
		       const struct cell *cell);

#endif
