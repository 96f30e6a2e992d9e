/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Fitting a profile's programs and events to a display that has fewer of them, or no events. They
 * move only to where the profile says none.
 */
#ifndef NECCTL_REFIT_H
#define NECCTL_REFIT_H

#include "schedule/schedule_io.h"
#include "profile/profile.h"

/* Before a job, which cannot add settings: adds all events if there is any. False if there is no room. */
bool refit_prepare(struct profile *profile);

/*
 * Changes the cells of @io's display, and tells the user. What finds no place stays, and is refused
 * in its turn. Returns 0 or a negative errno, which it does not report.
 */
int refit_schedules(struct schedule_io *io, const struct profile *profile);

/* The entries for which display @id has an event's own line, as a mask of BIT(entry). */
u32 refit_claimed(const struct profile *profile, unsigned int id);

#endif
