/* SPDX-License-Identifier: GPL-2.0 */
#ifndef NECCTL_APPLY_H
#define NECCTL_APPLY_H

#include "profile/profile.h"

enum restore_flag {
	RESTORE_DRY_RUN = BIT(0),
	RESTORE_NO_TOTALS = BIT(1),
};

/*
 * What has become of a display's settings.
 * @changed: how many were changed, or would be in a dry run
 * @failed: how many it has, but did not take or would not tell
 * @lacking: how many it does not have
 */
struct restored {
	size_t changed;
	size_t failed;
	size_t lacking;
};

/*
 * From a task: makes a display match @profile. It reports each change and each refusal, and goes on
 * after a refusal. Returns 0, or the negative errno that made it give up on the display.
 */
int restore_display(const struct monitor *monitor, const struct profile *profile,
		    unsigned int flags, struct restored *result);

#endif
