/* SPDX-License-Identifier: GPL-2.0 */
/* Reading all of a profile's settings from a display. */
#ifndef NECCTL_DUMP_H
#define NECCTL_DUMP_H

#include "base/ipc.h"
#include "profile/profile.h"

/*
 * From a task: fills the display's cells in @profile, and adds their values to its results.
 *
 * On failure it reports and returns a negative errno, and sets *@gap to the name of the first
 * setting that may be missing.
 */
int settings_read(const struct monitor *monitor, const struct profile *profile, const char **gap);

#endif
