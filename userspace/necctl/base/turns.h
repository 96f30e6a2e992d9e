/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which tasks on a bus may send. No I/O.
 *
 * A line carries one request at a time, so queueing more would only make other programs wait. The
 * turn goes to the first task whose display is not busy, one request at a time. When only busy
 * displays are left, several tasks send at once, and the driver serves each as it gets ready.
 *
 * A task for the whole bus starts when all before it are done.
 */
#ifndef NECCTL_TURNS_H
#define NECCTL_TURNS_H

#include "base/task.h"

/* Returns a new or waiting task that is to run now, or NULL. */
struct task *turns_next(const struct bus_tasks *on_bus);

/* Whether there is more than one task left to choose from. */
bool turns_are_contested(const struct bus_tasks *on_bus);

#endif
