/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which commands a display has: by the name of its model where that tells, and otherwise by what it
 * has answered. A display sends NULL for a command that it lacks, just as when it is busy; query.c
 * tells the two apart. It is zeroed whenever the display may have been replaced.
 */
#ifndef NECMON_SUPPORT_H
#define NECMON_SUPPORT_H

#include <linux/bitmap.h>

#include "codec/message.h"

/* By enum necmon_wire. */
struct necmon_support {
	DECLARE_BITMAP(answered, NECMON_WIRE_COUNT);
	DECLARE_BITMAP(lacking, NECMON_WIRE_COUNT);
};

enum necmon_verdict {
	NECMON_MAY_HAVE,
	NECMON_HAS,
	NECMON_LACKS,
};

enum necmon_verdict necmon_support_verdict(const struct necmon_support *support, const char *model,
					   const struct necmon_msg *request);

void necmon_support_answered(struct necmon_support *support, const struct necmon_msg *request);

/* The display has sent NULL for @request, though it was ready. */
void necmon_support_refused(struct necmon_support *support, const struct necmon_msg *request);

#endif
