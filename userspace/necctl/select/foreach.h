/* SPDX-License-Identifier: GPL-2.0 */
/* Running a function on each selected display, or on each bus for a broadcast. */
#ifndef NECCTL_FOREACH_H
#define NECCTL_FOREACH_H

#include "select/targets.h"

/* Warn of the offline displays that may have missed a broadcast, except those that are off. */
void foreach_warn_offline(const struct monitor *broadcast);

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
 * foreach_is_broadcast() - whether one frame reaches the selected displays
 * @args: the command line
 *
 * Return: true for a group and for all.
 */
bool foreach_is_broadcast(const struct args *args);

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
