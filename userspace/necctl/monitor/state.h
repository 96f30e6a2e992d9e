/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out whether a display is on, and whether it answers. */
#ifndef NECCTL_STATE_H
#define NECCTL_STATE_H

#include "lib/monitor.h"

/* Whether a display is on, to judge by a setting; for one that does not tell its power mode. */
bool state_answers_settings(const struct monitor *monitor);

/**
 * state_require_on() - make sure that a display is on, and report if not
 * @monitor: the display
 *
 * One that is off calls every setting unsupported.
 *
 * Return: 0, -EHOSTDOWN, or another negative errno.
 */
int state_require_on(const struct monitor *monitor);

/* Bring &monitor.online up to date by asking the display, which may have gone since the last poll. */
void state_refresh_online(struct monitor *monitor);

#endif
