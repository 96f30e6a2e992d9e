/* SPDX-License-Identifier: GPL-2.0 */
/* Settings that different generations keep in different controls. No I/O. */
#ifndef NECCTL_RESTORE_H
#define NECCTL_RESTORE_H

#include "base/ipc.h"
#include "profile/profile.h"
#include "schedule/schedule.h"

/*
 * Iterates over the other controls that can hold the value in @cell, and gives each with that value.
 * Start with *@cursor at 0. False at the end.
 */
bool equivalent_next(const struct setting *setting, const struct cell *cell, size_t *cursor,
		     struct control *other, struct cell *converted);

/*
 * Fitting a profile's programs and events to a display that has fewer of them, or no events. They
 * move only to where the profile says none.
 */

/* Before a job, which cannot add settings: adds all events if there is any. False if there is no room. */
bool refit_prepare(struct profile *profile);

/*
 * Changes the cells of @io's display, and tells the user. What finds no place stays, and is refused
 * in its turn. Returns 0 or a negative errno, which it does not report.
 */
int refit_schedules(struct schedule_io *io, const struct profile *profile);

/* The entries for which display @id has an event's own line, as a mask of BIT(entry). */
u32 refit_claimed(const struct profile *profile, unsigned int id);

/* Making one display match a profile. */

/*
 * From a task, after refit_prepare(). It reports each change and each refusal, and goes on after a
 * refusal. Returns 0, or the negative errno that made it give up on the display.
 */
int settings_write(const struct monitor *monitor, const struct profile *profile, bool dry_run);

#endif
