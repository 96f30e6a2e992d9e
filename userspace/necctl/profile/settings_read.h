/* SPDX-License-Identifier: GPL-2.0 */
/* Reading all of a profile's settings from a display, in as few frames as is safe. */
#ifndef NECCTL_SETTINGS_READ_H
#define NECCTL_SETTINGS_READ_H

#include "lib/monitor.h"
#include "profile/profile.h"

/*
 * From a task: fills the display's cells in @profile, and adds their values to its results. @whole
 * has, by monitor ID, the displays that have been read to the end, and gets this one too.
 *
 * On failure it reports and returns a negative errno, and sets *@gap to the name of the first
 * setting that may be missing.
 */
int settings_read(const struct monitor *monitor, const struct profile *profile,
		  const struct monitor **whole, const char **gap);

#endif
