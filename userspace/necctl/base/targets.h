/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the displays that -b and -m select, and running a task for each. */
#ifndef NECCTL_TARGETS_H
#define NECCTL_TARGETS_H

#include "base/options.h"

/*
 * @TARGETS_DEFAULT_ALL: without -m, take all displays
 * @TARGETS_ONE_BUS: they must be on one bus
 * @TARGETS_MAY_BE_NONE: finding none is not a failure
 * @TARGETS_NO_WAIT: while a scan runs, warn, and take those that it has found so far
 * @TARGETS_WAIT: wait for the scan even for a single ID that it will not reach soon
 * @TARGETS_KEEP_MOVED: include the old ID of a display that has moved
 * @TARGETS_LOCK: the job reads and then writes, so each task needs its display to itself
 * @TARGETS_IDENTIFY: the job shows whose values it has read, so each task asks who its display is
 * @TARGETS_QUIET_UNKNOWN: a label that no display has is not reported, and is no failure
 */
enum targets_flag {
	TARGETS_DEFAULT_ALL = BIT(0),
	TARGETS_ONE_BUS = BIT(1),
	TARGETS_MAY_BE_NONE = BIT(2),
	TARGETS_NO_WAIT = BIT(3),
	TARGETS_WAIT = BIT(4),
	TARGETS_KEEP_MOVED = BIT(5),
	TARGETS_LOCK = BIT(6),
	TARGETS_IDENTIFY = BIT(7),
	TARGETS_QUIET_UNKNOWN = BIT(8),
};

/*
 * The displays to work on, in the order in which they were selected.
 * @monitors: an array that the caller frees. An ID that the driver does not list is in it as
 *   absent.
 * @undecided: for a group, the displays whose groups could not be read
 * @unknown: the labels that were selected, but that no display has
 * @flags: as given to targets_find()
 */
struct targets {
	struct monitor *monitors;
	int count;
	struct ids undecided;
	struct labels unknown;
	unsigned int flags;
};

/* Returns NULL if that display is not among @targets. */
struct monitor *targets_lookup(const struct targets *targets, int bus, unsigned int id);

/*
 * If @monitor is offline and exactly one online display in @listed has its model and serial number,
 * then it has a new ID or bus. Returns that display, or NULL.
 */
const struct monitor *targets_moved_to(const struct targets *listed, const struct monitor *monitor);

bool targets_span_buses(const struct targets *targets);

/*
 * Takes the lock on a display, within a task. Returns -EBUSY if another program still has it after
 * @wait_ms. Any failure but that and -EINTR is reported.
 */
int targets_lock(const struct monitor *monitor, long long wait_ms);

/* Reports that no display is in @group, and returns -ENODEV. */
int targets_fail_empty_group(unsigned int group);

/* Reports that no display has @label, with the cause or a guess, and returns -ENODEV. */
int targets_fail_unknown(const char *label);

/*
 * Waits for the scan if need be. For a group, reads the groups of each display. @flags is a mask of
 * enum targets_flag. A failure is reported, and leaves @targets empty. Each label that no display
 * has is reported too, but that makes this fail only if it is true of all.
 */
int targets_find(const struct args *args, unsigned int flags, struct targets *targets);

/* Warns of offline displays that may have missed a broadcast, except those known to be off. */
void targets_warn_offline(const struct monitor *broadcast);

/*
 * Runs a job, which also reports the displays that are absent, or not reached before Ctrl-C. @visit
 * reports its own failure, which does not stop the others.
 */
void foreach_target(const struct targets *targets,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context);

/* targets_find(), whose result it returns, and then foreach_target(). */
int foreach_selected(const struct args *args, unsigned int flags,
		     int (*visit)(const struct monitor *monitor, const void *context),
		     const void *context);

/* Whether writes are to be confirmed on any of the buses that -b selects. */
bool targets_are_verified(const struct args *args);

/* Whether -m names a group or all, which one frame on each bus reaches. */
bool targets_are_broadcast(const struct args *args);

/*
 * As foreach_selected(), but for a group or all it visits one broadcast address on each bus, and
 * returns a failure of @visit too.
 */
int foreach_address(const struct args *args,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context);

#endif
