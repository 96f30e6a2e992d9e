/* SPDX-License-Identifier: GPL-2.0 */
/* Reading all of a profile's settings from a display. */
#ifndef NECCTL_SETTINGS_READ_H
#define NECCTL_SETTINGS_READ_H

#include "base/monitor.h"
#include "profile/profile.h"

/*
 * From a task: fills the display's cells in @profile, and adds their values to its results.
 *
 * On failure it reports and returns a negative errno, and sets *@gap to the name of the first
 * setting that may be missing.
 */
int settings_read(const struct monitor *monitor, const struct profile *profile, const char **gap);

#endif
