/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out whether a display is on, and whether it replies. */
#ifndef NECCTL_STATE_H
#define NECCTL_STATE_H

#include "base/monitor.h"
#include "uapi/necmon.h"

/* Whether a setting can be read, which shows that a display is on if it refuses the power query. */
bool state_answers_settings(const struct monitor *monitor);

/*
 * Returns -EHOSTDOWN unless the display is on. One that is off would refuse every setting as
 * unsupported. @flags is NECMON_F_FRESH or 0.
 */
int state_check_on(const struct monitor *monitor, u32 flags);

/* The same at the start of a task, and it reports a failure. */
int state_require_on(const struct monitor *monitor);

/*
 * Asks for the model and serial number, and updates them in @monitor. What the display refuses to
 * tell stays as it was. Returns 0, or a negative errno that it does not report.
 */
int state_identify(struct monitor *monitor);

/* Runs a job that updates "online" in each of @monitors, since the last poll may be old. */
void state_refresh_online(struct monitor *monitors, int count);

#endif
