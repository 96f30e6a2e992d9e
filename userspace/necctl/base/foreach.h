/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Calling a function for each selected display, or for each bus in a broadcast, as the tasks of
 * a job. @visit reports its own failure, which does not stop the others.
 */
#ifndef NECCTL_FOREACH_H
#define NECCTL_FOREACH_H

#include "base/targets.h"

/* Warns of offline displays that may have missed a broadcast, except those known to be off. */
void foreach_warn_offline(const struct monitor *broadcast);

/* Runs a job, which also reports the displays that are absent, or not reached before Ctrl-C. */
void foreach_target(const struct targets *targets,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context);

/* targets_find(), whose result it returns, and then foreach_target(). */
int foreach_selected(const struct args *args, unsigned int flags,
		     int (*visit)(const struct monitor *monitor, const void *context),
		     const void *context);

/* Whether writes are to be confirmed on any of the buses that -b selects. */
bool foreach_verifies(const struct args *args);

/* Whether -m names a group or all, which one frame on each bus reaches. */
bool foreach_is_broadcast(const struct args *args);

/*
 * As foreach_selected(), but for a group or all it visits one broadcast address on each bus, and
 * returns a failure of @visit too.
 */
int foreach_address(const struct args *args,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context);

#endif
