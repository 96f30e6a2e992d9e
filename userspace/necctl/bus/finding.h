/* SPDX-License-Identifier: GPL-2.0 */
/* One thing that "doctor" has found. */
#ifndef NECCTL_FINDING_H
#define NECCTL_FINDING_H

#include "base/text.h"

enum level {
	OK,
	WARNING,
	PROBLEM
};

/* Reports it. A problem also sets the exit status. */
void finding_add(enum level level, const char *subject, struct text message);

#endif
