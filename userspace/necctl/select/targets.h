/* SPDX-License-Identifier: GPL-2.0 */
/* From -b and -m to displays. Every function here reports its own failures. */
#ifndef NECCTL_TARGETS_H
#define NECCTL_TARGETS_H

#include "cli/options.h"
#include "select/buses.h"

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
 * selector_match() - whether a selector takes in a display, as far as is known without asking it
 * @monitor: the display
 * @selector: the selector
 *
 * Return: true if so; never for a group.
 */
bool selector_match(const struct monitor *monitor, const struct selector *selector);

/**
 * moved_to() - find out whether an offline display answers under another ID or on another bus
 * @listed: the displays that the driver lists
 * @monitor: the display
 *
 * Return: the only one of @listed that is online and has its model and serial number, or NULL.
 */
const struct monitor *moved_to(const struct targets *listed, const struct monitor *monitor);

/* Warn of the offline displays that may have missed a broadcast, except those that are off. */
void foreach_warn_offline(const struct monitor *broadcast);

/**
 * targets_find() - find the selected displays, once the scan has; for a group, by asking each
 * @args: the command line
 * @flags: a mask of &enum targets_flag
 * @targets: where to; empty after a failure
 *
 * Return: 0 or a negative errno.
 */
int targets_find(const struct args *args, unsigned int flags, struct targets *targets);

/**
 * foreach_target() - work on each display in turn, showing progress, until Ctrl-C
 * @targets: the displays
 * @visit: does the work and reports its failure, which does not stop the others
 * @context: passed to @visit
 */
void foreach_target(const struct targets *targets,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context);

/**
 * foreach_selected() - targets_find(), then foreach_target()
 * @args: the command line
 * @flags: a mask of &enum targets_flag
 * @visit: as for foreach_target()
 * @context: passed to @visit
 *
 * Return: 0, or the failure of targets_find().
 */
int foreach_selected(const struct args *args, unsigned int flags,
		     int (*visit)(const struct monitor *monitor, const void *context),
		     const void *context);

/**
 * targets_are_broadcast() - whether one frame reaches the selected displays
 * @args: the command line
 *
 * Return: true for a group and for all.
 */
bool targets_are_broadcast(const struct args *args);

/**
 * foreach_address() - as foreach_selected(), but a group or all is one visit to each bus
 * @args: the command line
 * @visit: as for foreach_target()
 * @context: passed to @visit
 *
 * Return: 0, or why nothing was visited or a broadcast failed.
 */
int foreach_address(const struct args *args,
		    int (*visit)(const struct monitor *monitor, const void *context),
		    const void *context);

#endif
