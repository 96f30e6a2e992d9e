/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading, writing and reporting one setting of a profile, be it a control or a schedule program.
 * The display is that of @io. These return a negative errno on failure.
 */
#ifndef NECCTL_SETTING_H
#define NECCTL_SETTING_H

#include "profile/profile.h"
#include "schedule/schedule.h"

/*
 * Marks @cell as lacking if the display refuses, which it also does while it is off. Does not
 * report a failure.
 */
int setting_io_read(struct schedule_io *io, struct setting *setting, struct cell *cell);

/*
 * Returns 1 if the display has the value in @cell, or 0 if it has @now. Does not report a failure.
 * @spared is as in struct foreign_policy.
 */
int setting_io_compare(struct schedule_io *io, const struct setting *setting,
		       const struct cell *cell, u32 spared, const char **now);

/* Reports a failure of that. */
int setting_io_fail(const struct schedule_io *io, const struct setting *setting, int err);

/* Reports a failure. */
int setting_io_write(struct schedule_io *io, const struct setting *setting, const struct cell *cell,
		     u32 spared);

/* Adds the value to the display's results. */
void setting_io_report(const struct monitor *monitor, const struct setting *setting,
		       const struct cell *cell);

#endif
