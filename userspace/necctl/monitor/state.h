/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out whether a display is on, and whether it replies. */
#ifndef NECCTL_STATE_H
#define NECCTL_STATE_H

#include "lib/monitor.h"

/* Whether a setting can be read, which shows that a display is on if it refuses the power query. */
bool state_answers_settings(const struct monitor *monitor);

/*
 * Reports and returns -EHOSTDOWN unless the display is on. One that is off would refuse every
 * setting as unsupported.
 */
int state_require_on(const struct monitor *monitor);

/* Updates @monitor->online with a request, since the driver's last poll may be old. */
void state_refresh_online(struct monitor *monitor);

#endif
