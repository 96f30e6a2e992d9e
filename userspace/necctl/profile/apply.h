/* SPDX-License-Identifier: GPL-2.0 */
#ifndef NECCTL_APPLY_H
#define NECCTL_APPLY_H

#include "profile/profile.h"

/*
 * From a task: makes a display match @profile. It reports each change and each refusal, and goes on
 * after a refusal. Returns 0, or the negative errno that made it give up on the display.
 */
int restore_display(const struct monitor *monitor, const struct profile *profile, bool dry_run);

#endif
