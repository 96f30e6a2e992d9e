/* SPDX-License-Identifier: GPL-2.0 */
/* From -b and -m to displays. Every function here reports its own failures. */
#ifndef NECCTL_TARGETS_H
#define NECCTL_TARGETS_H

#include "cli/options.h"

/**
 * enum targets_flag - what a command needs of its displays
 * @TARGETS_DEFAULT_ALL: no selector means all of them
 * @TARGETS_ONE_BUS: they must be on one bus
 * @TARGETS_MAY_BE_NONE: it is no failure if there are none
 * @TARGETS_NO_WAIT: while a scan runs, say so, and take those that it has found
 * @TARGETS_WAIT: wait for the scan even if just one ID is named, and it is far off
 * @TARGETS_KEEP_MOVED: "all" takes in the old ID of a display that has moved
 */
enum targets_flag {
	TARGETS_DEFAULT_ALL = BIT(0),
	TARGETS_ONE_BUS = BIT(1),
	TARGETS_MAY_BE_NONE = BIT(2),
	TARGETS_NO_WAIT = BIT(3),
	TARGETS_WAIT = BIT(4),
	TARGETS_KEEP_MOVED = BIT(5),
};

/**
 * struct targets - the displays to work on, in the order in which they were selected
 * @monitors: an array that the caller frees. An ID that the driver does not list has its place.
 * @count: how many
 * @undecided: for a group, the displays that did not tell whether they are in it
 */
struct targets {
	struct monitor *monitors;
	int count;
	struct ids undecided;
};

/**
 * targets_moved_to() - find out whether an offline display answers under another ID or on another bus
 * @listed: the displays that the driver lists
 * @monitor: the display
 *
 * Return: the only one of @listed that is online and has its model and serial number, or NULL.
 */
const struct monitor *targets_moved_to(const struct targets *listed, const struct monitor *monitor);

/**
 * targets_find() - find the selected displays, once the scan has; for a group, by asking each
 * @args: the command line
 * @flags: a mask of &enum targets_flag
 * @targets: where to; empty after a failure
 *
 * Return: 0 or a negative errno.
 */
int targets_find(const struct args *args, unsigned int flags, struct targets *targets);

#endif
