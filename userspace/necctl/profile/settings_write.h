/* SPDX-License-Identifier: GPL-2.0 */
/* Making one display match a profile. */
#ifndef NECCTL_SETTINGS_WRITE_H
#define NECCTL_SETTINGS_WRITE_H

#include "base/monitor.h"
#include "profile/profile.h"

/*
 * From a task, after refit_prepare(). It reports each change and each refusal, and goes on after a
 * refusal. Returns 0, or the negative errno that made it give up on the display.
 */
int settings_write(const struct monitor *monitor, const struct profile *profile, bool dry_run);

#endif
